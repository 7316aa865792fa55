NB. load 'stats': statistics of the items of y, and counting.

mean =: +/ % #
geomean =: mean&.:^.
harmean =: mean&.:%
min =: <./
max =: >./
midpt =: -:@<:@#
median =: [: mean (<. , >.)@midpt { /:~
dev =: -"_1 _ mean
ssdev =: +/@:*:@dev
var =: ssdev % <:@#
varp =: ssdev % #
stddev =: %:@var
stddevp =: %:@varp
skewness =: mean@:(^&3)@dev % 3 ^~ stddevp
kurtosis =: mean@:(^&4)@dev % *:@varp
spdev =: +/@:*&dev
cov =: spdev % <:@#@]
corr =: cov % *&stddev
NB. Each distinct item with its count, the commonest first.
freqcount =: (\: {:"1)@(~. ,. #/.~)

NB. The combinations of x among i. y, in order.
comb =: 4 : 0
  found =. i. 1 0
  for_place. i. x do.
    least =. 1 + {:"1 ] _1 ,. found
    counts =. 0 >. 1 + (y - x - place) - least
    found =. (counts # found) ,. (counts # least - +/\ 0 , }: counts) + i. +/ counts
  end.
  found
)
NB. The same, with repetition.
combrep =: ([ comb <:@+) -"1 i.@[
NB. The permutations of i. y, in order.
perm =: i.@! A. i.
