NB. Each sentence runs often enough to be compiled, and then meets what the inner loop cannot do.
typed =: ; 3!:0
odd =: 0 ; 1 ; 2 ; _3 ; 2.5 ; 9223372036854775807 ; _ ; 0 ; 7 ; 1 2 ; 'a' ; 3x ; 1j1 ; 5 ; (i. 0) ; 4 ; 1
on =: {{ typed@(u :: ('error'"_))&> odd }}
between =: {{ ,/ typed@(u :: ('error'"_))&>/~ odd }}
{{ y + 1 }} on
{{ if. y > 2 do. y - 2 elseif. y do. y * y else. 1 end. }} on
{{ if. x < y do. x else. x % y end. }} between
{{ t =. x * y [ s =. x + y
t - s }} between
(1000003 | 1 + 31 * ]) on
(+ * -) between
([: >: [ <. ]) between
(*:@:+ , -&*:) between
(3&+ - *&2)"0 on
(-:`(1 + 3 * ])@.(2&|)) on
(+:^:(<&100)^:_@(1 >. ])) on
(>:^:3) on
(+^:2) between
({&10 20 30) on
(- : +) on
(- : +) between
(2: + 1"0) on
([: ] 5:) on
(] 'a'&+) on
([ % *:) on
fib =: {{ if. y < 2 do. y else. (fib y - 1) + fib y - 2 end. }}
fib"0 i. 15
fib&> 3.5 ; 10x
factorial =: {{ if. y do. y * factorial y - 1 else. 1 end. }}
typed@factorial"0 ] 5 10 20 21 30 5
typed"0 (1:`(* $:@<:)@.*)"0 ] 5 10 20 21 30 5
euclid =: [`(] $: |~)@.(0 < ])
euclid"0/~ 12 18 27 35
divisor =: {{ while. y do. 'x y' =. y , y | x end. x }}
divisor"0/~ 12 18 27 35
digits =: {{ k =. 0 while. y > 0 do. y =. <. y % 10 if. y = 7 do. break. end. k =. k + 1 end. k return. 99 }}
digits"0 ] 1 22 333 7444 55555 1e30 0
NB. A name that changes its value, its class or its locale.
step =: +:
scale =: 3
use =: {{ scale * step y }}
use"0 i. 9
use"0 i. 9 [ scale =: 0.5
step =: >:
use"0 i. 9
use"0 i. 9 [ scale =: 1 2
scale =: -
use"0 i. 9
scale =: 2
step =: 100
use :: 'error'"0 i. 9
step =: *:
use_far_ =: use f.
'scale_far_ step_far_' =: 7 ; 0
step_far_ =: -:
(use , use_far_)"0 i. 9
hidden =: {{ scale =. y
use y + scale }}
hidden"0 i. 9
inner =: ] + step
shadow =: {{ step =. -
inner y }}
(shadow , inner)"0 i. 9
NB. Stores.
count =: 0
{{ count =: count + y }}"0 i. 9
grow =: {{ r =. x for_e. y do. e =. > e try. r =. r , e catch. end. end. typed r }}
(i. 0) grow odd
1 0 grow 1 ; 0 ; 1 ; 1 ; 2 ; 3 ; 0 ; 2.5 ; 1
(i. 2 2) grow 1 ; 0 ; 1 ; 1
put =: {{ t =. kept =. x for_e. y do. e =. > e try. t =. e (e_index - 3)} t catch. end. end. kept ; typed t }}
(12 $ 0) put odd
(4 $ 0) put 1 ; 0 ; 1 ; 1 ; 2 ; 3 ; 0 ; 2.5 ; 1
(i. 4 2) put 1 ; 0 ; 1 ; 1 ; 2
seen =: 0 0
{{ seen =: seen , y * y
seen =: (# seen) 0} seen
(y { seen) + _1 { seen }}"0 i. 9
seen
{{ (y { x) + # x }} :: _: "_ 0&(_5 + i. 11)&.> 1 2 3 ; 1 0 ; 2.5 1 ; (i. 2 2) ; 4 ; ''
grid =: {{ t =. x for_i. i. 3 do. for_k. _1 0 1 do. t =. (y + ((< i , k) { t) + (k { i { t) + (< 0 ; k) { t) (< i , k)} t end. end. }}
typed (3 3 $ 0) grid 1
typed (i. 3 3) grid 0.5
typed (i. 3 3) grid 4611686018427387904
typed (i. 3 3 2) grid 1
(i. 3 1) grid :: (13!:11@('' [ ])) 1
{{ r =. 1 2 for_r. i. y do. r =. 5 , r end. }} 6
{{ for_r. i. y do. r =. , r if. 1 do. r =. r , 3 end. end. }} 6
{{ r =. 1 2 for_i. i. y do. r =. r , i end. }} 6
{{ s =. 0 for_i. i. y do. 'a b' =. i ; 1 2 if. i do. s =. s + a + +/ b end. end. }} 6
{{ s =. 0 for_i. y do. select. i case. 1 do. s =. s + 1 case. 2 ; 3 do. s =. s * 2 end. end. s }} 1 2 3 1 0 1.5 2 1
typed {{ if. y < 70 do. y > 3 elseif. y < 150 do. y else. y % 4 end. }}"0 i. 300
NB. A sentence keeps the local that it has read, though a later verb changes or erases it.
(3 : '(". ''y =. 5'') + y')"0 i. 4
(3 : 'y [ 4!:55 <''y''')"0 i. 4
(3 : '(erase ''y'') ] y')"0 i. 4
(3 : '(+: y_:) , y')"0 i. 4
