NB. The names of the locales j and jtask that scripts borrow.

NB. The letters, capitals first.
NB. Example: Alpha_j_
Alpha_j_ =: a. {~ , 65 97 +/ i. 26
NB. The digits.
NB. Example: Num_j_
Num_j_ =: '0123456789'
NB. The letters, then the digits.
NB. Example: AlphaNum_j_
AlphaNum_j_ =: Alpha_j_ , Num_j_
NB. The characters that draw boxes, for 9!:7: lines, then ASCII.
NB. Example: {: Boxes_j_
Boxes_j_ =: ((16 + i. 11) { a.) ,: '+++++++++|-'
NB. Draws boxes with lines (0) or in ASCII (1).
NB. Example: boxdraw_j_ 0
boxdraw_j_ =: 9!:7@({&Boxes_j_)
NB. Text that ends in a line feed, unless it is empty.
NB. Example: a. i. termLF_j_ 'a'
termLF_j_ =: , (0 < #) # (10 { a.) -. {:

NB. The names of folders that jpath knows, each beside its path.
NB. Example: {."1 SystemFolders_j_
SystemFolders_j_ =: (,. jpath_z_@('~'&,)&.>) ;: 'addons bin config home install system temp user'
NB. Your own names of folders for jpath. Append a row to add one.
NB. Example: jpath '~Data/a.csv' [ UserFolders_j_ =: UserFolders_j_ , 'Data' ; '/srv/data'
UserFolders_j_ =: (,. jpath_z_@('~'&,)&.>) ;: 'Projects User'
NB. The slash between the steps of a path.
NB. Example: PATHJSEP_j_
PATHJSEP_j_ =: '/'
NB. A path that ends in a slash, unless it is empty.
NB. Example: termsep_j_ 'a/b'
termsep_j_ =: , (0 < #) # '/' -. {:
NB. A path without its final slash.
NB. Example: remsep_j_ 'a/b/'
remsep_j_ =: }.~ [: - '/' = {:
NB. The folder of a path.
NB. Example: fpath_j_ 'a/b/c.txt'
fpath_j_ =: }:@(0 {:: fpathname_z_)
NB. Whether each file or folder exists.
NB. Example: exist_j_ < 'absent.txt'
exist_j_ =: fexist_z_
NB. Whether y names a file.
NB. Example: isfile_j_ '.'
isfile_j_ =: 1 = ftype_z_
NB. Whether y names a folder.
NB. Example: isdir_j_ '.'
isdir_j_ =: 2 = ftype_z_
NB. Makes a folder, and any above it that are missing.
NB. Example: mkdir_j_ 'a/b'
mkdir_j_ =: fpathcreate_z_

NB. The output of a command of the shell.
NB. Example: 2 {. hostcmd_j_ 'echo hi'
hostcmd_j_ =: 2!:0
NB. As hostcmd_j_.
NB. Example: 2 {. spawn_jtask_ 'echo hi'
spawn_jtask_ =: 2!:0
