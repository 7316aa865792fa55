NB. Search, sort and partition, on sizes around each threshold and on values that need care.
noise =: 1000003 | 7919 * *: i. 9001
digest =: {{ (3!:0 y) , ($ y) , +/ 1000003 | (1000003 | , y) * (*/ $ y) $ noise }}
long =: 1000000007 | 48271 * *: i. 70001
wide =: noise * _9223372036854 9223344366821 $~ # noise
floats =: 0.125 * noise - 500000
special =: (11 | 700 {. noise) { _ __ 0 , (% __) , 1.5 _1.5 1e_310 1e308 , 1 + 0 1e_15 2e_14
chain =: 1 + 3e_14 * 97 | 400 {. noise
text =: ' abc' {~ 4 | 5000 {. noise
words =: <;._1 ' ' , text
pairs =: <"1 ] 300 2 $ 9 | noise
ordered =: {{ (/:~ y) -:!.0 y {~ /: y }} , {{ (\:~ y) -:!.0 y {~ \: y }}
sorts =: {{ (digest /: y) , (digest \: y) , ordered y }}
searches =: {{ (digest x i. y) , (digest x i: y) , (digest y e. x) , (digest i.~ y) , (digest ~: y) , # x -. y }}
sorts@({.&noise)"0 ] 2 5 7 8 9 16 17 33 64 65 128 129 191 192 193 300
digest /:~ 4500 {. noise
(digest , ] -: /:~) \:~ 20000 {. long
(+/ , [: *./ }: <: }.) /:~ 9000 {. long
sorts 600 {. wide
sorts 1100 $ 13 | noise
sorts 600 $ 9223372036854775807 _9223372036854775808 5 9223372036854775807
sorts 600 {. floats
sorts special
sorts 200 $ 1 _. 0 __ 2
sorts 600 {. text
sorts 600 {. 2 | noise
sorts 200 3 $ 5 | noise
sorts 200 3 $ 1e17 * 3 | noise
sorts 100 20 $ text
sorts 300 {. words
sorts pairs
sorts x: 100 {. wide
{{ digest /:~"1 ] (20 , y) $ noise }}"0 ] 2 3 4 5 6 7 8 20
{{ digest \:"1 ] (20 , y) $ special }}"0 ] 3 9
digest a. i. \:~"1 ] 9 70 $ text
digest (20 9 $ noise) /:"1 ] 20 9 $ floats
digest /: long
digest /:~ 70001 $ _9223372036854775807 9223372036854775807 , 7 7 7 , 5 {. noise
digest 70001 #/.~@$ 50 | noise
(9 {. noise) searches 20 {. 3 }. noise
(500 {. 300 | noise) searches 700 {. 400 | |. noise
(500 {. noise) searches 700 {. 250 }. noise
(500 {. wide) searches 700 {. 250 }. wide
(900 {. wide) searches 30 {. 890 }. wide
(300 {. floats) searches (1 + 1e_15) * 400 {. 150 }. floats
(300 {. special) searches special
(100 {. chain) searches chain
digest (300 {. special) i.!.0 special
'cb' searches 300 {. text
(100 3 $ 4 | noise) searches 200 3 $ 5 | noise
(100 3 $ wide) searches 200 3 $ 30 }. wide
(100 {. words) searches (<'a') , (<i. 0) , 300 {. words
(50 {. pairs) searches (<0 1) , pairs
(50 {. pairs) searches (<0 1.5) , pairs
digest (30 5 $ 4 | noise) i."1 0 ] 2
digest (30 5 $ 9 | noise) e."1 ] 1 2 3
digest (30 2 $ 2 | noise) -:"1 ] 0 1
digest (/:~ 50 {. noise) I. 300 {. noise
digest (\:~ 50 {. floats) I. 300 {. floats
digest 'ab' E. text
digest (20 $ 'ab') E. 99 $ 'ababababababababababababababc'
digest 1 2 E. 1100 {. 3 | noise
keys =: 37 | 900 {. noise
digest keys +//. 900 {. noise
digest 8 * keys +//. 900 {. floats
digest keys >.//. 900 2 $ noise
digest keys ~://. 900 $ 2 | noise
digest keys +//. 900 $ 2 | noise
keys +//. 900 {. wide
(5 | 700 {. noise) <.//. special
(5 | 700 {. noise) +//. :: ('error'"_) special
digest keys ({. , #)/. 900 {. noise
keys (+/ % #)/. 900 {. noise
5 {. keys ({: ; 1 + #)/. 900 $ text
digest +//. 20 30 $ noise
digest #&> words
digest a. i. ; words
digest a. i. ];._2 ] 500 {. text
digest (0 = 300 {. keys) +/;._1 ] 300 2 $ noise
digest (1 = 2 | 300 {. noise) +/;._2 ] 300 {. noise
digest 8 * (0 = 300 {. keys) +/;.2 ] 300 {. floats
digest 3 3 +/@,;._3 ] 12 14 $ noise
digest (2 1 ,: _2 3) ];._3 ] 9 8 2 $ noise
digest 2 2 ~.@,;._3 ] 9 9 $ 3 | noise

NB. Boxes of lists.
l =: 1 ; (, 1) ; (, 2 - 1) ; 'a' ; (, 'a') ; '' ; (i. 0) ; 1 0 ; (2 - 1 2) ; (97 + 0) ; (i. 20) ; (i. 20) ; 1000000000000000000 2 ; _1 2
l i. l
l i: |. l
/: 3 1 ; (, 3) ; (i. 0) ; 3 1 _5 ; 0 1 ; (, _7) ; 3 1
\: 'ab' ; ('ab' , {. a.) ; '' ; 'abcdefghi' ; 'abcdefgh' ; (, 'b') ; 'ab'
NB. Floats that match on either side of the edge of a cell.
f =: 1.5 + (2 ^ _52) * 30011 * i. 900
(i. 900) -: f i. f * 1 + 2 ^ _45
(i. 900) -: f i: f * 1 - 2 ^ _45
# ~. f , f * 1 + 2 ^ _45
+/ (f * 1 + 2 ^ _43) e. f
NB. Few sought among narrower bounds, first matches, and bonded searches.
(i. 1000) I. 41.5 _1 999.5
(|. i. 1000) I. 83r2
'ca' i.&1@:E. 100 $ 'abc'
'xy' i.&1@:E. (100 $ 'abc') , 'xy'
'xy' i.&1@:E. 100 $ 'abc'
4 5 i.&1@:E. 0.5 * 2 * i. 9
+/ , -.&(i. 300)"1 (280 + i. 40) ,. _1
+/ (300 $ i. 7)&i:"0 i. 40
$&.> (boxopen 0 $ a:) ; (boxopen 1 ; 2) ; < boxxopen 0 3 $ a:

NB. Short lists, which are edited where they lie unless a name holds them.
s =: 'mississippi'
(#/.~ ; ~. ; |. ; /:~ ; \:~ ; -.&'is' ; ]) s
(~. ; |. ; /:~ ; \:~ ; -.&3 1 ; 1 0 1 1 0&# ; ]) 3 1 _4 1 5
(/:~ |. ~. 0 , 1 0 1) ; (<0 1) |: i. 3 5
