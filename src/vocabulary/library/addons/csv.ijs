NB. load 'csv': comma-separated values, as a table of boxed strings.

NB. The table that a text holds.
fixcsv =: 3 : 0
  text =. fgets_z_ y
  if. 0 = # text do. 0 0 $ a: return. end.
  outside =. -. ~:/\ text = '"'
  ends =. outside *. text e. ',' , LF
  > (ends # text = LF) <;.2 ends <@undquote_z_;._2 text
)
NB. A table as text. Strings are quoted, and numbers are not.
makecsv =: 3 : 0
  fields =. (dquote_z_`('_-' charsub_z_ ":)@.(2 ~: 3!:0))&.> <"0^:(0 = L.) y
  ; <@(LF ,~ ','&joinstring_z_)"1 fields
)
readcsv =: fixcsv@(1!:1)@fboxname_z_
writecsv =: makecsv@[ fwrite_z_ ]
appendcsv =: makecsv@[ fappend_z_ ]
