NB. The structural verbs, on frames of a few cells and of many, and across the edges of tasks and bands.
noise =: 1 + 1009 | *: i. 5003
digest =: {{ (3!:0 y) , ($ y) , +/ (, y) * (*/ $ y) $ noise }}
text =: {{ digest a. i. y }}
table =: 37 19 $ noise
cube =: 21 9 10 $ noise
long =: 270001 $ noise
letters =: a. {~ 256 | table
digest |: table
digest |: 7 8 $ noise
digest |: 8 8 $ noise
digest |: 523 517 $ long
digest |: 3 5003 $ noise
digest |: 90001 3 $ long
digest |: cube
digest 0 2 1 |: cube
digest 1 0 2 |: cube
digest (0 1 ; 2) |: cube
digest |:"2 ] 50 3 4 $ noise
digest |:"2 ] 3 300 9 $ noise
digest > |: <"0 table
text |: letters
digest (500 < long) # long
digest (1000 < noise) # noise
digest (0 < noise) # noise
digest (0 > noise) # noise
digest (2 | 64 {. noise) # 64 $ 0.5 _2 7
digest (500 < 65 {. noise) # 65 3 $ noise
digest (500 < 4097 {. noise) # 4097 2 $ noise
digest (500 < 19 {. noise) #"1 table
digest 2 #"1 table
digest (- long) { noise
digest noise { 1010 4 $ noise
digest@({&noise) :: ('refused'"_) long , 5003
digest 18 0 _3 {"1 table
digest (19 | 37 {. noise) {"0 1 table
digest (9 | 21 5 $ noise) {"1 2 cube
digest@({"0 1&table) :: ('refused'"_) 37 {. noise
digest (< 3 1 _1 ; 2 2 $ 0 5 5 8) { cube
digest (< a: ; (< 2) ; 9 0) { cube
digest (< 1 2) {"2 cube
digest |."1 table
digest |."2 cube
digest 3 |."1 table
digest 1 _2 |."1 2 cube
digest (37 {. noise) |."0 1 table
digest (- 21 {. noise) |."0 2 cube
digest {."1 table
digest {:"2 cube
digest }."1 table
digest _25 {."1 table
digest 11 _3 {."1 2 cube
digest 2 _1 }."1 2 cube
digest 2 30 $"1 table
digest {."1 ] 9 0 $ 5
text _22 {."1 letters
digest table ,"1 |. table
digest table ,"1 0 ] 0.5
digest table ,. 37 {. noise
digest noise ,. |. noise
digest cube ,"2 1 ] 1 2 3
digest table ,:"1 ] 1 2
digest (6 4097 $ noise) ,"1 ] 6 2 $ noise
digest cube ,."2 cube
digest 0 (1 3)}"1 table
digest (37 {. noise) _1}"0 1 table
digest table ]"1 0 ] 37 {. noise
digest $"1 cube
digest #"2 cube
digest ; <"1 cube
digest >"1 i.&.> 7 | table
digest (, {:)^:70 i. 1 2
digest (}. , 0.5 * {.)^:9 ] 40 {. noise

NB. A list that grows leaves those that share it as they were.
a =: i. 100
b =: a , 100
c =: b , 101
d =: b , _1
(# , {:)&> a ; b ; c ; d
(_2 {. b) , (_2 {. c) , _2 {. 7 (100)} d
NB. Stretches of each cell.
t =: i. 5 3
({."1 ; {:"1 ; }."1 ; }:"1 ; |."1) t
(1&(|."1) ; _5&({."1) ; _1&(}."1) ; _1&({"1)) t
$ {."1 i. 2 0
$ }."0 i. 2 3
t ,. 9
2 # t
(<<<2) { 'abcde'
(<<<_1) { 'abcde'
(<<<3 0 3) { 'abcde'
1 2 3 ;"0 'abc'
NB. Infixes.
3 ]\ 'abcde'
_2 ]\ 1 ; 2 ; 3
_2 <\ i. 5 2
2 ,\ i. 3 2
3 (+/ % #)\ 1 2 4 8 16
3 ({. , {: , #)\ 1 2 4 8 16
+/ 300 (>./ - <./)\ i. 600
