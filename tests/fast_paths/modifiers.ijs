NB. Compositions over whole frames, the idioms that stop early, and searches that keep a table.
noise =: 1009 | *: i. 5003
digest =: {{ (3!:0 y) , ($ y) , +/ (, y) * (*/ $ y) $ 1 + noise }}
text =: a. {~ 97 + 4 | 41 9 $ noise
words =: <@":"0 noise
echo digest *:@- 3 4 $ noise
echo digest (x: 5 {. noise) +&*: 5 3 $ noise
echo digest (2&*)@>: 1r3 * 7 {. noise
echo digest 1j2 +&.*: 3 {. }. noise
echo digest -&.(2&*)"1 ] 2 3 $ noise
echo digest 'b' +/@:="1 text
echo digest text *./@:~:"1/ text
echo digest text +/@:="1 0 'c'
echo digest (0 {."1 text) +/@:="1 ''
echo digest #@> words
echo digest words -:&> |. words
echo digest > <@(+/)"1 ] 9 5 $ noise
echo digest 1 2 3"1 ] 4 5 2 $ noise
echo digest (i. 4) 1.5"0 ] 4 5 $ noise
echo digest 2&(-~)"0 ] 4 5 $ noise
echo digest (- : +)"1 ] 4 5 $ noise
lengths =: 1023 1024 1025 1280 2049 5003
echo {{ (i. y) i.&1@:= y - 1 }}"0 lengths
echo {{ (i. y) i:&0@:> 0 }}"0 lengths
echo {{ (i. y) i:&1@:= 256 }}"0 lengths
echo {{ (i. y) i.&0@:< 0.5 + i. y }}"0 lengths
echo {{ (y {. noise) +./@:> 1007 }}"0 lengths
echo {{ (y $ 'ab') *./@:= y $ 'ab' }}"0 lengths
echo ((2000 $ 1.5) , _. , _) i.&1@:> 2
echo (1 + 1e_15 * i. 2000) i.&0@:= 1
seek =: {{ digest , u&> y }}
echo noise&i. seek i. 60
echo e.&noise seek (<"0 i. 50) , (<1 2 3) , (<'a') , (<1.5) , (<'') , < 1
echo (noise % 7)&i. seek (i. 200) % 7 + 1e_14
echo words&i. seek <"0 (40 {. words) , 'x' ; 1.5 ; a:
echo (<"0 noise)&i. seek <"0 <"0 ] 1e_15 + i. 60
echo (300 3 $ 7 | noise)&i. seek <"1 ] 60 3 $ 5 | noise
echo (x: noise)&i. seek i. 60
NB. One atom that overflows does not round the others midway through a composition.
(2&|@*:) 3037000499 10000000000
3037000499 10000000000 (1000&|@*) 3037000499 10000000000
3037000499 10000000000 (|&*:)~ 7 7
(2&|&.*:) 3037000499 10000000000
