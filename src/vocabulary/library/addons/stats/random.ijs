
NB. Random numbers. The last of y is how many, or else y is their shape.

setrl =: 9!:1
rand01 =: ?@$&0
rand11 =: <:@+:@rand01_z_

NB. x items of y: deal repeats none, and toss may. The x forms give indices into the shape y.
deal =: (] {~ ?~@#) : (] {~ (? #))
toss =: (] {~ ?@#~@#) : (] {~ [: ? (# #))
dealx =: (] #: ?~@(*/)) : (] #: (? */))
tossx =: (] #: ?@#~@(*/)) : (] #: [: ? (# */))

exponentialrand =: -@^.@rand01_z_
cauchyrand =: 3 o. 1p1 * 0.5 -~ rand01_z_
NB. The method of Box and Muller.
normalrand =: 3 : 0
  radii =. %: +: exponentialrand_z_ y
  radii * 2 o. 2p1 * rand01_z_ y
)
NB. Given chance , count.
binomialrand =: {. > rand01_z_@}.
NB. Given (values ,: weights) ; count.
discreterand =: 3 : 0
  'values weights' =. 0 {:: y
  values {~ (}: (+/\ % +/) weights) I. rand01_z_ 1 {:: y
)
NB. Given mean , count. It counts the arrivals until their waits use up the mean.
poissonrand =: 3 : 0
  counts =. ({: y) $ 0
  live =. i. {: y
  left =. ({: y) $ {. y
  while. # live do.
    left =. left - exponentialrand_z_ # live
    live =. (left > 0) # live
    left =. (left > 0) # left
    counts =. (>: live { counts) live} counts
  end.
  counts
)
NB. Given shape , count. The whole part of the shape is a sum of waits, and the rest is by Jöhnk's method.
gammarand =: 3 : 0
  'shape count' =. y
  sums =. count $ 0
  for. i. <. shape do. sums =. sums + exponentialrand_z_ count end.
  if. 0 = part =. 1 | shape do. sums return. end.
  shares =. ''
  while. count > # shares do.
    pairs =. (rand01_z_ 2 , count - # shares) ^ % part , -. part
    shares =. shares , (1 >: +/ pairs) # ({. % +/) pairs
  end.
  sums + shares * exponentialrand_z_ count
)
NB. Given shape , shape , count.
betarand =: 3 : 0
  first =. gammarand_z_ 0 2 { y
  first % first + gammarand_z_ 1 2 { y
)
