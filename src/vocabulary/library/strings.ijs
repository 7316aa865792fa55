NB. Text.

NB. Replaces in y each old string of x, which is old ; new ; old ; new …
NB. Example: ('l' ; 'LL') stringreplace 'hello'
stringreplace =: rplc_z_~
NB. As stringreplace, but an old string matches in either case.
NB. Example: ('L' ; 'r') stringreplacei 'hello'
stringreplacei =: rplci_z_~
NB. Where the string x starts in y.
NB. Example: 'an' ss 'banana'
ss =: I.@E.
NB. Deletes each string x from y.
NB. Example: 'an' delstring 'bananas'
delstring =: 4 : '; x splitstring_z_ y'

NB. The text before the first x.
NB. Example: '=' taketo 'key=a=b'
taketo =: ] {.~ 1 i.~ E.&,`(0"0@,@])@.(0 = #@[)
NB. The text after the first x.
NB. Example: '=' takeafter 'key=a=b'
takeafter =: ] }.~ #@[ + 1 i.~ E.&,
NB. The text from the first x on.
NB. Example: '=' dropto 'key=a=b'
dropto =: ] }.~ 1 i.~ E.&,
NB. The text up to the end of the first x.
NB. Example: '=' dropafter 'key=a=b'
dropafter =: ] {.~ #@[ + 1 i.~ E.&,
NB. Cuts y at the first x. n is _1 for taketo, 1 for dropafter, 2 for dropto and _2 for takeafter.
NB. Example: '=' ] cuts _1 'key=a'
cuts =: 2 : '(taketo_z_`dropafter_z_`dropto_z_`takeafter_z_) @. (_1 1 2 _2 i. n)'

NB. Deletes the trailing blanks of each line. x holds the characters that end one.
NB. Example: ',' dtbs 'a  ,b '
dtbs =: 3 : 0
  CRLF dtbs_z_ y
:
  blanks =. ' ' = y =. , y
  next =. <./\. (i. # y) >. blanks * # y
  y #~ -. blanks *. next { (y e. x) , 1
)
NB. Deletes the leading and trailing blanks of each line. x is the line end.
NB. Example: ',' dltbs ' a , b '
dltbs =: (10 { a.)&$: : ([ joinstring_z_ dltb_z_&.>@splitstring_z_)
NB. Deletes a table's extra blank columns.
NB. Example: debc 2 6 $ ' a   b c   d'
debc =: 3 : 0
  used =. +./ y ~: ' '
  y #"1~ used +. (0 , }: used) *. +./\. used
)
NB. Turns each tab into a space.
NB. Example: detab 'a' , TAB , 'b'
detab =: (9 32 { a.)&charsub_z_
NB. Moves each row's leading blanks to its end.
NB. Example: < ljust 2 4 $ '  ab c  '
ljust =: (|.~ ' ' i.&0@:= ])"1
NB. Moves each row's trailing blanks to its start.
NB. Example: < rjust 2 4 $ 'ab   c  '
rjust =: ljust_z_&.|."1

NB. Turns each CRLF or CR into LF.
NB. Example: a. i. toJ 'a' , CRLF , 'b' , CR
toJ =: rplc_z_&((13 10 { a.) ; (10 { a.) ; (13 { a.) ; 10 { a.)
NB. Ends each line with CRLF.
NB. Example: a. i. toCRLF 'a' , LF
toCRLF =: rplc_z_&((10 { a.) ; 13 10 { a.)@toJ_z_
NB. Ends each line as this system does.
NB. Example: {. toHOST 'a' , LF
toHOST =: toCRLF_z_^:IFWIN
NB. The items of y as the lines of one text.
NB. Example: tolist 'ab' ; 1 2
tolist =: (10 { a.) joinstring_z_ ,@:(":&.>)

NB. Text in single quotes, with those inside it doubled.
NB. Example: quote 'it''s'
quote =: '''' , '''' ,~ ] #~ 1 + '''' = ]
NB. Text in double quotes, with those inside it doubled.
NB. Example: dquote 'two words'
dquote =: '"' , '"' ,~ ] #~ 1 + '"' = ]
NB. Text in double quotes, with a backslash before those inside it.
NB. Example: dquotex 'a "b"'
dquotex =: '"' , '"' ,~ rplc_z_&('"' ; '\"')
NB. Undoes dquote. Other text stays as it is.
NB. Example: undquote '"two words"'
undquote =: (rplc_z_&('""' ; '"')@}.@}:)^:((1 < #) *. '""' -: {. , {:)

NB. Lays words out in columns, within the width x.
NB. Example: 20 list 'one two three four five six'
list =: 3 : 0
  79 list_z_ y
:
  if. 0 = L. y do. y =. (dtb_z_&.>@cutopen_z_)`(cutopen_z_@toJ_z_)@.(2 > #@$) ": y end.
  if. 0 = # y =. a: -.~ ":&.> , y do. i. 0 0 return. end.
  words =. (> y) ,. ' '
  (- 1 >. <. x % {: $ words) ,\ words
)
NB. Breaks each line at spaces, so that none is longer than x.
NB. Example: 12 foldtext 'the rain stays mainly on the plain'
foldtext =: 4 : 0
  width =. 1 >. {. x
  folded =. 0 $ a:
  for_line. LF splitstring_z_ y #~ +./\. y ~: LF do.
    rest =. dtb_z_ > line
    while. width < # rest do.
      end =. width <. ' ' i:~ (1 + width) {. rest
      if. end = 0 do. end =. width end.
      folded =. folded , < dtb_z_ end {. rest
      rest =. dlb_z_ end }. rest
    end.
    folded =. folded , < rest
  end.
  LF joinstring_z_ folded
)
NB. As foldtext, with a final line feed.
NB. Example: 10 foldpara 'aaa bbb ccc ddd'
foldpara =: foldtext_z_ , (10 { a.) #~ 1 + (10 { a.) = {:@]
NB. Joins the lines of each paragraph. A blank or indented line begins a new one.
NB. Example: topara 'one' , LF , 'two' , LF2 , 'three'
topara =: 3 : 0
  ends =. LF = y =. toJ_z_ y
  joins =. ends > (|.!.1 ends) +. 1 |.!.0 y e. LF , ' '
  ' ' (I. joins)} y
)
NB. The paragraphs of a text, each joined into one line.
NB. Example: cutpara 'one' , LF , 'two' , LF2 , 'three' , LF
cutpara =: 3 : 0
  ends =. LF = text =. (, LF -. {:) topara_z_ y
  (ends > 1 |.!.0 ends) <;._2 text
)

NB. Displays x sprintf y.
NB. Example: '%d squared is %d' printf 3 9
printf =: empty_z_@:(1!:2&2)@:sprintf_z_
NB. Displays qsprintf y.
NB. Example: qprintf '+/i.5 2^10 '
qprintf =: empty_z_@:(1!:2&2)@:(qsprintf f.)
NB. A verb that formats by m. If m has one field or none, it takes each atom of y in turn.
NB. Example: '%03d' vsprintf 7 42
vsprintf =: 1 : 'm&sprintf_z_"(1 < 1 {:: > cprintf_z_ m)'
NB. As vsprintf, with each text in a box.
NB. Example: '%d items' vbsprintf 7 42
vbsprintf =: 1 : '<@(m vsprintf_z_)@(,:^:((1 < 1 {:: > cprintf_z_ m) *. 1 = #@$))'
