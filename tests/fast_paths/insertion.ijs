NB. Inserts, scans, infixes, products and determinants.
n =: 1009 | *: i. 203
b =: 0 = 3 | n
z =: (n % 100) j. |. n % 50
text =: 'abc ' {~ 4 | n
digest =: {{ (3!:0 y) , ($ y) , +/ (, y) * 1 + i. */ $ y }}
echo digest +/ x: n
echo digest -/"1 x: 7 29 $ n
echo digest >./ x: 7 29 $ n
echo digest <./"1 (7 29 $ n) % 7x
echo digest %/ 1 + x: 9 {. n
echo digest %/"1 ] 2 3 $ 8 4 2 9 6 2x
echo digest */"1 x: 3 5 $ 1 + n
echo digest +/ z
echo digest -/"1 ] 7 29 $ z
echo digest */ 20 {. z
echo digest %/ 7 3 $ z
echo digest +/\ z
echo digest -/\. z
echo digest */\"1 ] 4 5 $ z
echo digest +/\ x: 7 29 $ n
echo digest >./\ x: n
echo digest <./\."2 x: 3 7 4 $ n
echo digest -/\. n % 3x
echo digest %/\. 1 + x: 6 {. n
echo digest j./"1 ] 50 2 $ n
echo digest !/"2 ] 10 | 20 2 3 $ n
echo digest =/"1 '' -.~"1 ] 50 2 $ text
echo digest -/\ n
echo digest -/\ b
echo digest -/\ n % 4
echo digest -/\ 29 7 $ n
echo digest {:\ n
echo digest {.\. n
echo digest #\. n
echo digest (+/ % #)\ n
echo digest (+/ % #)\. 29 7 $ n
echo digest _7 +/\ n , 1
echo digest _5 ]\ n
echo digest _5 ~.\ n
echo digest _5 (+/ % #)\ n
echo digest _4 ,\ 29 7 $ n
echo digest 5 #.\ b
echo digest 3 -:&'ab '\ text
echo digest 4 ~.\ 5 | n
echo digest 3 {:\ 29 7 $ n
echo digest > 3 <\ n
echo digest 2 3 _4 +/\ n
echo digest 1 +/\. n
echo digest 3 +/\. n
echo digest _3 +/\. n
echo digest _7 >./\. n
echo digest 0 +/\. n
echo digest 1 <./\. 29 7 $ n
echo digest 2 */\. x: 1 + 3 | 30 {. n
echo digest 1 ~:/\. b
echo digest 1 *./\. 0 , 20 $ 1
echo digest 1 +./\. 6 * n
echo digest 1 -/\. n
echo digest 2 ]\. 20 {. n
echo digest (7 9 $ z) +/ . * 9 4 $ |. z
echo digest (7 9 $ n) +/ . * 9 $ z
echo digest z +/ . * z
echo digest +/ . *~ 30 30 $ z
echo digest (7 9 $ b) +./ . *. 9 4 $ |. b
echo digest (7 9 $ b) ~:/ . *. 9 4 $ |. b
echo digest ~:/ . *~ 30 30 $ b
echo digest (7 40 $ text) +/ . = 40 4 $ |. text
echo digest (7 2 $ text) *./ . = 2 40 $ |. text
echo digest text = 'a'
echo digest 'b' ~: text
echo digest text = |. text
echo digest (7 29 $ text) = 7 {. text
echo digest (5 {. text) =/ text
echo digest -/ . * 9 2 2 $ n
echo digest -/ . * 9 2 2 $ n % 4
echo digest -/ . * 9 3 3 $ n
echo digest -/ . * 5 5 $ |. n
echo digest %. 20 20 $ z
lists =: b ; (-. b) ; (203 $ 0) ; (203 $ 1) ; (9 {. b) ; (5003 $ b) ; (n - 500) ; (12 {. n) ; (n * 9007199254740993) ; n % 7
each_list =: {{ digest@u&.> lists }}
echo@> ,. (+/ each_list) , -/ each_list
echo@> ,. (<./ each_list) , (>./ each_list) , (=/ each_list) , ~:/ each_list
echo@> ,. (<./\ each_list) , (>./\. each_list) , (<./\. each_list) , >./\ each_list
echo@> ,. (5&(+/\) each_list) , (7&(>./\) each_list) , (4&(<./\) each_list) , 6&((+/ % #)\) each_list
echo digest ~:/\ b
echo digest ~:/\"1 ] 7 29 $ b
echo digest +./\"1 ] 7 29 $ b
echo digest +/"1 ] 7 29 $ b
echo digest 70 +/\ n
echo digest 5 >./\ 29 7 $ n
echo digest 11 >./\ 9001 $ n
echo digest +/ 100 2 $ n
echo digest n +/ . * |. n
echo digest (n * 10000000) +/ . * |. n
echo digest b +/ . * |. b
echo digest (9 $ n) +/ . * 9 7 $ n
echo digest (|: +/ . * ]) 100 2 $ n
echo digest (|: +/ . * ]) 12 100 $ n
echo digest +/ (x: n) , 2 ^ 70x
echo digest #. 7 29 $ b
echo digest #: n
echo digest 0 60 60 #: n * n
echo digest 10 #. 7 9 $ n
echo % 0 * _1.5
echo % 0 1 * _1.5
echo % 0 2 * _1.5
echo % */\ _1.5 0 2 _3
echo % */"1 ] 2 3 $ 0 _1.5 _1 0 2 _3
echo digest (7 300 $ 2 | n) +/ . = 300 40 $ b
echo digest (3 300 $ 1) +/ . = 300 5 $ 1
echo digest (7 9 $ n) +/ . = 9 4 $ 5 | n
echo digest (7 9 $ 97 + 3 | n) +/ . = 9 4 $ text
echo digest 4 >./\ 12 {. n
echo digest 3 -/\ 12 {. b
echo digest 3 */\ 12 {. n * 1000003
echo digest 10 #. 7 19 $ 10 | n
echo digest 1 2 3 p. n
echo digest q: 1 + n
echo (12 {. ~. n) (3!:0 , ])@:(+//.) 12 {. b
echo >./ 5 , _. , n
gram =: {{ (|: y) +/ . * y }}
echo@digest@gram&> (90 7 $ n) ; (90 7 $ n % 8) ; (90 7 $ b) ; (3 2 $ n) ; (0 9 $ n) ; (90 7 $ n * 1000000007) ; 9 70 $ z
echo digest (90 7 $ n) {{ (|: x) +/ . * y }} 90 11 $ n % 8
echo digest (90 7 $ n) {{ (|: x) <./ . + y }} 90 11 $ n
echo digest {{ t , (t =. |: y) +/ . * y }} 40 40 $ n
echo +/ __ = % {{ y * _1.5 }}"0 ] 5000 {. 0 2
echo +/ __ = % {{ y * _1.5 }}"0 ] 5000 {. 0.5 2
echo +/ __ = % {{ - - */ y }}"1 ] 5000 2 $ 0 _1.5
echo {{ for_k. i. 9 do. r =. % (y - y) * _1.5 end. r }} 0.5
