NB. Programs that run across short cells, fused definitions, and sentences that fuse on their first run.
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
tables =: 130 1 ; 130 2 ; 600 3 ; 130 4 ; 130 7 ; 130 15 ; 3 50 3 ; 130 2 2
(- +/ % #)"1 shapes tables
(+/ , >./ , {.)"1 shapes tables
(+/\ - */\.@:*)"1 shapes tables
(~:/\ , </)"1 shapes tables
({. + |.)"1 shapes tables
({.@:%:)"1 shapes tables
({:@:+:)"1 shapes tables
(1 , 0.5 , ])"1 shapes tables
(+/@:|:@:*:)"2 shapes tables
(i. >./)"1 shapes tables
(i. 3:)"1 shapes tables
(+/@:*"1/~) shapes 70 3 ; 64 16 ; 65 33 ; 5 14 3
(>./@:|@:-"1/~) shapes 70 3 ; 64 9 ; 20 2
(+/@:<"1/~) shapes 70 3 ; 64 9
(7 (+/ % #)\ ]) shapes 200 ; 700 ; 200 2
NB. Thirds do not add exactly, so these check the grouping.
thirds =: 3 %~ integers
digest ; ,&.> (+/@:*"1/~)&.> thirds&.> 64 ,&.> 2 3 5 8 13 33 40 67
digest ; ,&.> +/"1&.> thirds&.> 130 ,&.> >: i. 40
{{ +/ *: y - 1 }}"1 shapes tables
{{ top * y - top =. >./ y }}"1 shapes tables
{{ (0 { y) + _1 {. y }}"1 shapes tables
{{ (2 + 3) * y }}"0 shapes tables
{{ 7 }}"1 shapes tables
({{ +/ x * y }}"1/~) shapes 70 3 ; 5 2
scale =: 3
scaled =: {{ scale * y }}
{{ scaled"0 y [ scale =. 5 }} shapes 20 ; 200
count =: 0
{{ count =: count + 1 }}"0 i. 20
{{ y + count =: count + 1 }}"0 i. 20
spread =: {{ (12 1 12 1 12 1 $ y) + Broadcastly 3 1 12 1 5 $ |. y }}
spread shapes < 1728
{{ (20 1 1 6 $ y) * Broadcastly 20 1 25 6 $ y }} shapes < 3000
a =: integers 70000
b =: floats 70000
digest a + b * 3 + b * 2 - a
digest (a * a) - (b + 1) * a
digest +/ (a > 0) *. b < 7
digest 1 , a + a * a =: a + 1
digest a * 4611686018427387904 + a
digest %: b - 1
digest (a + 1) , - a * 2
(a + b * 'a'"_) :: (13!:11@('' [ ])) 0
NB. Results large enough to bypass the cache.
+/ , (integers 1301) +/ integers 1211
+/ , 1 + 2 * - 1600001 $ b
NB. Both cases of a choice are computed, and may differ in type.
lists =: 130 ; 700 ; 130 2
(-:`(1 + 3&*)@.(2&|))"0 shapes lists
(0:`]@.(>&600))"0 shapes lists
(0:`]@.(>&0))"0 shapes lists
(-`+@.(3&|))"0 shapes lists
+:^:(<&0)"0 shapes lists
(|.^:(0 < {.))"1 shapes 130 2 ; 130 3
{{ if. y > 0 do. y - 5 else. 2 * y end. }}"0 shapes lists
{{ if. y do. % y elseif. 1 do. 7 end. }}"0 shapes lists
{{ t =. 1 if. y < 0 do. t =. %: - y return. end. if. y > 9 do. t =. y end. t + 1 }}"0 shapes lists
{{ 1 + {{ if. y > 600 do. 0.5 else. y end. }} y }}"0 shapes lists
{{ if. y > 0 do. 1 end. }}"0 shapes lists
NB. A definition does not see its caller's locals, even through a tacit verb.
shadowed =: +:
tacit =: shadowed@]
callee =: {{ tacit y }}
{{ callee"0 y [ 'a' [ ". 'shadowed =. -:' }} 100 + i. 20
+/ (200 3 $ 1 _. 2) (i. ])"1 0 ] 200 $ _.
{{ y [ _ - y }}"0 try 200 $ _
