NB. A filter: the commonest words of standard input.
NB.   minij examples/words.ijs < examples/words.in

words =: '[a-z]+(''[a-z]+)?' rxall tolower
counts =: (\: {:"1)@(~. ,. <"0@(#/.~))@sort

row =: {{
  'word count' =. y
  (10 {. word) , (3 ": count) , ' ' , (count # '*') , LF
}}

stdout ; <@row"1 ] 6 {. counts words stdin ''
exit 0
