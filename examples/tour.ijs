NB. A tour of "Expressing NumPy Broadcasting via Verb Rank in J", by Marcin Żołek.
NB. Run it with:  minij examples/tour.ijs

section =: {{ echo LF , y , LF , '-' #~ # y }}

NB. Prints a sentence after J's prompt, and then its result.
show =: {{
  echo '   ' , y
  try. echo ". y catch. echo '|' , (<: 13!:11 '') {:: 9!:8 '' end.
}}

section 'A verb''s rank chooses the cells that it works on'
show 'i. 2 3'
show '+/ i. 2 3'
show '+/"1 i. 2 3'

section 'J matches frames from the left, so a list pairs with the rows'
show '(i. 2 3) + 0 10'
show '(i. 2 3) + 0 10 20'

section 'Broadcastly matches them from the right and stretches 1s, as NumPy does'
show '(i. 2 3) + Broadcastly 0 10 20'
show '(i. 2 3) + Broadcastly 2 1 $ 0 10'

section 'It takes any verb: here np.vecdot, and a stack of matrix products'
show '(i. 2 3) +/@:*"1 Broadcastly 1 10 100'
show '$ (i. 7 1 2 3) +/ .*"2 Broadcastly i. 5 3 4'

section 'Every broadcast is a chain of ranks, which any J can run'
show '(i. 5 4 1 3 2) + RankChain i. 6 3 1'

section 'Explain draws it'
show '(i. 5 4 1 3 2) + Explain i. 6 3 1'

echo LF , 'Next: run minij, and type  help '''''
