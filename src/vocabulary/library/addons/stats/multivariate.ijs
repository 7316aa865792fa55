
NB. Statistics of pairs of columns. A result has a row for each column of y, and a column for each of x.

NB. The product of the transpose of y with x, or with y itself.
NB. Example: XtY i. 3 2
XtY =: (|: +/ .* ]) : (|:@] +/ .* [)
NB. The sums of the products of deviations, for each pair of columns.
NB. Example: spdev i. 3 2
spdev =: XtY_z_&dev
NB. The covariance of a sample, for each pair of columns of x and y, or of y alone.
NB. Example: 1 2 6 cov 2 3 9
cov =: spdev % <:@#@]
NB. The covariance of a whole population.
NB. Example: 1 2 6 covp 2 3 9
covp =: spdev % #@]
NB. The diagonal of a matrix.
NB. Example: diag i. 3 3
diag =: (< 0 1)&|:
NB. The correlations that a matrix of covariances implies.
NB. Example: cov2cor 2 2 $ 4 3 3 9
cov2cor =: % [: */~ %:@diag_z_
NB. The correlation of each pair of columns of x and y, or of y alone.
NB. Example: 1 2 6 corr 2 3 9
corr =: (cov % */~@stddev)`(cov2cor_z_@cov)@.(2 = #@$) : (cov % */~&stddev)
NB. Spearman's correlation.
NB. Example: 1 2 6 rankcorr 2 9 3
rankcorr =: corr&(/: rankFractional"1&.|:)

NB. The values at x of the broken line through the points y, which are two rows. Its ends run on.
NB. Example: 1.5 interpolate 1 2 3 ,: 10 20 50
interpolate =: 4 : 0
  'across up' =. y
  segment =. 0 >. (_2 + # across) <. <: across I. x
  slopes =. (2 -/\ up) % 2 -/\ across
  (segment { up) + (segment { slopes) * x - segment { across
)
NB. The polynomial of degree x that best fits the points y.
NB. Example: 1 lsfit 1 2 3 ,: 3 5 7
lsfit =: {:@] %. {.@] ^/ i.@>:@[
NB. A report on the least-squares fit of y to the columns of x and a constant.
NB. Example: $ 1 2 3 4 regression 2 5 9 17
regression =: 4 : 0
  design =. 1 ,. x
  coefficients =. y %. design
  freedom =. (<: {: $ design) , -/ $ design
  total =. ssdev_z_ y
  residual =. +/ *: y - design +/ .* coefficients
  squares =. (total - residual) , residual
  means =. squares % freedom
  errors =. %: ({: means) * diag_z_ %. XtY_z_ design
  report =. ,: '             Var.       Coeff.         S.E.           t'
  report =. report , 15 15j5 15j5 12j2 ": (i. # errors) ,. coefficients ,. errors ,. coefficients % errors
  report =. report , ' ' ,: '  Source     D.F.        S.S.          M.S.           F'
  report =. report , 'Regression' , 5 15j5 15j5 12j2 ": ({. freedom ,. squares ,. means) , %/ means
  report =. report , 'Error     ' , 5 15j5 15j5 ": {: freedom ,. squares ,. means
  report =. report , 'Total     ' , 5 15j5 ": (+/ freedom) , total
  report =. report , ' ' ,: 'S.E. of estimate    ' , 12j5 ": %: {: means
  report , 'Corr. coeff. squared' , 12j5 ": ({. squares) % total
)
