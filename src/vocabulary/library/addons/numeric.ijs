NB. load 'numeric': rounding and ranges.

NB. y to the nearest multiple of x.
NB. Example: 0.01 round 1p1
round =: [ * [: <. 0.5 + %~
NB. y down to a multiple of x.
NB. Example: 5 rounddown 14
rounddown =: [ * [: <. %~
NB. y up to a multiple of x.
NB. Example: 5 roundup 11
roundup =: [ * [: >. %~
NB. y to the nearest integer.
NB. Example: roundint 2.5 3.2
roundint =: <.@:+&0.5 : [:
NB. As round, but a tie goes to the even multiple.
NB. Example: 1 roundbanker 2.5 3.5
roundbanker =: 4 : 0
  nearest =. <. raised =. 0.5 + y % x
  x * nearest - (nearest = raised) *. 2 | nearest
)
NB. As round, but the rounded numbers add up to the rounded total.
NB. Example: 1 rounddist 0.4 0.4 0.4
rounddist =: 4 : 'x * ($ y) $ 2 -~/\ 0 , <. 0.5 + +/\ , y % x'
NB. Turns numbers, and parts of complex numbers, that are smaller than x or than 1e_10 into 0.
NB. Example: clean 1 o. 1p1
clean =: 3 : 0
  1e_10 clean_z_ y
:
  if. L. y do. x clean_z_&.> y
  elseif. 16 = 3!:0 y do. (x clean_z_ 9 o. y) j. x clean_z_ 11 o. y
  else. y * x <: | y
  end.
)

NB. The numbers from first to last, given first , last or first , last , step.
NB. Example: range 2 11 3
range =: 3 : 0
  'first last step' =. 3 {. y , 1
  first + ((| step) * 1 - +: last < first) * i. >: <. | (last - first) % step
)
NB. From 0 to 1 in y steps.
NB. Example: int01 4
int01 =: i.@>: % ]
NB. Cuts the way from each item to the next into x steps, or into 2.
NB. Example: linsert 0 10 30
linsert =: 3 : 0
  2 linsert_z_ y
:
  ((x # }: y) + x %~ ((x * <: # y) $ i. x) * x # (}. - }:) y) , {: y
)
NB. The digits of y in the base x.
NB. Example: 2 baserep 11
baserep =: #.^:_1
NB. The group of each y, given the first number of each group.
NB. Example: 0 10 20 groupndx 5 25
groupndx =: <:@#@[ - -@|.@,@[ I. -@]
NB. Sums the rows of y that agree in the columns x, in the order of those columns.
NB. Example: 0 colsum 3 2 $ 1 5 2 6 1 7
colsum =: 4 : 0
  x =. , x
  keys =. ~. x {"1 y
  (keys x}"1 (x {"1 y) +//. y) /: keys
)
NB. Each result is an item of y, plus the result before it times an item of x.
NB. Example: 2 recur 1 1 1
recur =: 4 : 0
  factors =. (<: # y) $ x
  results =. 1 {. y
  for_item. }. y do. results =. results , item + (item_index { factors) * {: results end.
  results
)
