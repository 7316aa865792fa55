NB. load 'numeric': rounding and ranges.

NB. y to the nearest multiple of x.
round =: [ * [: <. 0.5 + %~
roundint =: <.@+&0.5
NB. Turns numbers smaller than x, or than 1e_10, into 0.
clean =: 1e_10&$: : (] * (<: |))
NB. The numbers from first to last, given first , last or first , last , step.
range =: 3 : 0
  'first last step' =. 3 {. y , 1
  first + (step * 1 - +: last < first) * i. >: <. (| last - first) % step
)
NB. From first to last in equal steps, given first , last , count.
steps =: 3 : 0
  'first last count' =. y
  first + (last - first) * (i. >: count) % count
)
