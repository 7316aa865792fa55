NB. The loops of the atomic verbs against their exact definitions, to the last bit.
noise =: 1 + 1009 | *: i. 1201
bits =: {{ if. 8 = 3!:0 y do. a. i. 2 (3!:5) 0.0 + , y else. , y end. }}
digest =: {{ (3!:0 y) , ($ y) , 22 b./ (22 b. (63 | i.@#) 32 b. ]) bits y }}
each_atom =: {{ digest > u&.> 40 {. y }}
unit =: noise % 1010
signed =: noise - 500
wide =: signed * 1.37
large =: signed * 9007199254740993
flags =: 2 | noise
special =: 0 0.5 1 _1 _ __ 1e_310 1e308 709.5 _745 _800 , wide
digest ^ special
digest ^ signed
digest ^. | special
digest 10 ^. noise
digest 2 ^. | special
digest (1 + unit) ^. noise
digest 1 ^. 1 1 2
digest +. ^. signed
digest 1 o. wide
digest 2 o. 1e5 * wide
digest 3 o. signed
digest 5 o. special
digest 6 o. special
digest 7 o. special
digest _1 o. 1 _1 0 , unit
digest _2 o. 1 _1 0 , unit - 0.5
digest _3 o. special
digest +. _1 o. unit , 2
digest (1 + 3 | noise) o. wide
digest o. special
1&o. :: 'refused' wide , 1e9
digest unit ^ wide
digest (| special) ^ |. special
digest 2 ^ special
digest (| special) ^ 0.5
digest (| special) ^ 1.5
digest signed ^ 0.5 + 2.5
digest +. signed ^ 0.25
digest +. __ 2 ^ _2.5
digest special ^ 2
digest special ^ 3
digest special ^ _7
digest special ^ 0
digest (1 + unit) ^ signed
digest 2 ^ signed
digest _1 ^ large
digest signed ^ flags
digest wide ^ flags
digest flags ^ signed
digest 3 %: noise
digest 2 %: unit
digest noise %: unit
digest 7 | signed
digest 8 | signed
digest _7 | signed
digest 0 | large
digest 1000000007 | large , _9223372036854775808
digest 9223372036854775807 | large
digest _1000000007 | large
digest signed | |. signed
digest signed | large
digest 7 | 2251799813685247 _2251799813685248 1125899906842623 _1125899906842624
digest 7 | signed * 0.5 + 1.5
digest 7 | wide
digest 7 | 9007199254740991.0 _9007199254740991.0
digest 0.1 | wide
digest _ | wide
digest wide | |. wide
digest signed <.@% 7
digest signed >.@% - noise
digest large <.@% - noise
digest large >.@% noise
digest noise <.@% signed
digest 0 1 2 <.@% 0
digest signed * noise
digest large * 2
digest large * 3
digest 2147483648 _2147483648 * _4294967296 2147483648
digest 2147483648 _2147483648 * _4294967296
digest flags % |. flags
digest signed +. 360360
digest signed *. |. noise
digest large *. 1009
digest (flags + 0) *. |. flags + 0
digest (flags + 0) +. |. flags + 0
digest _9223372036854775808 +. 0 2
digest * wide , 1e_15 0 _.
digest <. wide * 1e11
digest >. wide * 1e15
digest large 17 b. signed
digest large 18 b. signed
digest 26 b. large
digest signed 32 b. large
digest (_70 + 140 | noise) 33 b. large
digest (_70 + 140 | noise) 34 b. large
digest +. (9000 $ wide) j. 9000 $ unit
digest ^ 140001 $ wide
digest (140001 $ unit) ^ 140001 $ |. unit
^ each_atom special
7&| each_atom special -. _ __
^&5 each_atom special
2.5&^ each_atom special
3&%: each_atom noise
10&^. each_atom noise
2&o. each_atom wide
12&*. each_atom signed
