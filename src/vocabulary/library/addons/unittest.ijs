NB. load 'general/unittest': tests as verbs whose names begin with test_.

NB. Loads the script y into a locale of its own, runs its tests, and gives a report.
NB. A test fails on an error. The noun test_a_expect names an error that test_a must give,
NB. and test_a_ignore passes over test_a if it is 1.
unittest =: 3 : 0
  suite =. cocreate ''
  load__suite y
  suite run_junittest_ 'before_all'
  report =. 'Test: ' , (> y) , LF
  for_boxed. 'test_' nl__suite 3 do.
    name =. > boxed
    report =. report , (5 }. name) , ' ' , ('.' #~ 3 >. 47 - # name) , ' ' , (suite outcome_junittest_ name) , LF
  end.
  suite run_junittest_ 'after_all'
  coerase suite
  report
)

NB. Runs the verb y of the locale x, if it has one.
run_junittest_ =: 4 : 0
  if. 3 = nc < y , '__x' do. (y , '__x')~ '' end.
)

outcome_junittest_ =: 4 : 0
  if. 1 -: ". y , '_ignore__x' do. 'Ignored' return. end.
  expected =. ". y , '_expect__x'
  x run 'before_each'
  try.
    x run y
    result =. > (0 < # expected) { 'OK' ; 'Failed' , LF , 'expected ' , expected
  catch.
    message =. 13!:12 ''
    result =. > ((0 < # expected) *. 1 e. expected E. message) { ('Failed' , LF , message }.~ - LF = {: message) ; 'OK'
  end.
  x run 'after_each'
  result
)
