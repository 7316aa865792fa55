NB. k-means on points that NumPy saved.

NB. 4!:3 lists the scripts that have been loaded, and the points lie beside this one.
'folder script' =: fpathname > {: 4!:3 ''
points =: readnpy folder , 'points.npy'

NB. Shapes n 1 2 and k 2 broadcast to n k 2: each point less each centre.
distances =: {{ +/"1 *: (,:"1 x) - Broadcastly y }}
nearest =: (i. <./)"1 @: distances

NB. Moves each centre in y to the mean of the points in x that are nearest to it.
step =: {{
  members =. (i. # y) =/ x nearest y
  (members +/ . * x) % +/"1 members
}}

NB. Three of the points are the first guess, and ^:_ repeats the step until nothing moves.
centres =: points step^:_ ] 0 50 100 { points

echo 'centres and their numbers of points:'
echo 7j2 7j2 5 ": centres ,. +/ (points nearest centres) =/ i. 3
