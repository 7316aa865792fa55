
NB. Statistics of pairs of columns. A result has a row for each column of y, and a column for each of x.

XtY =: (|: +/ .* ]) : (|:@] +/ .* [)
spdev =: XtY_z_&dev
cov =: spdev % <:@#@]
covp =: spdev % #@]
diag =: (< 0 1)&|:
cov2cor =: % [: */~ %:@diag_z_
corr =: (cov % */~@stddev)`(cov2cor_z_@cov)@.(2 = #@$) : (cov % */~&stddev)
NB. Spearman's correlation.
rankcorr =: corr&(/: rankFractional"1&.|:)

NB. The values at x of the broken line through the points y, which are two rows. Its ends run on.
interpolate =: 4 : 0
  'across up' =. y
  segment =. 0 >. (_2 + # across) <. <: across I. x
  slopes =. (2 -/\ up) % 2 -/\ across
  (segment { up) + (segment { slopes) * x - segment { across
)
NB. The polynomial of degree x that best fits the points y.
lsfit =: {:@] %. {.@] ^/ i.@>:@[
NB. A report on the least-squares fit of y to the columns of x and a constant.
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
