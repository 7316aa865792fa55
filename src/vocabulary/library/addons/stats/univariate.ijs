NB. load 'stats': statistics of the items of y. An x gives each item a weight.

wmean =: +/@:* % +/@[
wdev =: ] -"_1 _ wmean_z_
wssdev =: [: +/ [ * *:@wdev_z_
NB. Only the items that have some weight count towards the size of the sample.
wvar =: wssdev_z_ % (+/ * (<: % ])@(+/)@:(0&~:))@(#@] $ [)
wstddev =: %:@wvar_z_

mean =: (+/ % #) : wmean_z_
geomean =: mean&.:^.
harmean =: mean&.:%
NB. The arithmetic-geometric mean.
commonmean =: {.@((mean_z_ ,: geomean_z_)^:_)
min =: <./
max =: >./
midpt =: -:@<:@#
median =: [: -:@(+/) (<. , >.)@midpt { /:~
dev =: (-"_1 _ mean) : wdev_z_
ssdev =: +/@:*:@dev : wssdev_z_
var =: (ssdev % <:@#) : wvar_z_
varp =: (ssdev % #) : (wssdev_z_ % +/@[)
stddev =: %:@var
stddevp =: %:@varp
skewness =: mean@:(^&3)@dev % 3 ^~ stddevp
kurtosis =: mean@:(^&4)@dev % *:@varp

NB. The definition of a quantile, by its number from 4 to 9 in Hyndman and Fan's list.
QuantileMethod =: 7
NB. The quantiles at the probabilities x, or at probabilities ; method.
quantiles =: 3 : 0
  0.25 0.5 0.75 quantiles_z_ y
:
  'chances method' =. 2 {. (boxopen_z_ x) , < QuantileMethod
  'invalid quantile method' assert_z_ method e. 4 + i. 6
  chances =. , chances
  shift =. (method - 4) {:: 0 ; 0.5 ; chances ; (1 - chances) ; (3 %~ 1 + chances) ; 0.375 + chances % 4
  place =. <: 1 >. (# y) <. shift + chances * # y
  sorted =. /:~ ,^:(0 = # $ y) y
  low =. (<. place) { sorted
  low + (place - <. place) * ((>. place) { sorted) - low
)
NB. The values that cut y into x parts.
nquantiles =: 3 : '4 nquantiles_z_ y' : (}.@(i. % ])@[ quantiles_z_ ])
NB. The part, from 1 to x, in which each value lies.
ntiles =: 3 : '4 ntiles_z_ y' : (1 + (nquantiles_z_ ,) Idotr_z_ ])
iqr =: -/@(0.75 0.25&quantiles_z_)@]
NB. Numbers the values from 0 to x - 1, with nearly as many of each.
cile =: $@] $ [: <. ([ * /:@/:@,@]) % */@$@]

NB. The rank of each item in the order u, which is /: or \:. They differ over ties.
rankOrdinal =: 1 : '/:@u'
rankCompete =: 1 : '(u { ]) i. ]'
rankDense =: 1 : '~.@(u { ]) i. ]'
rankFractional =: 1 : '(u { ]) -:@(i. + i:) ]'

dstat =: 3 : 0
  labels =. 'sample size:' , 'minimum:' , 'maximum:' , 'median:' , 'mean:' , 'std devn:' , 'skewness:' ,: 'kurtosis:'
  (14 {."1 labels) ,. ": ,. (# , <./ , >./ , median_z_ , mean_z_ , stddev_z_ , skewness_z_ , kurtosis_z_) y
)
NB. Each distinct item with its count, the commonest first.
freqcount =: (\: {:"1)@(~. ,. #/.~)

NB. As I., but a value that equals a boundary belongs to the interval above it.
Idotr =: #@[ - -@|.@,@[ I. -@]
NB. How many values lie below, between and above the boundaries x. The letter is the closed end of a bin.
histogramL =: <:@(#/.~)@(i.@>:@#@[ , ,@Idotr_z_)
histogramR =: <:@(#/.~)@(i.@>:@#@[ , ,@:I.)
histogram =: histogramL_z_
NB. Applies u to the values in each of those bins.
binnedData =: 1 : 0
:
  bins =. i. >: # x
  (bins , x Idotr_z_ y) u@}./. (0 * bins) , y
)
