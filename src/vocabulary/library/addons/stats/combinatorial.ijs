
NB. The ways to choose x among i. y, one in each row.

NB. The ways to choose x among i. y, one in each row.
NB. Example: 2 comb 3
comb =: 4 : 0
  if. x > y do. 'there are too few to choose from' 13!:8 (3) end.
  found =. i. 1 0
  for_place. i. x do.
    least =. 1 + {:"1 ] _1 ,. found
    counts =. 0 >. 1 + (y - x - place) - least
    found =. (counts # found) ,. (counts # least - +/\ 0 , }: counts) + i. +/ counts
  end.
  found
)
NB. As comb, with repetition.
NB. Example: 2 combrep 2
combrep =: ([ comb <:@+) -"1 i.@[
NB. The combinations in revolving-door order, where each differs from the last in one member.
NB. Example: 2 combrev 3
combrev =: 4 : 0
  found =. i. 1 0
  for_size. i. x do.
    NB. Each largest member is followed by the smaller combinations below it, backwards.
    largest =. size + i. 0 >. 1 + y - x
    counts =. <. size ! largest
    found =. (counts # largest) ,. found {~ (counts # <: +/\ counts) - i. +/ counts
  end.
  found
)
NB. The permutations of i. y, in order; with an x, those of each combination.
NB. Example: perm 3
perm =: (i.@! A. i.) : ([: ,/ perm_z_@[ {"_ 1 comb)
NB. As perm, with repetition.
NB. Example: permrep 2
permrep =: (3 : 'y permrep_z_ y') : (# #: i.@<.@^~)
