NB. Arithmetic that writes over a large argument with one owner. Each `copy` is such an argument.
copy =: |.@|.
whole =: 70001 $ 500 -~ 1009 | *: i. 1201
real =: whole % 7
z =: 20001 $ (j. |.) 1201 {. real
digest =: {{ (3!:0 y) , ($ y) , 128!:3 ] 3!:1 ] 0 + y }}
digest (copy whole) + whole
digest whole - copy 0 < whole
digest 7 | copy whole
digest (copy whole) <. 0 < whole
digest >: copy whole
digest (copy real) % whole
digest 2 - copy real
digest (0 < whole) * copy real
digest ^ copy real
digest (copy z) * 20001 {. real
digest 1j2 % copy z
digest *: copy z
NB. An overflow in a later task undoes the earlier ones.
large =: 9223372036854775807 (40000 69000)} whole * 9007199254740993
digest (copy large) + 1
digest whole + 1 + copy large
digest (copy large) - _1
digest _2 - copy large
digest >: copy large
digest - copy _9223372036854775808 (66000)} whole
NB. J's own rules settle the stretches that are in doubt.
endless =: _ (300 66000)} real
digest (copy endless) * whole - whole
digest (copy z) * _ (19000)} 0 * z
{{ (copy y) - y }} :: 'refused' endless
digest whole , real , endless
