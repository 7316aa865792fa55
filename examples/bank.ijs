NB. Classes and objects: an account, and a kind of account that inherits from it.

coclass 'Account'

create =: {{ 'owner balance' =: y }}
deposit =: {{ balance =: balance + y }}
withdraw =: {{
  assert. y <: balance
  deposit - y
}}
describe =: {{ owner , ' has ' , 0j2 ": balance }}
destroy =: codestroy

coclass 'Savings'
coinsert 'Account'

rate =: 0.04
grow =: {{ deposit balance * <: y ^~ 1 + rate }}
describe =: {{ (describe_Account_ f. y) , ' at ' , (": 100 * rate) , '%' }}

cocurrent 'base'

current =: ('The shop' ; 120) conew 'Account'
savings =: ('The club' ; 1000) conew 'Savings'

transfer =: {{
  'from to' =. y
  try.
    withdraw__from x
    deposit__to x
    echo 'Moved ' , ": x
  catch.
    echo 'Refused ' , ": x
  end.
}}

100 transfer current ,&< savings
100 transfer current ,&< savings
grow__savings 10
echo describe__current ''
echo describe__savings ''
