NB. A sun and two planets, ported from NumPy. Each line's original stands above it.

mass =: 1 0.001 0.0003
NB. The positions, and below them the velocities.
start =: (3 2 $ 0 0 1 0 0 2) ,: 3 2 $ 0 0 0 1 _0.7 0

accelerations =: {{
  NB. d = pos[None, :, :] - pos[:, None, :]
  d =. y - ,:"1 y
  NB. r2 = (d**2).sum(axis=-1, keepdims=True) + 1e-6
  r2 =. 1e_6 + +/ Along _1 *: d
  NB. return (mass[:, None] * d / r2**1.5).sum(axis=1)
  +/"2 (,. mass) * d % r2 ^ 1.5
}} Broadcasting

step =: {{
  'pos vel' =. y
  NB. vel = vel + 0.01 * accelerations(pos)
  vel =. vel + 0.01 * accelerations pos
  NB. pos = pos + 0.01 * vel
  (pos + 0.01 * vel) ,: vel
}}

echo 'positions after 1000 steps:'
echo 9j5 ": {. step^:1000 start
