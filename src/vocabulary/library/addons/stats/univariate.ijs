NB. load 'stats': statistics of the items of y. An x gives each item a weight.

NB. The mean of the items of y, with the weights x.
NB. Example: 1 3 wmean 2 6
wmean =: +/@:* % +/@[
NB. Each item less the weighted mean.
NB. Example: 1 3 wdev 2 6
wdev =: ] -"_1 _ wmean_z_
NB. The weighted sum of the squared deviations.
NB. Example: 1 3 wssdev 2 6
wssdev =: [: +/ [ * *:@wdev_z_
NB. The weighted variance. Only the items that have some weight count towards the size of the sample.
NB. Example: 1 3 wvar 2 6
wvar =: wssdev_z_ % (+/ * (<: % ])@(+/)@:(0&~:))@(#@] $ [)
NB. The weighted standard deviation.
NB. Example: 1 3 wstddev 2 6
wstddev =: %:@wvar_z_

NB. The mean of the items. An x gives each a weight.
NB. Example: mean 1 2 6
mean =: (+/ % #) : wmean_z_
NB. The geometric mean.
NB. Example: geomean 2 8
geomean =: mean&.:^.
NB. The harmonic mean.
NB. Example: harmean 2 6
harmean =: mean&.:%
NB. The arithmetic-geometric mean.
NB. Example: commonmean 1 2
commonmean =: {.@((mean_z_ ,: geomean_z_)^:_)
NB. The least of the items.
NB. Example: min 3 1 2
min =: <./
NB. The greatest of the items.
NB. Example: max 3 1 2
max =: >./
NB. The index of the middle of y.
NB. Example: midpt 3 1 2 5
midpt =: -:@<:@#
NB. The middle value, or the mean of the two in the middle.
NB. Example: median 3 1 2 5
median =: [: -:@(+/) (<. , >.)@midpt { /:~
NB. Each item less the mean.
NB. Example: dev 1 2 6
dev =: (-"_1 _ mean) : wdev_z_
NB. The sum of the squared deviations from the mean.
NB. Example: ssdev 1 2 6
ssdev =: +/@:*:@dev : wssdev_z_
NB. The variance of a sample.
NB. Example: var 1 2 6
var =: (ssdev % <:@#) : wvar_z_
NB. The variance of a whole population.
NB. Example: varp 1 2 6
varp =: (ssdev % #) : (wssdev_z_ % +/@[)
NB. The standard deviation of a sample.
NB. Example: stddev 1 2 6
stddev =: %:@var
NB. The standard deviation of a whole population.
NB. Example: stddevp 1 2 6
stddevp =: %:@varp
NB. The third standardised moment.
NB. Example: skewness 1 2 6
skewness =: mean@:(^&3)@dev % 3 ^~ stddevp
NB. The fourth standardised moment.
NB. Example: kurtosis 1 2 6
kurtosis =: mean@:(^&4)@dev % *:@varp

NB. The definition of a quantile, by its number from 4 to 9 in Hyndman and Fan's list.
NB. Example: QuantileMethod
QuantileMethod =: 7
NB. The quantiles at the probabilities x, or at probabilities ; method.
NB. Example: 0.25 0.5 quantiles 2 4 4 5 9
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
NB. Example: 4 nquantiles 2 4 4 5 9
nquantiles =: 3 : '4 nquantiles_z_ y' : (}.@(i. % ])@[ quantiles_z_ ])
NB. The part, from 1 to x, in which each value lies.
NB. Example: 2 ntiles 2 4 5 9
ntiles =: 3 : '4 ntiles_z_ y' : (1 + (nquantiles_z_ ,) Idotr_z_ ])
NB. The range between the first and third quartiles.
NB. Example: iqr 2 4 4 5 9
iqr =: -/@(0.75 0.25&quantiles_z_)@]
NB. Numbers the values from 0 to x - 1, with nearly as many of each.
NB. Example: 2 cile 9 4 5 2
cile =: $@] $ [: <. ([ * /:@/:@,@]) % */@$@]

NB. The rank of each item in the order u, which is /: or \:. Ties are ranked as they come.
NB. Example: /: rankOrdinal 5 3 5 7
rankOrdinal =: 1 : '/:@u'
NB. As rankOrdinal, but ties share their lowest rank.
NB. Example: /: rankCompete 5 3 5 7
rankCompete =: 1 : '(u { ]) i. ]'
NB. As rankCompete, with no gaps between the ranks.
NB. Example: /: rankDense 5 3 5 7
rankDense =: 1 : '~.@(u { ]) i. ]'
NB. As rankOrdinal, but ties share their mean rank.
NB. Example: /: rankFractional 5 3 5 7
rankFractional =: 1 : '(u { ]) -:@(i. + i:) ]'

NB. A report of the size, the range, the median and the moments of a sample.
NB. Example: dstat 2 4 4 5 9
dstat =: 3 : 0
  labels =. 'sample size:' , 'minimum:' , 'maximum:' , 'median:' , 'mean:' , 'std devn:' , 'skewness:' ,: 'kurtosis:'
  (14 {."1 labels) ,. ": ,. (# , <./ , >./ , median_z_ , mean_z_ , stddev_z_ , skewness_z_ , kurtosis_z_) y
)
NB. Each distinct item with its count, the commonest first.
NB. Example: freqcount 2 4 4 5
freqcount =: (\: {:"1)@(~. ,. #/.~)

NB. As I., but a value that equals a boundary belongs to the interval above it.
NB. Example: 2 4 Idotr 1 2 3 4
Idotr =: #@[ - -@|.@,@[ I. -@]
NB. How many values lie below, between and above the boundaries x. A bin holds its left end.
NB. Example: 3 5 histogramL 2 3 4 5
histogramL =: <:@(#/.~)@(i.@>:@#@[ , ,@Idotr_z_)
NB. As histogramL, but a bin holds its right end.
NB. Example: 3 5 histogramR 2 3 4 5
histogramR =: <:@(#/.~)@(i.@>:@#@[ , ,@:I.)
NB. As histogramL.
NB. Example: 3 5 histogram 2 3 4 5
histogram =: histogramL_z_
NB. Applies u to the values in each bin of a histogram.
NB. Example: 3 5 < binnedData 2 3 4 5
binnedData =: 1 : 0
:
  bins =. i. >: # x
  (bins , x Idotr_z_ y) u@}./. (0 * bins) , y
)
