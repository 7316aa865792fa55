NB. Paths, folders, and facts about files.

NB. Whether each file or folder exists.
NB. Example: fexist 'absent.txt' ; '.'
fexist =: 0 <: fsize_z_
NB. Those of the boxed files that exist.
NB. Example: fexists 'absent.txt' ; '.'
fexists =: #~ fexist_z_
NB. The size of each file, or _1.
NB. Example: fsize 'absent.txt'
fsize =: 1!:4@fboxname_z_ :: _1:"0@boxopen_z_
NB. Removes each file, and gives 1 or _1.
NB. Example: ferase 'absent.txt'
ferase =: 1!:55@fboxname_z_ :: _1:"0@boxopen_z_
NB. 0 for nothing, 1 for a file and 2 for a folder.
NB. Example: ftype '.'
ftype =: fexist_z_ + fexist_z_@(,&'/.')@>@fboxname_z_
NB. When a file last changed, or _1.
NB. Example: fstamp 'absent.txt'
fstamp =: ((< 0 1) {:: fdir_z_) :: _1:
NB. The name, time, size and permissions of each file that matches a pattern.
NB. Example: $ fdir '*.none'
fdir =: 1!:0@fboxname_z_
NB. The files that match a pattern, or are in a folder, as a listing. With an x it leaves out
NB. folders, and gives names (0), boxed paths (1) or the table of fdir (2).
NB. Example: 1 dir '*.none'
dir =: 3 : 0
  '' dir_z_ y
:
  if. 0 = # y do. y =. '*' elseif. 2 = ftype_z_ y do. y =. (termsep_j_ y) , '*' end.
  found =. fdir_z_ y
  if. 0 = # found do. EMPTY return. end.
  folders =. 'd' = 4 {"1 > 4 {"1 found
  'names times sizes' =. <"1 |: 3 {."1 found \: folders
  select. x
  case. 0 do. (> (+/ folders) }. names) ,. ' '
  case. 1 do. ({. fpathname_z_ y) ,&.> (+/ folders) }. names
  case. 2 do. found #~ -. folders
  case. do.
    sizes =. '   <dir>    ' (i. +/ folders)} 12 ": ,. > sizes
    (> names) ,. sizes ,. ' ' ,. '--' 2 6}"1 (< < < 7 8) {"1 timestamp_z_"1 > times
  end.
)
NB. A folder, and all the folders below it.
NB. Example: dirpath 'a' [ fpathcreate 'a/b'
dirpath =: 3 : 0
  folders =. , < y =. , remsep_j_^:(1 < #) y
  for_row. fdir_z_ y , '/*' do.
    if. 'd' e. 4 {:: row do. folders =. folders , dirpath_z_ y , '/' , 0 {:: row end.
  end.
  folders
:
  dirpath_z_ y
)
NB. The path, time and size of each file in a folder or below it. With an x, of those changed since that date.
NB. Example: $ dirtree 'a' [ fpathcreate 'a/b'
dirtree =: 3 : 0
  'folder pattern' =. fpathname_z_ y =. y , (2 = ftype_z_ y) # ('/' -. {: y) , '*'
  files =. 0 3 $ a:
  for_below. dirpath_z_ }: folder , (0 = # folder) # './' do.
    for_row. fdir_z_ (> below) , '/' , pattern do.
      if. -. 'd' e. 4 {:: row do. files =. files , ((> below) , '/' , 0 {:: row) ; 1 2 { row end.
    end.
  end.
  files
:
  files =. dirtree_z_ y
  files #~ (tsrep_z_ 6 {. x) <: tsrep_z_@>@(1&{)"1 files
)
NB. The files in the folder y or below it that hold the string x, each with a count.
NB. Example: 'l' dirss 'a' [ 'hello' fwrite 'a/b.txt' [ fpathcreate 'a'
dirss =: 4 : 0
  files =. {."1 dirtree_z_ y
  counts =. x&(#@fss_z_)"0 files
  (counts > 0) # files ,. <"0 counts
)
NB. The files in the folder y or below it whose names hold the string x, one on each line.
NB. Example: 'b' dirfind 'a' [ 'hello' fwrite 'a/b.txt' [ fpathcreate 'a'
dirfind =: 4 : 0
  files =. {."1 dirtree_z_ y
  found =. files #~ (1 e. (, x) E. 1 {:: fpathname_z_)&> files
  if. # found do. ; ,&LF&.> found else. 0 0 $ '' end.
)
NB. As fssrplc, in each file in the folder y or below it.
NB. Example: ('l' ; 'L') dirssrplc 'a' [ 'hello' fwrite 'a/b.txt' [ fpathcreate 'a'
dirssrplc =: 4 : 0
  files =. {."1 (0 {:: x) dirss_z_ y
  LF joinstring_z_ (] , ': ' , x&fssrplc_z_)&.> files
)
NB. The number of files in a folder or below it, and their size.
NB. Example: dirused 'a' [ 'hello' fwrite 'a/b.txt' [ fpathcreate 'a'
dirused =: (# , +/@;)@:({:"1)@dirtree_z_
NB. Makes a folder, and any above it that are missing.
NB. Example: fpathcreate 'a/b'
fpathcreate =: 3 : 0
  path =. (jpath_z_ y) , '/'
  for_end. 0 -.~ I. path = '/' do.
    if. -. fexist_z_ end {. path do. 1!:5 < end {. path end.
  end.
  1
)

NB. A path's folder, and its file's name.
NB. Example: fpathname 'p/q/r.txt'
fpathname =: (+./\.@e.&'/\' (# ; -.@[ # ]) ])@,
NB. A path with forward slashes.
NB. Example: jpathsep 'p\q'
jpathsep =: '\/'&charsub_z_
NB. A path with backslashes.
NB. Example: winpathsep 'p/q'
winpathsep =: '/\'&charsub_z_
NB. A path with this system's slashes.
NB. Example: # hostpathsep 'p/q'
hostpathsep =: jpathsep_z_`winpathsep_z_@.IFWIN
NB. A path below the working folder.
NB. Example: _6 {. jcwdpath 'a.txt'
jcwdpath =: jpathsep_z_@(1!:43)@'' , ('/' #~ 0 < #) , ]
NB. A path from the root.
NB. Example: _6 {. abspath 'a.txt'
abspath =: jcwdpath_z_^:(('/' ~: {.) *. ':' ~: {:@(2&{.))@jpath_z_
NB. A path as a URL.
NB. Example: file2url '/a b'
file2url =: (('file://' , abspath_z_) rplc_z_ (' ' ; '%20')"_)^:(-.@(1 e. '://'&E.))
NB. A path without its steps of the form folder/..
NB. Example: fixdotdot 'a/b/../c'
fixdotdot =: ('(?<![^/])(?!\.\./)[^/]+/\.\./' ; '')&rxrplc_z_^:_
