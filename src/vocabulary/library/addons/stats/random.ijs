
NB. Random numbers. The last of y is how many, or else y is their shape.

NB. Seeds the random numbers.
NB. Example: $ setrl 7
setrl =: 9!:1
NB. Random numbers from 0 to 1, in the shape y.
NB. Example: $ rand01 2 3
rand01 =: ?@$&0
NB. Random numbers from _1 to 1, in the shape y.
NB. Example: $ rand11 2 3
rand11 =: <:@+:@rand01_z_

NB. x random items of y, none of them twice; with no x, all of them.
NB. Example: /:~ deal 'abc'
deal =: (] {~ ?~@#) : (] {~ (? #))
NB. As deal, but an item may come twice.
NB. Example: # 5 toss 'abc'
toss =: (] {~ ?@#~@#) : (] {~ [: ? (# #))
NB. As deal, but gives indices into the shape y.
NB. Example: $ 2 dealx 3 4
dealx =: (] #: ?~@(*/)) : (] #: (? */))
NB. As toss, but gives indices into the shape y.
NB. Example: $ 2 tossx 3 4
tossx =: (] #: ?@#~@(*/)) : (] #: [: ? (# */))

NB. Random numbers from the exponential distribution, in the shape y.
NB. Example: $ exponentialrand 3
exponentialrand =: -@^.@rand01_z_
NB. Random numbers from the Cauchy distribution, in the shape y.
NB. Example: $ cauchyrand 3
cauchyrand =: 3 o. 1p1 * 0.5 -~ rand01_z_
NB. Random numbers from the normal distribution, in the shape y, by the method of Box and Muller.
NB. Example: $ normalrand 3
normalrand =: 3 : 0
  radii =. %: +: exponentialrand_z_ y
  radii * 2 o. 2p1 * rand01_z_ y
)
NB. Random ones and zeros, given chance , count.
NB. Example: binomialrand 1 3
binomialrand =: {. > rand01_z_@}.
NB. Random values, given (values ,: weights) ; count.
NB. Example: discreterand (5 7 ,: 0 1) ; 3
discreterand =: 3 : 0
  'values weights' =. 0 {:: y
  values {~ (}: (+/\ % +/) weights) I. rand01_z_ 1 {:: y
)
NB. Random Poisson counts, given mean , count. Each counts arrivals until their waits use up the mean.
NB. Example: $ poissonrand 2 3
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
NB. Random gamma numbers, given shape , count. The shape's whole part is a sum of waits, and the rest is by Jöhnk's
NB. method.
NB. Example: $ gammarand 2.5 3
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
NB. Random beta numbers, given shape , shape , count.
NB. Example: $ betarand 2 3 4
betarand =: 3 : 0
  first =. gammarand_z_ 0 2 { y
  first % first + gammarand_z_ 1 2 { y
)
