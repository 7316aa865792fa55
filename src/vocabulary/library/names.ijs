NB. Names, locales, classes and objects.

NB. The class of each boxed name: 0 noun, 1 adverb, 2 conjunction, 3 verb, _1 undefined.
NB. Example: nc 'LF' ; 'each' ; 'absent'
nc =: 4!:0
NB. The class of each boxed name, as nc.
NB. Example: nameclass <'each'
nameclass =: 4!:0
NB. The class of each name, in words.
NB. Example: type 'LF' ; 'each' ; 'absent'
type =: ('invalid name' ; 'not defined' ; ;: 'noun adverb conjunction verb') {~ 2 + 4!:0@boxopen_z_
NB. The locale's names of the classes y, as nl.
NB. Example: 'rxm' namelist_z_ 3
namelist =: nl f.
NB. The locale's names of the classes y, in columns.
NB. Example: 'rx' names_z_ 3
names =: list_z_@(nl f.)
NB. Removes names, given boxed or between spaces.
NB. Example: erase 'one two'
erase =: 4!:55@(;:^:(0 = L.))
NB. Removes every name of the locale y, or of the current one.
NB. Example: clear 'spare'
clear =: 3 : 0
  if. # y do. cocurrent y end.
  4!:55 < 'y'
  0 $ 4!:55 nl ''
)
NB. Displays the definition of each name.
NB. Example: show 'each'
show =: 3 : 0
  for_name. cutopen_z_ y do. (1!:2&2) (> name) , '=: ' , 5!:5 name end.
  EMPTY
)

NB. The name of the current locale.
NB. Example: coname ''
coname =: 18!:5
NB. The named (0) or numbered (1) locales, or all.
NB. Example: conl 0
conl =: 18!:1@(, (0 1 #~ 0 = #))
NB. The locales of conl, in columns.
NB. Example: conames 0
conames =: list_z_@conl_z_
NB. A locale's path. With an x, it sets the path.
NB. Example: copath 'base'
copath =: 18!:2@boxxopen_z_ : (18!:2&boxxopen_z_)
NB. Makes a locale; for an empty y, a numbered one.
NB. Example: cocreate <'shop'
cocreate =: 18!:3
NB. Removes locales.
NB. Example: coerase <'shop'
coerase =: 18!:55
NB. Removes the current locale. An object's destroy calls it.
NB. Example: codestroy_shop_ ''
codestroy =: 18!:55@(18!:5)@''
NB. Removes all the numbered locales.
NB. Example: coreset ''
coreset =: (0 0 $ 0) [ 18!:55@(18!:1)@1:
NB. A name as a locative of the current locale.
NB. Example: cofullname 'price'
cofullname =: 3 : 0
  if. (0 = # y) +. ('_' = {: y) +. 1 e. '__' E. , y do. y else. y , '_' , (> 18!:5 '') , '_' end.
)
NB. Adds locales, and their paths, to the path of the current one.
NB. Example: copath 'Square' [ coinsert_Square_ 'Shape'
coinsert =: 3 : 0
  path =. 18!:2 here =. 18!:5 ''
  for_parent. cutopen_z_ y do. path =. path , parent , 18!:2 parent end.
  z =. < , 'z'
  ((~. (,&.> path) -. z) , z) 18!:2 here
)
NB. A new object of the class y. With an x, its create is applied to x.
NB. Example: copath conew 'Stack'
conew =: 3 : 0
  class =. boxopen_z_ y
  object =. 18!:3 ''
  (class , 18!:2 class) 18!:2 object
  COCREATOR__object =: 18!:5 ''
  object
:
  object =. conew y
  create__object x
  object
)
NB. The names of the classes y in the current locale and along its path, but for z. An x is as for nl.
NB. Example: copathnl_shop_ '' [ price_shop_ =: 5
copathnl =: 3 : 0
  '' copathnl y
:
  /:~ ~. ; (x ; y)&(4 : '< (0 {:: x) nl__y 1 {:: x')"0 ((, 18!:2) 18!:5 '') -. < , 'z'
)
NB. The same names, with a column for each of those locales that shows which of them it defines.
NB. Example: copathnlx_shop_ '' [ price_shop_ =: 5
copathnlx =: 3 : 0
  '' copathnlx y
:
  places =. ((, 18!:2) 18!:5 '') -. < , 'z'
  defined =. (x ; y)&(4 : '< (0 {:: x) nl__y 1 {:: x')"0 places
  names =. /:~ ~. ; defined
  names ,. (a: , places) {~ |: (>: i. # places) * names&e.@> defined
)
NB. The locales that define the name y.
NB. Example: cofind 'price' [ price_shop_ =: 5
cofind =: 3 : 0
  (#~ (< , y)&(4 : 'x e. nl__y i. 4')"0) 18!:1 ] 0 1
)
NB. The locales that define the name y, each with its value there.
NB. Example: cofindv 'price' [ price_shop_ =: 5
cofindv =: 3 : 0
  (, (, y)&(4 : '< (x , ''__y'')~')"0)"1 ,. cofind_z_ y
)
NB. The nouns of the current locale that hold each object y, boxed as one string.
NB. Example: conouns first =: second =: conew 'Stack'
conouns =: 3 : 0"0
  < ;:^:_1 (#~ (< y) = ".&.>@(,&('_' , (> 18!:5 '') , '_')&.>)) nl 0
)
NB. A row of the object, its nouns and their locale, for each locale whose nouns hold the object y.
NB. Example: conounsx first =: conew 'Stack'
conounsx =: 3 : 0
  found =. 0 3 $ a:
  for_place. (18!:1 ] 0 1) -. < , 'z' do.
    holders =. , conouns__place y
    found =. found , (a: ~: holders) # y ,. holders ,. place
  end.
  found
)
NB. The nouns that refer to each object y, with its number, its creator and its path.
NB. Example: coinfo conew 'Stack'
coinfo =: 3 : 0"0
  (conouns y) , y , (> ". 'COCREATOR__y') ; ;:^:_1 (18!:2) y
)
NB. A table of all the objects, as from coinfo.
NB. Example: costate ''
costate =: 3 : 0
  state =. ,: ;: 'refs id creator path'
  for_object. 18!:1 ] 1 do. state =. state , coinfo object end.
  state
)
