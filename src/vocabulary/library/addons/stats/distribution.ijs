
NB. Distributions. normalcdf is written in Rust. Long products are summed as logarithms, lest they overflow.

NB. The chance of each number of successes, given chance , trials.
NB. Example: binomialdist 0.5 2
binomialdist =: 3 : 0
  'chance trials' =. y
  wins =. i. >: trials
  if. (trials <: 1000) +. chance e. 0 1 do.
    ((chance ^ wins) * (-. chance) ^ |. wins) * 1e308 <. wins ! trials
  else.
    factorials =. +/\ ^. 1 >. wins
    ^ (({: factorials) - factorials + |. factorials) + (wins * ^. chance) + (|. wins) * ^. -. chance
  end.
)
NB. The chance of at least so many, given chance , trials , least. The most may follow.
NB. Example: binomialprob 0.5 4 3
binomialprob =: 3 : 0
  'chance trials least most' =. 4 {. y , 1 { y
  +/ least }. (>: most <. trials) {. binomialdist_z_ chance , trials
)
NB. The chance of each number of events, given mean , most.
NB. Example: poissondist 1 2
poissondist =: 3 : 0
  'rate most' =. y
  if. rate < 700 do. */\ (^ - rate) , rate % >: i. most else. ^ +/\ (- rate) , ^. rate % >: i. most end.
)
NB. The chance of at least so many, given mean , least. The most may follow.
NB. Example: poissonprob 1 2
poissonprob =: 3 : 0
  if. 2 = # y do. 1 - +/ }: poissondist_z_ y else. +/ (1 { y) }. poissondist_z_ 0 2 { y end.
)
NB. The chance of a value below y, with x degrees of freedom: the series of the incomplete gamma function.
NB. Example: 2 chisqcdf 3
chisqcdf =: 4 : 0"0
  'shape value' =. -: x , y
  if. value <: 0 do. 0 return. end.
  if. value > 50 + shape + 20 * %: shape do. 1 return. end.
  first =. (shape * ^. value) - value + (^. ! 1 | shape) + +/ ^. shape - i. <. shape
  1 <. +/ ^ +/\ first , ^. value % shape + >: i. >. 100 + 30 * %: value
)
NB. The chance of at least a value, given mean , deviation , least. The most may follow.
NB. It has seven places, from formula 26.2.17 of Abramowitz and Stegun, as J's add-on has.
NB. Example: normalprob 0 1 1.96
normalprob =: 3 : 0
  scores =. ((2 }. y) - {. y) % 1 { y
  series =. 0 0.31938153 _0.356563782 1.781477937 _1.821255978 1.330274429 p. % 1 + 0.2316419 * | scores
  tails =. series * (^ - -: *: scores) % %: 2p1
  1e7 %~ <. 0.5 + 1e7 * -/ | (scores < 0) - tails
)
