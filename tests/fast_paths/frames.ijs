NB. Atomic verbs, inserts, scans and fused compositions, at sizes around each threshold.
roll =: {{ 2147483647 | 48271 * 2147483647 | *: 104729 + 7 * i. y }}
bits =: 2 | roll
integers =: 500 -~ 1000 | roll
NB. Eighths add exactly in any order.
floats =: 8 %~ integers
huge =: 9223372036854775000 + 800 | roll
spoil =: {{ ($ y) $ x , }. , y }}
infinities =: _ spoil floats
digest =: {{ (3!:0 y) , ($ y) , 128!:3 ] 3!:1 , 0 + y }}
try =: {{ (digest@:u) :: (_1 , 13!:11@('' [ ])) }}
kinds =: {{ (bits ; integers ; floats ; huge ; infinities) y }}
each =: {{ ": u try&.> kinds y }}
shapes =: {{ 128!:3 , > u each&.> y }}
lists =: ;/ 0 1 2 3 4 5 8 9 31 32 33 64 65 100 1000
tables =: 20 1 ; 20 2 ; 20 3 ; 17 4 ; 17 5 ; 16 20 ; 17 65 ; 65 3 ; 3 1100 ; 0 3 ; 3 0 ; 4 5 6
+/ shapes lists
-/ shapes lists
>./ shapes lists
(*/@:*) shapes lists
~:/ shapes lists
+/ shapes tables
<./ shapes tables
+/"1 shapes tables
>./"1 shapes tables
-/"1 shapes tables
+/\ shapes 0 1 2 65 300
+/\. shapes 0 1 2 65 300
>./\"1 shapes tables
+/\."1 shapes tables
(3 +/\ ]) shapes 0 2 3 40 100 ; 40 3
(2 -~/\ ]) shapes 0 2 3 40 100 ; 40 3
(70 >./\ ]) shapes 69 ; 70 ; 300 ; 100 2
(5 (+/ % #)\ ]) shapes 4 ; 5 ; 100 ; 30 2
(_4 +/\ ]) shapes 4 ; 99 ; 100
(- +/ % #)"1 shapes tables
(+/ , >./)"1 shapes tables
({. - {:)"1 shapes tables
(|. + 1&|.)"1 shapes tables
(+/@:*:@:-"1 1&|.) shapes tables
+/&.:*:"1 shapes 20 3 ; 17 20
(+/@:*"1/~) shapes 20 3 ; 17 16 ; 5 70
(+/ .* |:) shapes 4 4 ; 20 3 ; 40 40 ; 3 70
(+/ .*"2 |:"2) shapes 20 4 4 ; 20 3 3 ; 20 2 2 ; 3 5 7
(+ Broadcastly {.) shapes tables
(* Broadcastly {."1@:(1&{."1 ,. ])) shapes 20 20 ; 3 3
(< Broadcastly 1&{."1) shapes tables
(%~ Broadcastly 1&{."1) shapes tables
(-/~@:,) shapes 3 ; 9 ; 50
(1 + 2 * ] - 3 * >:) shapes lists
large =: {{ ": u try&.> (integers ; floats) y }}
+/ large 140000
>./ large 70000 2
+/\ large 140000
+/"1 large 40000 4
(1 + ] * 3 + ]) large 140000
(+/@:*:) large 140000
{{ y + y * 3 + y * 2 - y }} large 140000
{{ 9e18 <. y * 4611686018427387904 + y }} large 70000
{{ (y + 1) , y }} large 70000
(- Broadcastly {.) large 47000 3
>./\ large 262145
+/\ large 270000
(+/&.:*:@:(1&+)) large 70000
(3 (>:@:(>./)@:|@:-) ]) large 35000 2
(([: +/ [: *: -) |.) large 70000
</\"1 shapes tables
((65 70 $ ]) +/ .* 70 259 $ ]) large 1001
