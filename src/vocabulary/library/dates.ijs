NB. Dates. A date is year , month , day, and a day number counts from 1 January 1800.

NB. The day number of each date. If x is 1, a date is one number, as 20240229.
NB. Example: todayno 2024 2 29
todayno =: 3 : 0
  'year month day' =. <"_1 (_1 |. i. # $ y) |: y
  NB. Years begin in March here, which puts the leap day last.
  months =. (12 * year) + month - 3
  year =. <. months % 12
  leaps =. (<. year % 4) + (<. year % 400) - <. year % 100
  0 >. _657378 + (<. day) + leaps + (365 * year) + <. 0.2 * 2.1 + 153 * 12 | months
:
  todayno_z_ 0 100 100&#:^:(x = 1) y
)
NB. The date of each day number. If x is 1, it is one number; if x is 2, the time follows.
NB. Example: todate 81873
todate =: 3 : 0
  quarters =. 3 + 4 * 657377 + <. y
  century =. <. quarters % 146097
  quarters =. 3 + 4 * <. 4 %~ 146097 | quarters
  fifths =. 2 + 5 * <. 4 %~ 1461 | quarters
  months =. 2 + (<. fifths % 153) + 12 * (100 * century) + <. quarters % 1461
  (0 1 +"1 ] 0 12 #: months) ,"1 0 >: <. 5 %~ 153 | fifths
:
  select. x
  case. 1 do. 100 #. todate_z_ y
  case. 2 do. (todate_z_ y) ,"1 ] 24 60 60 #: <. 0.5 + 86400 * 1 | y
  case. do. todate_z_ y
  end.
)
NB. The day of the week of each date, from 0 for Sunday.
NB. Example: weekday 2000 1 1
weekday =: 7 | 3 + todayno_z_
NB. The year and week of a date, by ISO 8601.
NB. Example: weeknumber 2021 1 3
weeknumber =: 3 : 0"1
  thursday =. (todayno_z_ y) + 3 - 7 | <: weekday_z_ y
  year =. {. todate_z_ thursday
  year , >: <. 7 %~ thursday - todayno_z_ year , 1 1
)
NB. The number of ISO weeks in each year.
NB. Example: weeksinyear 2020 2021
weeksinyear =: {:@weeknumber_z_@(,&12 28)"0
NB. Whether each date exists.
NB. Example: valdate 2 3 $ 2023 2 29 2024 2 29
valdate =: (-:"1 todate_z_@todayno_z_)@(2000 0 0 +"1 (400 0 0) |"1 (3&{."1)) : [:
NB. The years from the date y to the date x.
NB. Example: 2024 9 1 tsdiff 2024 3 1
tsdiff =: 4 : 0
  days =. x -&(2&{"1) y
  months =. (x -&(12 #. 2&{."1) y) - days < 0
  length =. (todayno_z_ 0 1 0 +"1 ] 3 {."1 y) - todayno_z_ 3 {."1 y
  , (months % 12) + 365 %~ days + length * days < 0
)
NB. The date in a text, or an empty list. Unless the year is first, the day is, or if x is 1 the month.
NB. Example: getdate '9 Mar 2024'
getdate =: 3 : 0
  0 getdate_z_ y
:
  words =. ' ,-/:.' cutopen_z_ tolower_z_ y
  months =. 1 + (_3 <\ 'janfebmaraprmayjunjulaugsepoctnovdec') i. 3&{.&.> words
  numbers =. (_1 {.@". >)"0 words #~ months > 12
  if. (3 ~: # words) +. (2 > # numbers) +. _1 e. numbers do. '' return. end.
  if. 2 = # numbers do. numbers =. ({. numbers) , (<./ months) , {: numbers
  elseif. (x > 0) *. 31 >: {. numbers do. numbers =. 1 0 2 { numbers
  end.
  date =. |.^:(31 >: {.) numbers
  date =. date + 3 {. 2000 * 100 > {. date
  date #~ valdate_z_ date
)
NB. The months of year , months, or of a whole year. Weeks begin on the weekday x.
NB. Example: calendar 2024 2
calendar =: 3 : 0
  0 calendar_z_ y
:
  if. 0 = # y do. y =. <. {. 6!:0 '' end.
  pages =. 0 $ a:
  for_month. (}. y) , (1 = # y) # 1 + i. 12 do.
    NB. The calendar repeats every 400 years, and day numbers begin in 1800.
    first =. (2000 + 400 | {. y) , month , 1
    length =. -/ todayno_z_ (first + 0 1 0) ,: first
    days =. 42 {. ((7 | (weekday_z_ first) - x) # 0) , 1 + i. length
    title =. 21 {. _12 {. 3 {. 'JanFebMarAprMayJunJulAugSepOctNovDec' }.~ 3 * <: month
    pages =. pages , < title , ((3 * x) |. ' Su Mo Tu We Th Fr Sa') , 6 21 $ , days { ' ' , 3 ": ,. 1 + i. 31
  end.
  pages
)

NB. Each date and time as milliseconds since 1800. If x is 1, the reverse.
NB. Example: 0 ": tsrep 1800 1 2 0 0 1
tsrep =: 3 : 0
  1000 * (86400 * todayno_z_ 3 {."1 y) + 60 #. 3 }."1 ] 6 {."1 y
:
  if. x = 0 do. tsrep_z_ y return. end.
  parts =. 0 24 60 60000 #: y
  (todate_z_ {."1 parts) ,"1 ] 1 1 1000 %"1~ }."1 parts
)
NB. Each date and time as text, by ISO 8601. An empty y is now.
NB. Example: isotimestamp 2024 3 9 7 5 1.25
isotimestamp =: 3 : 0"1
  time =. 6 {. 6!:0^:(0 = #) y
  '-- ::' 4 7 10 13 16} ' 0' charsub_z_ 4 3 3 3 3 7j3 ": time
)
NB. A date and time as text. An empty y is now.
NB. Example: timestamp 2024 3 9 7 5 1
timestamp =: 3 : 0
  time =. <. 6 {. 6!:0^:(0 = #) y
  iso =. isotimestamp_z_ time
  month =. 3 {. 'JanFebMarAprMayJunJulAugSepOctNovDec' }.~ 3 * <: 1 { time
  (8 9 { iso) , ' ' , month , ' ' , (4 {. iso) , 9 {. 10 }. iso
)
NB. As timestamp.
NB. Example: tstamp 1999 12 31 23 59 59
tstamp =: timestamp_z_
