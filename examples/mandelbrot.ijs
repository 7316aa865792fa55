NB. The Mandelbrot set, from a row and a column.
NB. Given the name of a .png file, it saves a large picture there instead of drawing a small one.

NB. y evenly spaced numbers, from the first of x to the last.
spaced =: {{ ({. x) + (-~/ x) * (i. y) % y - 1 }}

NB. A column of imaginary parts meets a row of real parts, and makes the whole plane.
plane =: {{
  'height width' =. y
  (,. j. 1.2 _1.2 spaced height) + Broadcastly _2.3 0.9 spaced width
}}

NB. For how many of x steps each point stays near the origin.
stays =: {{
  z =. count =. 0 * | y
  for. i. x do.
    near =. 2 >: | z
    count =. count + near
    z =. (z * -. near) + near * y + *: z
  end.
  count
}}

main =: {{
  if. # y do.
    (> {. y) viewmat ^. 100 stays plane 480 640
  else.
    viewmat 20 stays plane 42 56
  end.
}}

main 2 }. ARGV
