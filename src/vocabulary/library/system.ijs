NB. The process and its host.

NB. All of standard input. Its inverse is stdout, so that u&.stdin '' is a filter.
NB. Example: stdin
stdin =: 1!:1@3: :. (1!:2&4)
NB. Writes text to standard output, and gives it back.
NB. Example: 0 0 $ stdout 'text' , LF
stdout =: 1!:2&4 :. (1!:1@3:)
NB. Writes text to standard error, and gives it back.
NB. Example: $ stderr ''
stderr =: 1!:2&5
NB. The value of an environment variable, or 0.
NB. Example: getenv 'NO_SUCH_VARIABLE'
getenv =: 2!:5
NB. The output of a command of the shell.
NB. Example: 2 {. shell 'echo hi'
shell =: 2!:0
NB. Waits y microseconds.
NB. Example: usleep 100
usleep =: 0 * <.@(6!:3)@%&1e6
NB. The seconds that a sentence takes; with an x, the mean of x runs.
NB. Example: 0 <: timex 'i. 1000'
timex =: 6!:2
NB. The seconds and the bytes that a sentence takes.
NB. Example: # timespacex 'i. 1000'
timespacex =: 6!:2 , 7!:2@]
NB. Loads scripts, and shows their lines and results.
NB. Example: loadd 'strings'
loadd =: 1 load f. ]
NB. Runs a script file.
NB. Example: script 'a.ijs' [ 'echo 1' fwrites 'a.ijs'
script =: 0 load f. <@:>
NB. Runs a script file, and shows its lines and results.
NB. Example: scriptd 'a.ijs' [ '1 + 1' fwrites 'a.ijs'
scriptd =: 1 load f. <@:>
NB. The columns and rows that the library lays text out for.
NB. Example: wcsize ''
wcsize =: 79 24"_

NB. The command line: the program, the script, and its arguments.
NB. Example: datatype ARGV
ARGV =: , <'minij'
NB. The parameters in ARGV or in x, a table of its options as letter ; value, and all of standard input.
NB. Example: 2 {. ('run' ; '-n5' ; 'a.txt') getargs ''
getargs =: 3 : 0
  ARGV getargs_z_ y
:
  dashed =. '-' = {.@> words =. , x
  options =. dashed # words
  ((-. dashed) # words) ; ((1&{.@}.&.> options) ,. 2&}.&.> options) ; stdin_z_ ''
)
NB. The folder that holds the program.
NB. Example: datatype BINPATH
BINPATH =: jpath_z_ '~bin'
NB. The versions of J and of minij.
NB. Example: 14 {. JVERSION
JVERSION =: 'Engine: ' , 9!:14 ''
NB. The system: Linux, Darwin, Win or another.
NB. Example: datatype UNAME
UNAME =: (2 {:: '/' cut_z_ 9!:14 '') rplc_z_ 'linux' ; 'Linux' ; 'macos' ; 'Darwin' ; 'windows' ; 'Win'
NB. 1, since integers have 64 bits.
NB. Example: IF64
IF64 =: 1
NB. Whether this is Windows.
NB. Example: IFWIN + IFUNIX
IFWIN =: 6 = 9!:12 ''
NB. Whether this is Unix.
NB. Example: IFWIN + IFUNIX
IFUNIX =: 5 = 9!:12 ''
NB. 0, since this is not J's Qt front end.
NB. Example: IFQT
IFQT =: 0
NB. 0, since this is not J's browser front end.
NB. Example: IFJHS
IFJHS =: 0
NB. 0, since this is not J for iOS.
NB. Example: IFIOS
IFIOS =: 0
NB. 0, since this is not J for Android.
NB. Example: IFJA
IFJA =: 0
NB. 0, since this is not J's .NET front end.
NB. Example: IFJNET
IFJNET =: 0
NB. 0, since this is not J for the Raspberry Pi.
NB. Example: IFRASPI
IFRASPI =: 0
NB. 0, since this is not J for Windows CE.
NB. Example: IFWINCE
IFWINCE =: 0
NB. 0, since this is not J under Wine.
NB. Example: IFWINE
IFWINE =: 0
NB. 0, since this is not a 32-bit J on 64-bit Windows.
NB. Example: IFWOW64
IFWOW64 =: 0
NB. 0, since this is not J for Windows on ARM.
NB. Example: IFWA64
IFWA64 =: 0
NB. 0, since this is not a J that was installed in the system's folders.
NB. Example: FHS
FHS =: 0
NB. 0, since ic and fc are always little-endian.
NB. Example: IFBE
IFBE =: 0

NB. The bytes in an integer.
NB. Example: SZI
SZI =: 8
NB. The type number of booleans.
NB. Example: JB01 = 3!:0 ] 1
JB01 =: 1
NB. The type number of literals.
NB. Example: JCHAR = 3!:0 'a'
JCHAR =: 2
NB. The type number of integers.
NB. Example: JINT = 3!:0 ] 2
JINT =: 4
NB. The type number of floats.
NB. Example: JFL = 3!:0 ] 2.5
JFL =: 8
NB. The type number of complex numbers.
NB. Example: JCMPX = 3!:0 ] 1j2
JCMPX =: 16
NB. The type number of boxes.
NB. Example: JBOXED = 3!:0 a:
JBOXED =: 32
NB. The type number of symbols.
NB. Example: JSB = 3!:0 s: ' a'
JSB =: 65536
NB. The type number of two-byte characters.
NB. Example: JCHAR2 = 3!:0 u: 955
JCHAR2 =: 131072
NB. The type number of four-byte characters.
NB. Example: JCHAR4 = 3!:0 ] 10 u: 955
JCHAR4 =: 262144
NB. The type number of addresses.
NB. Example: JPTR
JPTR =: 4
NB. The length and type that stand for a string that ends with a zero byte.
NB. Example: JSTR
JSTR =: _1 2
NB. The same for two-byte characters.
NB. Example: JSTR2
JSTR2 =: _1 131072
NB. The same for four-byte characters.
NB. Example: JSTR4
JSTR4 =: _1 262144
NB. The type numbers above.
NB. Example: JTYPES
JTYPES =: 1 2 4 4 8 16 32 65536 131072 262144
NB. The bytes that J takes for an atom of each of JTYPES.
NB. Example: JSIZES
JSIZES =: 1 1 8 8 8 16 8 8 2 4

NB. Calls a DLL in J. In minij it is a nonce error.
NB. Example: cd
cd =: 15!:0
NB. Frees the DLLs in J. In minij it is a nonce error.
NB. Example: cdf
cdf =: 15!:5
NB. The last fault of a DLL call in J. In minij it is a nonce error.
NB. Example: cder
cder =: 15!:10
NB. The same, as the system puts it. In minij it is a nonce error.
NB. Example: cderx
cderx =: 15!:11
NB. Reserves raw memory in J. In minij it is a nonce error.
NB. Example: mema
mema =: 15!:3
NB. Frees raw memory in J. In minij it is a nonce error.
NB. Example: memf
memf =: 15!:4
NB. Reads raw memory in J. In minij it is a nonce error.
NB. Example: memr
memr =: 15!:1
NB. Writes raw memory in J. In minij it is a nonce error.
NB. Example: memw
memw =: 15!:2
NB. Turns the debugger on (1) or off (0), and abandons what is suspended.
NB. Example: dbr 0
dbr =: 13!:0
NB. As dbr.
NB. Example: dbg 0
dbg =: 13!:0
NB. Whether the debugger is on.
NB. Example: dbq ''
dbq =: 13!:17
NB. Prints the line that each running definition has reached.
NB. Example: dbs ''
dbs =: 13!:1
NB. A row for each running definition: name, error, line, class, text, script, arguments, locals and mark.
NB. Example: $ dbstk ''
dbstk =: 13!:13
NB. The running definitions as a table, with their arguments and locals.
NB. Example: dbstack ''
dbstack =: (;: 'name en ln nc args locals susp') , 0 1 2 3 6 7 8 {"1 (13!:13)
NB. Where the debugger stops.
NB. Example: dbsq ''
dbsq =: 13!:2
NB. Stops at these names and lines, as in 'f 0 2; g *'.
NB. Example: dbss ''
dbss =: 13!:3
NB. Adds a stop at every line of each name in y. With no names, clears the stops.
NB. Example: dbstop ''
dbstop =: 13!:3@:(''"_`(((, ';' #~ (0 < #) *. ';' ~: {:)@(13!:2)) , ;@:(,&' *:*;'&.>)@(;:^:(0 = L.)))@.(0 < #))
NB. Resumes a suspended definition at the sentence that stopped.
NB. Example: dbrun ''
dbrun =: 13!:4
NB. Resumes a suspended definition at its next line.
NB. Example: dbnxt ''
dbnxt =: 13!:5
NB. Ends a suspended definition, with y as its result.
NB. Example: dbret 0
dbret =: 13!:6
NB. Resumes a suspended definition at line y, counted from 0.
NB. Example: dbjmp 0
dbjmp =: 13!:7
NB. Abandons a suspended definition, and stops its caller.
NB. Example: dbcut ''
dbcut =: 13!:19
NB. Runs one line of a suspended definition, and stops.
NB. Example: dbstep ''
dbstep =: 13!:20
NB. As dbstep.
NB. Example: dbover ''
dbover =: 13!:20
NB. As dbstep, but stops inside any definition that the line calls.
NB. Example: dbinto ''
dbinto =: 13!:21
NB. Finishes a suspended definition, and stops at its caller's next line.
NB. Example: dbout ''
dbout =: 13!:22
NB. Raises the error numbered y, with the message x.
NB. Example: dbsig :: (dberr@'') 3
dbsig =: 13!:8
NB. The number of the last error.
NB. Example: 1 2&+ :: (dberr@'') 1 2 3
dberr =: 13!:11
NB. The text of the last error.
NB. Example: 1 2&+ :: (dberm@'') 1 2 3
dberm =: 13!:12

NB. Compares two folders in J. In minij it is a nonce error.
NB. Example: dircompare
dircompare =: 13!:8@11
NB. Compares the scripts of two folders in J. In minij it is a nonce error.
NB. Example: dircompares
dircompares =: 13!:8@11
NB. Converts text in J. In minij it is a nonce error.
NB. Example: f2utf8
f2utf8 =: 13!:8@11
