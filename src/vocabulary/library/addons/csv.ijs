NB. load 'csv': delimited text as a table of boxed strings. fixdsv, makedsv, readdsv, makenum and
NB. makenumcol are written in Rust.

NB. The table of boxed strings in comma-separated text.
NB. Example: fixcsv 'a,"b,c"' , LF , '1,2'
fixcsv =: (',' ; '"')&fixdsv_z_ : [:
NB. A table as comma-separated text.
NB. Example: makecsv 2 2 $ 'a' ; 1.5 ; 'b' ; _2
makecsv =: (',' ; '"')&makedsv_z_ : [:
NB. The fields of one comma-separated line.
NB. Example: chopcsv 'a,"b,c"'
chopcsv =: (',' ; '"')&chopstring_z_ : [:
NB. The table of boxed strings in a comma-separated file, or _1.
NB. Example: readcsv 'a.csv' [ (i. 2 2) writecsv 'a.csv'
readcsv =: (',' ; '"')&readdsv_z_@found_jcsv_
NB. Saves the table x as the comma-separated file y.
NB. Example: (i. 2 2) writecsv 'a.csv'
writecsv =: 4 : 'x writedsv_z_ y ; '','' ; ''"'''
NB. Adds the rows of x to the comma-separated file y.
NB. Example: (i. 2 2) appendcsv 'a.csv'
appendcsv =: 4 : 'x appenddsv_z_ (found_jcsv_ y) ; '','' ; ''"'''

NB. Saves the table x, for a y of file ; delimiter ; quotes. The last two may be left out, for tabs.
NB. Example: (i. 2 2) writedsv 'a.txt' ; ';'
writedsv =: 4 : 0
  'file dialect' =. target_jcsv_ y
  (8 u: dialect makedsv_z_ x) fwrite_z_ file
)
NB. As writedsv, but adds to the file.
NB. Example: (i. 2 2) appenddsv 'a.txt' ; ';'
appenddsv =: 4 : 0
  'file dialect' =. target_jcsv_ y
  text =. 8 u: dialect makedsv_z_ x
  size =. fsize_z_ file
  if. (size > 0) *. 0 < # text do.
    NB. UTF-16 and UTF-32 begin with a byte-order mark, or have a zero in their first character.
    start =. a. i. ": fread_z_ (> file) ; 0 , 2 <. size
    if. (0 e. start) +. 254 255 -: /:~ start do.
      'the file is not UTF-8: read it, and write it whole' 13!:8 (3)
    end.
    NB. A last row with no line end would run into the first new one.
    if. -. (< fread_z_ (> file) ; (size - 1) , 1) e. (, LF) ; (, CR) ; _1 do. text =. LF , text end.
  end.
  text fappend_z_ file
)

NB. The contents of the boxes y, with x between them.
NB. Example: ';' joindsv 'a' ; 'b'
joindsv =: joinstring_z_
NB. As makedsv, but a list has no line end.
NB. Example: ';' delimitarray 1 2 3
delimitarray =: 3 : 0
  (TAB ; '"') delimitarray_z_ y
:
  }:^:(2 > # $ y) x makedsv_z_ y
)
NB. Gives each column of y the name in x, or in its first row, as a global. A column of numbers is numeric.
NB. Example: ". 'price' [ assign2hdr fixcsv 'item,price' , LF , 'tea,2' , LF , 'jam,3'
assign2hdr =: 3 : 0
  ({. y) assign2hdr }. y
:
  NB. The locatives keep a column called x or y apart from the arguments.
  names =. (names_jcsv_ x) ,&.> < '_' , (> 18!:5 '') , '_'
  (names) =: >^:(1 = #) <@,@makenumcol_z_@,."1 |: y
  EMPTY
)

NB. The file y, or the one with .csv added if only that exists.
found_jcsv_ =: 3 : 0
  if. 2 ~: 3!:0 name =. > y do. y elseif. (fexist_z_ name) < fexist_z_ name , '.csv' do. name , '.csv' else. y end.
)
target_jcsv_ =: 3 : 0
  if. 3 < # y =. , boxopen_z_ y do. 'a file may be followed only by a delimiter and quotes' 13!:8 (3) end.
  if. 1 < # boxopen_z_ 0 {:: y do. 'y must name one file' 13!:8 (3) end.
  y =. y , (# y) }. '' ; TAB ; '"'
  (< fboxname_z_ 0 {:: y) , < }. y
)
NB. Headings as distinct names of J.
names_jcsv_ =: 3 : 0
  names =. (3 : '''_'' joinstring_z_ (y -. AlphaNum_j_) cutopen_z_ y')@,&.> y
  names =. ('X'&,)^:(-.@e.&Alpha_j_@{.)&.> names
  first =. i.~ names
  repeats =. first ~: i:~ names
  places =. +/"1 (=/~ first) *. >/~ i. # names
  names ,&.> repeats #&.> ":&.> <"0 places
)
