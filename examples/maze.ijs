NB. The shortest way through a maze, by flooding the whole grid one step at a time.

maze =: ];._2 noun define
S..#......#...
.#.#.####.#.#.
.#...#....#.#.
.#####.####.#.
.....#......#E
)

steps =: _1 0 , 1 0 , 0 _1 ,: 0 1
where =: $@] #: ,@] i. [

NB. Each open cell becomes one more than its nearest neighbour, until nothing changes.
relax =: {{ y <. (_ * x = '#') + 1 + <./ steps |.!._ y }}
distances =: maze relax^:_ ] _ * maze ~: 'S'

NB. From the end, step to the neighbour that is nearest to the start.
back =: {{
  near =. y +"1 steps , 0
  near =. near #~ *./"1 (near >: 0) *. near <"1 $ x
  near {~ (i. <./) x {~ <"1 near
}}
route =: distances&back^:a: 'E' where maze

echo 'Steps: ' , ": <: # route
echo 'o' (<"1 }. }: route)} maze
