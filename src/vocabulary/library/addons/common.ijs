
NB. The names that both stats and numeric define.

NB. From first to last in equal steps, given first , last , count.
NB. Example: steps 0 1 4
steps =: 3 : '({. y) + (-/ 1 0 { y) * (i. >: 0 >. {: y) % {: y'
NB. Seeds the random numbers from the clock.
NB. Example: $ randomize ''
randomize =: 3 : '9!:1 <. 1000 * 60 #. 3 }. 6!:0 '''''
