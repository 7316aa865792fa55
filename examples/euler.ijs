NB. Big numbers and memoised recursion.

digits =: 10&#.inv

echo 'The digits of 100! add up to ' , ": +/ digits ! 100x

fibonacci =: (-&2 +&$: <:)^:(1&<) M.
echo 'Fibonacci number 200 is ' , ": fibonacci 200x

NB. The ways to make up the sum y from the coins x.
ways =: {{
  if. y < 0 do. 0
  elseif. x = 0 do. y = 0
  else. (x ways y - coins {~ x - 1) + (x - 1) ways y
  end.
}} M.
coins =: 1 2 5 10 20 50 100 200
echo 'Ways to make 200: ' , ": (# coins) ways 200

collatz =: -:`(1 + 3&*)@.(2&|)
chain =: #@(collatz^:(1&<)^:a:)
echo 'The longest Collatz chain below 200 starts at ' , ": 1 + (i. >./) chain"0 ] 1 + i. 199

NB. The square root of 2, as the continued fraction 1 2 2 2 …
echo 'The square root of 2 is ' , 0j40 ": (+ %)/ 1 , 60 $ 2x
