NB. A puzzle's input in two parts: a drawing of stacks of crates, and moves between them.

input =: {{)n
    [D]
[N] [C]
[Z] [M] [P]
 1   2   3

move 1 from 2 to 1
move 3 from 1 to 3
move 2 from 2 to 1
move 1 from 1 to 2
}}

'drawing orders' =: cutLF each LF2 splitstring input
stacks =: <@dlb"1 |: _4 (1&{)\"1 > }: drawing
moves =: 0 1 1 -"1~ ([: ".&> '\d+'&rxall)&> orders

NB. u is what the crane does to the crates that it lifts.
move =: {{
  'count from to' =. x
  'lifted left' =. count split from pick y
  (left ; (u lifted) , to pick y) (from , to)} y
}}
tops =: {.&>

echo 'One at a time: ' , tops stacks ] F.. (|. move) moves
echo 'All at once:   ' , tops stacks ] F.. (] move) moves
