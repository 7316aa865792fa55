NB. Formatting and reading numbers: integers placed directly, and text read without the parser.
noise =: 1009 | *: i. 2003
digest =: {{ (3!:0 y) , ($ y) , +/ (, y) * (*/ $ y) $ noise }}
text =: {{ digest a. i. y }}
mixed =: (noise - 500) * 10 <.@^ 15 | noise
edges =: 0 1 _1 9 10 _9 _10 99 100 9223372036854775807 _9223372036854775808
text ": mixed
text ": edges
text ": 2 | noise
text ": 37 19 $ mixed
text ": 3 4 5 $ edges
text ": 7 1 $ edges
text ": 5 6 $ 2 | noise
text ": {: edges
text ":"0 mixed
text ":"0 ] 3 4 $ edges
text ":"1 ] 37 19 $ mixed
$ ":"0 i. 0 3
digest ". ": noise - 500
digest ". ": 2 | noise
(3!:0 , $ , ])@". '1 01 0'
(3!:0 , $ , ])@". '_0'
(3!:0 , $ , ])@". '  1  '
(3!:0 , $)@". '   '
(3!:0 , ])@". '999999999999999999'
(3!:0 , ])@". '9999999999999999999'
(3!:0 , ])@". '1 _ 2'
digest "."0 ] '0123456789' {~ 10 | noise
digest "."0 ] 5 7 $ '01' {~ 2 | noise
digest ". ,. '0123456789' {~ 10 | noise
digest "."0 '1 2_'
digest 0 ". ": noise - 500
digest _1 ". ": 37 19 $ noise - 500
digest 7 ". 41 23 $ ": noise
digest 0.5 ". 41 23 $ ": noise
digest _ ". ": noise
digest 0 ". ": 2 | noise
digest 0 ". 0j3 ": (noise - 500) % 8
digest 0 ". 0j_6 ": noise % 7
digest 0 ". 0j1 ": noise
digest 3 ". '1 two -3 +4 _5 5- , 1,000 $7'
(3!:0 , ]) 3 ". '.5 -.5 +.5 _.5 5. 1e3 1E-3 1e_3 1e+3 inf -inf nan _ __'
(3!:0 , ]) 0 ". '9007199254740993 2.0'
(3!:0 , ]) 0 ". '9223372036854775807 -9223372036854775808'
(3!:0 , ]) 0 ". '9223372036854775808 1'
(3!:0 , ]) 0 ". '1e18 -0 007'
(3!:0 , ]) 9223372036854775807 ". '1 a'
(3!:0 , ]) 2.0 ". '1 a'
digest =: $ , 128!:3@,
leaves =: 1 ; 'é' ; (i. 2 2 2) ; '' ; (i. 0 3) ; (i. 2 0) ; (u: 26085 97) ; (s: ' a bc') ; (2 1 2 $ 1 ; 'ab' ; a:) ; (0 2 $ a:) ; 'a' , LF
tower =: {{ for_k. x + i. 26 do. y =. ((4 | k) {:: 4 ; 2 2 ; 2 1 2 ; 4 1) $ k |. (< y) , 3 {. k |. leaves end. }}
digest@":@(tower&'top')"0 i. 11
(3 3 #: i. 9) digest@":"1 _ ] 2 1 2 $ (1 tower 1) ; (2 tower 'é') ; leaves
(3!:0 , $ , ,)@".&.> '' ; ' ' ; '1' ; ' 2 ' ; '1 0' ; '1 0 2' ; '01 1' ; '_0 1' ; '1 2 + 3'
digest@": (37 19 $ noise) *"1 ] 7.1 * 19 $ 10 ^ _6 + i. 14
digest@": 3 4 5 $ noise j. % noise
digest@": 5 6 $ noise % 7x
(3!:0 , $ , ,)@". :: _1: &.> '1.5' ; ' _2.5e_1 3 ' ; '1. _. __' ; '1 .5' ; '1.5 e' ; '1..2' ; '2.0'
