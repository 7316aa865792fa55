NB. The names that nearly every script uses.

NB. The line feed.
LF =: 10 { a.
NB. The carriage return.
CR =: 13 { a.
NB. The tab.
TAB =: 9 { a.
NB. The form feed.
FF =: 12 { a.
NB. The delete character.
DEL =: 127 { a.
NB. The last character of the alphabet.
EAV =: 255 { a.
NB. A carriage return and a line feed.
CRLF =: 13 10 { a.
NB. Two line feeds.
LF2 =: 10 10 { a.
NB. A table with no rows or columns, which displays as nothing.
EMPTY =: i. 0 0

NB. The left operand of : for a noun.
noun =: 0
NB. The left operand of : for an adverb.
adverb =: 1
NB. The left operand of : for a conjunction.
conjunction =: 2
NB. The left operand of : for a verb.
verb =: 3
NB. The left operand of : for a monad.
monad =: 3
NB. The left operand of : for a dyad.
dyad =: 4
NB. Defines from text, as in: monad def 'y + 1'
def =: :
NB. Defines from the lines that follow, up to a lone ).
define =: : 0

NB. Applies u inside each box, and boxes the results.
each =: &.>
NB. Applies u inside each box, and leaves the results open.
every =: &>
NB. Applies u inside the innermost boxes.
leaf =: L:0
NB. The inverse of u.
inv =: ^:_1
NB. The inverse of u.
inverse =: ^:_1
NB. Applies u to each item.
items =: "_1
NB. Applies u to each row.
rows =: "1
NB. Applies u to the whole result of v.
on =: @:

NB. Displays y.
echo =: 0 0 $ 1!:2&2
NB. Displays y.
smoutput =: 0 0 $ 1!:2&2
NB. Ends the program with status y.
exit =: 2!:55
