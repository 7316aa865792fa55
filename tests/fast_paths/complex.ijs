NB. The loops on complex numbers against the exact definitions, to the last bit.
noise =: 1 + 1009 | *: i. 1201
digest =: {{ (3!:0 y) , ($ y) , 128!:3 ] 2 (3!:5) (0.5 - 0.5) + , +. y }}
real =: 1.37 * noise - 500
z =: real j. |. real
w =: (3 | noise) j. (7 | noise) - 3
odd =: 0 1 _1 0j1 _ __ 1e_200j1e_200 1e200j_1e200 0j_ 3j4 , 30 {. z
tried =: {{ digest@:u :: _1: }}
dyads =: +`-`*`%`|`=`~:`^
cases =: (z ; w) , (w ; z) , (z ; 7) , (7 ; z) , (real ; z) , (z ; 2 | noise) , (noise ; w) , (z ; 2) , (odd ; |. odd) ,: odd ; 2j1
dyads {{ x`:6 tried&>/ y }}"0 1/ cases
digest z = z * 1 + 1e_15
digest z ~: z * 1 + 1e_13
digest (7 {. z) */ w
digest (40 30 $ z) -"1 ] 30 {. real
digest (40 30 $ z) % 40 {. z
digest (20001 $ z) * 20001 $ noise
digest (3 $ z) +/ 9001 $ w
monads =: -`>:`<:`-.`-:`%`o.`+:`*:`<.`|`^`r.
monads {{ x`:6 tried > y }}"0/ z ; w ; odd ; z % 100
9 10 11 12 {{ digest x o. > y }}"0/ z ; w ; odd
digest r. real
digest +/ 64 {. z
digest */ 12 {. w + 1
digest +/\ z
digest */\. 20 {. z
digest +/\"1 ] 40 30 $ z
digest +/\. 40 30 $ z
digest 2 -/\ z
