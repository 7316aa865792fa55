NB. load 'general/unittest': tests as verbs whose names begin with test_.

NB. Loads the script y into a locale of its own, runs its tests, and gives a report.
NB. A test fails on an error. The noun a_expect names an error that test_a must give,
NB. and a_ignore passes over test_a if it is 1. These nouns may begin with test_ too.
NB. Example: unittest 'a.ijs' [ 'test_sum =: {{ assert 2 = 1 + 1 }}' fwrites 'a.ijs'
unittest =: 3 : 0
  suite =. cocreate_z_ ''
  report =. 'Test: ' , (> y) , LF
  try.
    load__suite < > y
    suite run_junittest_ 'before_all'
    for_name. 'test_' nl__suite 3 do. report =. report , suite line_junittest_ 5 }. > name end.
    suite run_junittest_ 'after_all'
  catch.
    report =. report , LF , 'Suite Error:' , LF , (13!:12 '') , LF
  end.
  coerase_z_ suite
  report , LF
)

NB. Runs the verb y of the locale x, if it has one.
run_junittest_ =: 4 : 0
  if. 3 = nc < y , '__x' do. (y , '__x')~ '' end.
)

NB. The value of the noun y or test_y in the locale x, or an empty list.
setting_junittest_ =: 4 : 0
  for_name. (y , '__x') ; 'test_' , y , '__x' do.
    if. 0 = nc name do. (> name)~ return. end.
  end.
  ''
)

NB. The report on the test y, with the verbs that run before and after it.
line_junittest_ =: 4 : 0
  title =. y , ' ' , ('.' #~ 3 >. 40 - # y) , ' '
  if. 1 -: x setting y , '_ignore' do. title , 'Ignored' , LF return. end.
  try.
    x run 'before_each'
    result =. x outcome y
    x run 'after_each'
    title , result
  catch.
    LF , 'Test Error:' , LF , (13!:12 '') , LF
  end.
)

outcome_junittest_ =: 4 : 0
  expected =. ": x setting y , '_expect'
  try.
    x run 'test_' , y
  catch.
    message =. 13!:12 ''
    met =. (0 < # expected) *. 1 e. expected E. message
    if. met do. 'OK' , LF else. 'Fail' , LF , termLF_j_ message end.
    return.
  end.
  if. # expected do. 'Fail' , LF , 'expected ' , expected , LF else. 'OK' , LF end.
)
