NB. Words for arrays, types and conversions.

NB. The first x items.
NB. Example: 2 take 'abc'
take =: {.
NB. All but the first x items.
NB. Example: _1 drop 1 2 3
drop =: }.
NB. The contents of item x.
NB. Example: 1 pick 'a' ; 'bc' ; 'd'
pick =: >@{
NB. The contents at the path x.
NB. Example: (1 ; 0) fetch 'a' ; < 'bc' ; 'd'
fetch =: {::
NB. The first item, or the first x, linked to the rest.
NB. Example: 2 split 'abcde'
split =: {. ,&< }.
NB. The items in order; with an x, the items of x in the order of y.
NB. Example: sort 3 1 2
sort =: /:~ : /:
NB. Spreads the items of y over the ones of x, with fill at the zeros.
NB. Example: 1 0 1 1 expand 7 8 9
expand =: #^:_1
NB. The indices of the ones.
NB. Example: bx 0 1 1 0 1
bx =: I.
NB. _1, 0 or 1 for each number.
NB. Example: sign _4 0 2.5
sign =: *
NB. Bitwise and.
NB. Example: 12 AND 10
AND =: 17 b.
NB. Bitwise or.
NB. Example: 12 OR 10
OR =: 23 b.
NB. Bitwise exclusive or.
NB. Example: 12 XOR 10
XOR =: 22 b.
NB. A copy of y. Arrays are copied when they change, so this is y itself.
NB. Example: memu 1 2 3
memu =: ]

NB. The table of u, bordered by its arguments.
NB. Example: * table 1 2 3
table =: 1 : 0
  y u table y
:
  text =. ": y , x u/ y
  spelling =. (}.~ _2 * '"0' -: _2&{.) 5!:5 <'u'
  (spelling ; {. text) ,: (,. x) ; }. text
)

NB. The name of y's type.
NB. Example: datatype 2.5
datatype =: 3 : 0
  kinds =. ;: 'boolean literal integer floating complex boxed extended rational symbol unicode unicode4'
  kinds {::~ 1 2 4 8 16 32 64 128 65536 131072 262144 i. 3!:0 y
)
NB. Integers to and from bytes, as 3!:4.
NB. Example: a. i. 1 ic 513
ic =: 3!:4
NB. Floats to and from bytes, as 3!:5.
NB. Example: _2 fc 2 fc 1.25
fc =: 3!:5
NB. Turns bytes between big-endian order and the order of ic.
NB. Example: a. i. endian 2 ic 258
endian =: |.
NB. Turns bytes between little-endian order and the order of ic.
NB. Example: a. i. Endian 2 ic 258
Endian =: ]
NB. The opacity of each colour, which is packed in 32 bits.
NB. Example: getalpha 16b7f112233
getalpha =: 255 (17 b.) _24&(34 b.)
NB. Sets the opacity of each colour to x, or to 255.
NB. Example: hfd 5 setalpha 16b112233
setalpha =: 255&$: : (_32 (34 b.) 32 (33 b.) (24 (33 b.) [) (23 b.) 16bffffff (17 b.) ])
NB. Swaps the red and the blue of each colour.
NB. Example: hfd fliprgb 16b112233
fliprgb =: ] (22 b.) 16b10001 * 255 (17 b.) ] (22 b.) _16&(34 b.)
NB. Hexadecimal from decimal.
NB. Example: hfd 255 4096
hfd =: ('0123456789abcdef' {~ 16 #.^:_1 ]) :. dfh_z_
NB. Decimal from hexadecimal. Any other character counts as 0.
NB. Example: dfh '1A2b'
dfh =: (16 #. ((i. 16) , (10 + i. 6) , 0) {~ '0123456789abcdefABCDEF' i. ]) :. hfd_z_

NB. The characters that UTF-8 stands for. ASCII stays literal.
NB. Example: # ucp 'naïve'
ucp =: 7&u: :. (8&u:)
NB. The characters that UTF-8 stands for, always wide.
NB. Example: datatype uucp 'plain'
uucp =: u:@(7&u:) :. (8&u:)
NB. Characters as UTF-8.
NB. Example: a. i. utf8 u: 955
utf8 =: 8&u: :. (7&u:)
NB. The number of characters in UTF-8.
NB. Example: ucpcount 'naïve'
ucpcount =: #@(7&u:)
NB. Whether y is literal, and valid UTF-8.
NB. Example: isutf8 200 65 { a.
isutf8 =: (2 = 3!:0) *. 1:@(7&u:) :: 0:
NB. Whether y is wide, and valid UTF-16.
NB. Example: isutf16 u: 955
isutf16 =: (131072 = 3!:0) *. 1:@(8&u:) :: 0:
