NB. Short arrays, at each length around the limits of their own paths.
noise =: 1009 | 7919 * *: i. 600
exact =: {{ +/ 1000003 | (* >:@i.@#) a. i. 3!:1 y }}
lengths =: 0 1 2 3 4 5 7 8 9 12 15 16 17 24 25 31 32 33 48 49 58 59 64 65
kinds =: (2&|)`(7&|)`(0.5 * 7&|)`('abcde' {~ 5&|)`(<@":"0@(4&|))`(x:@(5&|))
NB. The exact results of a dyad on two lists of each kind, at each length.
pair =: {{ (x { kinds) `:6 L:0 (y {. noise) ; y {. 70 }. noise }}
each_pair =: {{ exact"1 lengths <@(u&>/ :: _1:)@pair~"0/ i. # kinds }}
NB. Atomic verbs.
(+ ; - ; * ; % ; <. ; |) each_pair
(= ; ~:) each_pair
(< ; <: ; > ; >:) each_pair
((2 + ]) ; (0.5 * ]) ; (1 = ]) ; (^&3@]) ; (2 ^ ]) ; -@] ; <.@]) each_pair
(+/ ; </ ; (,.@[ *"1 0 ])) each_pair
(=/ ; (,:@[ ~:"1 ])) each_pair
(= {.) each_pair
exact 9223372036854775807 1 + 1
exact (, 9223372036854775807) + 1
exact (, _0.5) * 0
exact 9223372036854775807 1 2 3 4 * 2
exact */&.> (<\ 2 + 30 {. noise) , (0 , 200 {. 2 + noise) ; _1 , 200 {. 2 + noise
NB. Structure.
(, ; ,. ; ,: ; ;) each_pair
((, {.) ; ({.@[ , ]) ; (,: , {.@])) each_pair
((0 , ]) ; (] , 2) ; (1 ,. ]) ; (] ,. 2)) each_pair
(|.@] ; (3 |. ]) ; (40 {. ]) ; (_40 {. ]) ; (19 $ ])) each_pair
(_2&(|.!.'')@] ; (2 |.!.'' ])) each_pair
((= # ]) ; ((0 + =) # ]) ; (= # ,.)) each_pair
((/:@[ { ]) ; ((-@>:@/:@[) { ])) each_pair
{{ (x = y)} x ,: y }} each_pair
{{ (- x = y)} x , y ,: |. y }} each_pair
{{ x (/: y)} y }} each_pair
{{ (x ,. y) (/: y)} y ,. x }} each_pair
((2 #"1 ,.) ; (|."1@,.) ; (1 |."1 ,:) ; (|:@,.) ; (2 ]\ ,.) ; (_2 1 {. ,.) ; (1 _1 }. ,.)) each_pair
((<a: ; _1) { ,.) each_pair
NB. Search and sort.
(i. ; i: ; e. ; -.) each_pair
((i. {:) ; (i: {.) ; ({:@[ e. ])) each_pair
(~.@] ; ~:@] ; /:@] ; \:@] ; /:~@] ; \:~@]) each_pair
((,. -. {.@,.) ; (,. -:"1 ,.~) ; (,: i."1 ,:~) ; (,. i."1 0 ]) ; (,: i."1 0 {.@]) ; (2 -:/\ ])) each_pair
((/:~@[ I. ]) ; (/:~@[ I. {.@]) ; (2&{.@] E. ])) each_pair
exact (1 + 0 1e_15 1e_13 , _ __ _.) (i. ; i: ; e.) _. 1 _ __ , 1 + 1e_13 5e_14 1e_12
NB. Pieces.
(<\@] ; ]\@] ; <\.@] ; ]\.@] ; <@|.\@] ; ({: , {. , #)\@]) each_pair
(+/\@] ; >./\.@] ; (3 >./\ ]) ; (4 <./\ ]) ; (2 -/\ ]) ; (+/ % #)\@] ; (3 (+/ % #)\ ]) ; +/@,. ; >./@,:) each_pair
((<;.1@]) ; (<;._2@]) ; (<@|.;._1@]) ; (</.) ; (#/.) ; (<@|./.)) each_pair
((#&>@(</.)) ; (<@|.@>@(</.)) ; (</. -:&> </.~) ; (</. ,&.> </.)) each_pair
NB. Digits.
exact (10&#.^:_1&.> ; 2&#.^:_1&.> ; "."0@":"0) 0 1 9 10 4294967296 9223372036854775807
exact (24 60 60&#: ; 0 _3 7&#:) 0 59 86399 4294967296 _5
exact 10 #. 5 2 $ 1 2 3 4 , 4611686018427387904
exact ;: '1 2 _3.5e2 4x 5: 6 7.: 8 a'
NB. Sums that overflow, or only come near it.
large =: 4611686018427387904 + 12345677 * *: i. 1000
exact +/&.> large ; (30 {. large) ; (large , - large) ; (, large ,. - large) ; (70000 $ large) ; 70000 $ , large ,. - large
NB. Inserts and scans that have no vector loop, on lists and on rows.
(</@] ; |/@] ; -/@] ; </"1@,. ; =/"1@(,. ,. ]) ; ~:/"2@(,:"1~@,.) ; -/\@] ; -/\"1@(,. ,. ]) ; -/\"1@,: ; ;/@] ; ;/@,.) each_pair
exact -/\"1 ] 5 2 $ 1 _9223372036854775808 9007199254740993 2
exact (-/ , </) large
exact (#&> ; $&> ; <@|.@> ; i.@#&>"1) 2 3 $ 1 ; 2 3 ; (i. 2 2) ; '' ; 'abc'
exact ((= |.) ; (~: {.) ; (=&'b') ; 40&{.) u: 97 + 5 | 33 {. noise
NB. Compositions of rank 0, which are hot after a few lengths.
(|@- ; +&*: ; +&.*: ; (+ * -)"0 ; (>:@[)"0 ; (2"0) ; ({.@[ (+:@[)"0 ]) ; (,. *:@- ]) ; (>:@+:@]) ; (1 2 3 |@- ]) :: 0:) each_pair
exact (<:@*:&.> , (- 9007199254740993&+)@*:&.>) 40 $ 3037000500 94906267 ; 3 4
