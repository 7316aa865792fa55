NB. Regular expressions, built on rxmatch and rxmatches. x is a pattern, a handle, or pattern ; groups.

NB. Whether the pattern matches somewhere.
NB. Example: '[0-9]' rxin 'abc1'
rxin =: 0 <: {.@,@rxmatch_z_
NB. Whether the first match is all of y.
NB. Example: '[a-z]+[0-9]' rxeq 'abc1'
rxeq =: (0 , #@]) -: 2 {. ,@rxmatch_z_
NB. Where the first match starts, or the length of y.
NB. Example: '[0-9]+' rxindex 'a 12, b 345'
rxindex =: #@] ([^:(0 > ])) {.@,@rxmatch_z_
NB. A 1 where each match starts.
NB. Example: 'an' rxE 'banana'
rxE =: i.@#@] e. {.@,"2@rxmatches_z_
NB. The text of the first match.
NB. Example: '[0-9]+' rxfirst 'a 12, b 345'
rxfirst =: [: > (2 {. ,@rxmatch_z_) rxfrom_z_ ]
NB. The text of each match, boxed.
NB. Example: '[0-9]+' rxall 'a 12, b 345'
rxall =: (2 {."1 ,"2@rxmatches_z_) rxfrom_z_ ]
NB. The text before each of the matches x, and the match, in turn.
NB. Example: (', *' rxmatches 'a, b,c') rxcut 'a, b,c'
rxcut =: 4 : 0
  if. 0 = # x do. < y return. end.
  edges =. 0 , (, +/\"1 ] 2 {."1 ,"2 x) , # y
  pieces =. (}: ,. }. - }:) edges
  (pieces }.~ - 0 = {: {: pieces) rxfrom_z_ y
)
NB. Replaces the matches m in y with the boxed strings x.
NB. Example: ('X' ; 'YY') ('a' rxmatches 'banan') rxmerge 'banan'
rxmerge =: 1 : 0
:
  if. 0 = # m do. y return. end.
  ; ((# m) $ boxopen_z_ x) (1 + 2 * i. # m)} m rxcut_z_ y
)
NB. Replaces each match in y, for x that is pattern ; text.
NB. Example: (' +' ; '_') rxrplc 'one  two three'
rxrplc =: 4 : '({: x) ((0 {:: x) rxmatches_z_ y) rxmerge_z_ y'
NB. Applies u to each match in y.
NB. Example: '[a-z]+' |. rxapply 'one, two'
rxapply =: 1 : 0
:
  found =. x rxmatches_z_ y
  (u.&.> (2 {."1 ,"2 found) rxfrom_z_ y) found rxmerge_z_ y
)
