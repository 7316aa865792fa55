NB. The names that nearly every script uses.

NB. The line feed.
NB. Example: 'one' , LF , 'two'
LF =: 10 { a.
NB. The carriage return.
NB. Example: a. i. CR
CR =: 13 { a.
NB. The tab.
NB. Example: a. i. TAB
TAB =: 9 { a.
NB. The form feed.
NB. Example: a. i. FF
FF =: 12 { a.
NB. The delete character.
NB. Example: a. i. DEL
DEL =: 127 { a.
NB. The last character of the alphabet.
NB. Example: a. i. EAV
EAV =: 255 { a.
NB. A carriage return and a line feed.
NB. Example: a. i. CRLF
CRLF =: 13 10 { a.
NB. Two line feeds.
NB. Example: a. i. LF2
LF2 =: 10 10 { a.
NB. A table with no rows or columns, which displays as nothing.
NB. Example: $ EMPTY
EMPTY =: 0 0 $ 0
NB. EMPTY, whatever the arguments.
NB. Example: $ empty 1 2 3
empty =: (0 0 $ 0)"_

NB. The left operand of : for a noun.
NB. Example: noun def 'text'
noun =: 0
NB. The left operand of : for an adverb.
NB. Example: + (adverb def 'u/ y') 1 2 3
adverb =: 1
NB. The left operand of : for a conjunction.
NB. Example: - (conjunction def 'u v y') *: 3
conjunction =: 2
NB. The left operand of : for a verb.
NB. Example: (verb def 'y + 1') 2
verb =: 3
NB. The left operand of : for a monad.
NB. Example: (monad def 'y + 1') 2
monad =: 3
NB. The left operand of : for a dyad.
NB. Example: 2 (dyad def 'x ^ y') 5
dyad =: 4
NB. Defines from text.
NB. Example: (monad def 'y + 1') 2
def =: :
NB. Defines from the lines that follow, up to a lone ).
NB. Example: 0!:0 'echo noun define' , LF , 'text' , LF , ')'
define =: : 0
NB. Skips the lines that follow, up to a lone ). With an x, it gives x and skips nothing.
NB. Example: 2 Note 'a remark'
Note =: 3 : '0 0 $ 0 : 0' : [

NB. Applies u inside each box, and boxes the results.
NB. Example: |. each 'abc' ; 1 2
each =: &.>
NB. Applies u inside each box, and leaves the results open.
NB. Example: # every 'abc' ; 'de'
every =: &>
NB. Applies u inside the innermost boxes.
NB. Example: +: leaf 1 ; < 2 ; 3
leaf =: L:0
NB. The inverse of u.
NB. Example: 10 #. inv 507
inv =: ^:_1
NB. The inverse of u.
NB. Example: *: inverse 81
inverse =: ^:_1
NB. Applies u to each item.
NB. Example: < items i. 2 3
items =: "_1
NB. Applies u to each row.
NB. Example: +/ rows i. 2 3
rows =: "1
NB. Applies u to the whole result of v.
NB. Example: +/ on *: 1 2 3
on =: @:
NB. A verb that applies u to the noun n, whatever its own arguments.
NB. Example: (+/ bind 1 2 3) 'ignored'
bind =: 2 : 'u@(v"_)'
NB. Runs a sentence.
NB. Example: do '2 + 3'
do =: ".
NB. Applies the verb that x spells.
NB. Example: '+/' apply 1 2 3
apply =: 128!:2

NB. Displays y.
NB. Example: echo 1 ; 'a'
echo =: 0 0 $ 1!:2&2
NB. Displays y.
NB. Example: smoutput i. 2 3
smoutput =: 0 0 $ 1!:2&2
NB. Displays a message, or the last part of title ; message.
NB. Example: sminfo 'Title' ; 'Done'
sminfo =: 0 0 $ 1!:2&2@>@{:@boxopen_z_
NB. Writes text to standard output, and adds no line end.
NB. Example: tmoutput 'text' , LF
tmoutput =: 0 0 $ 1!:2&4
NB. Ends the program with status y.
NB. Example: exit
exit =: 2!:55
