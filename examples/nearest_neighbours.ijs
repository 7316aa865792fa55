NB. Classifies 1,000 points by a vote of their 5 nearest neighbours among 10,000:
NB. ten million distances, from one broadcast.
NB. Run it with:  minij examples/nearest_neighbours.ijs

9!:1 ] 2024  NB. the same random numbers on every run

centres =: 4 3 $ 0 0 0  1 1 0  1 0 1  0 1 1

NB. A point near the centre of each class in y.
scatter =: {{ (y { centres) + _1 + +/ ? (2 , (# y) , 3) $ 0 }}

known   =: scatter labels =: ? 10000 $ # centres
queries =: scatter truth  =: ? 1000 $ # centres

NB. In NumPy:  ((queries[:, None] - known) ** 2).sum(-1)
distance =: +/@:*:@:-"1
column =: ,:"1 queries
echo column distance Explain known
distances =: column distance Broadcastly known

NB. The indices of the x smallest. Only those within a bound need sorting.
smallest =: {{
  near =. I. y <: (<: x) { /:~ 200 {. y
  x {. near /: near { y
}}"0 1

commonest =: {{ ((i. >./) #/.~ y) { ~. y }}"1
guesses =: commonest (5 smallest distances) { labels

echo LF , 'Correct: ' , (": +/ guesses = truth) , ' of ' , ": # truth
echo 'A row for each true class, and a column for each guess:'
echo (|: truth =/ i. # centres) +/ .* guesses =/ i. # centres
