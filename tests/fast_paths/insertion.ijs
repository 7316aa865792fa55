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
