NB. The contents of files. These verbs give _1 where a foreign would give an error.

NB. A file's name, boxed, with ~ spelled out.
NB. Example: fboxname 'a.txt'
fboxname =: jpath_z_&.>@boxopen_z_^:(2 32 131072 262144 e.~ 3!:0)
NB. The bytes of a file, or of file ; start , length. With x, its lines: 'b' boxed, 'm' as a table.
NB. Example: fread 'a.txt' [ 'hello' fwrite 'a.txt'
fread =: 3 : 0
  try.
    if. (0 < L. y) *. 1 < # y do. 1!:11 (fboxname_z_ {. y) , }. y else. 1!:1 fboxname_z_ {.^:(0 < L.) y end.
  catch. _1 end.
:
  x freads_z_ y
)
NB. A file as text, each line ending in LF. With x, its lines: 'b' boxed, 'm' as a table.
NB. Example: 'b' freads 'a.txt' [ 'hello' fwrite 'a.txt'
freads =: 3 : 0
  '' freads_z_ y
:
  text =. fread_z_ y
  if. (text -: _1) +. 0 = # text do. text return. end.
  text =. fgets_z_ text
  if. 'b' e. x do. <;._2 text elseif. 'm' e. x do. ];._2 text else. text end.
)
NB. The lines of a file as a table; or those of file ; first , count.
NB. Example: freadr 'a.txt' [ 'hello' fwrites 'a.txt'
freadr =: 3 : 0
  'file range' =. 2 {. boxopen_z_ y
  lines =. 'm' freads_z_ file
  if. (lines -: _1) +. 0 = # range do. lines else. ({: _ , }. range) (] {.~ (<. #)) ({. range) }. lines end.
)
NB. For file ; start, about a megabyte of whole lines, and where the next block starts.
NB. Example: freadblock 'a.txt' ; 0 [ 'hello' fwrites 'a.txt'
freadblock =: 3 : 0
  'file start' =. y
  rest =. (fsize_z_ file) - start
  if. rest < 0 do. _1 return. end.
  block =. fread_z_ file ; start , rest <. 1000000
  if. rest > # block do. block =. block {.~ (# block) <. 1 + block i: LF end.
  block ; start + # block
)
NB. Applies u to each line of the file y.
NB. Example: echo fapplylines 'a.txt' [ 'hello' fwrites 'a.txt'
fapplylines =: 1 : 0
  for_line. <;._2 fgets_z_ 1!:1 fboxname_z_ y do. u. > line end.
  ''
)

NB. Makes x the contents of a file, and gives its length.
NB. Example: 'hello' fwrite 'a.txt'
fwrite =: (,@[ (#@[ [ 1!:2) fboxname_z_@]) :: _1:
NB. Adds x to the end of a file, and gives its length.
NB. Example: 'more' fappend 'a.txt'
fappend =: (,@[ (#@[ [ 1!:3) fboxname_z_@]) :: _1:
NB. Writes x as lines of text.
NB. Example: (i. 2 3) fwrites 'a.txt'
fwrites =: fputs_z_@[ fwrite_z_ ]
NB. Adds x as lines of text.
NB. Example: 'a line' fappends 'a.txt'
fappends =: fputs_z_@[ fappend_z_ ]
NB. Writes x, unless the file holds it already: then it gives 0.
NB. Example: 'hello' fwritenew 'a.txt'
fwritenew =: fwrite_z_`0:@.(,@[ -: fread_z_@])
NB. Writes x over part of a file, given as file ; start.
NB. Example: 'J' freplace 'a.txt' ; 0
freplace =: (,@[ (#@[ [ 1!:12) (fboxname_z_@{. , }.)@]) :: _1:
NB. Copies the files y into the file x if that differs, and gives whether it did, and the length.
NB. Example: 'b.txt' fcopynew 'a.txt' [ 'hello' fwrite 'a.txt'
fcopynew =: 4 : 0
  texts =. fread_z_&.> boxopen_z_ y
  if. (< _1) e. texts do. _1 else. ((0 ~: fwritenew_z_&x) , #) ; texts end.
)

NB. Text with LF at the end of each line, the last too.
NB. Example: a. i. fgets 'a' , CRLF , 'b'
fgets =: (, (10 { a.) -. {:)^:(0 < #)@toJ_z_@(}:^:((26 { a.) -: {:))
NB. Any noun as lines of text, ended as this system ends them.
NB. Example: a. i. fputs 2 1 $ 'ab'
fputs =: 3 : 0
  text =. ": y
  if. 0 e. $ text do. '' return. end.
  toHOST_z_ (, LF -. {:) , ,&LF"1^:(1 < #@$) text
)

NB. Where the string x starts in a file.
NB. Example: 'l' fss 'a.txt' [ 'hello' fwrite 'a.txt'
fss =: (I.@E. 1!:1@fboxname_z_) :: _1:
NB. Replaces old with new in a file, for x that is old ; new, and says how often.
NB. Example: ('l' ; 'L') fssrplc 'a.txt' [ 'hello' fwrite 'a.txt'
fssrplc =: 4 : 0
  text =. fread_z_ y
  count =. <: # (0 {:: x) splitnostring_z_ text
  if. count = 0 do. 'no match found' return. end.
  (text rplc_z_ x) fwrite_z_ y
  (": count) , ' replacement' , ((count > 1) # 's') , ' made'
)
NB. As fssrplc.
NB. Example: ('l' ; 'L') fstringreplace 'a.txt' [ 'hello' fwrite 'a.txt'
fstringreplace =: fssrplc_z_
NB. The lines in which two files differ, as from compare. Both may be named in y, and then a heading comes first.
NB. Example: 'a.txt' fcompare 'a.txt' [ 'hello' fwrite 'a.txt'
fcompare =: toJ_z_ comparefiles_j_
NB. As fcompare, with the blanks at the ends of each line ignored.
NB. Example: 'a.txt' fcompares 'a.txt' [ 'hello' fwrite 'a.txt'
fcompares =: dltbs_z_@toJ_z_ comparefiles_j_
NB. Compares two files, after applying u to the text of each.
NB. Example: 'a.txt' tolower comparefiles_j_ 'a.txt' [ 'hello' fwrite 'a.txt'
comparefiles_j_ =: 1 : 0
  files =. cutopen_z_ y
  if. # absent =. files #~ -. fexist_z_ files do. 'unable to read ' , > {. absent return. end.
  times =. (< < < 7 8) {"1 timestamp_z_@fstamp_z_"0 files
  heading =. (> files) ,"1 '  ' ,"1 times ,"1 '  ' ,"1 ":@fsize_z_"0 files
  LF joinstring_z_ 'comparing:' ; (<@dtb_z_"1 heading) , < compare_z_&(u.@fread_z_)/ files
:
  x compare_z_&(u.@(1!:1)@fboxname_z_) y
)
NB. Lets its owner run a file.
NB. Example: fmakex 'a.sh' [ 'echo hi' fwrite 'a.sh'
fmakex =: (1!:7~ 'x' 2} 1!:7)@fboxname_z_
