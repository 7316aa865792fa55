NB. load 'trig': the circular functions by name. Those that end in d work in degrees.

pi =: o. 1
sin =: 1&o.
cos =: 2&o.
tan =: 3&o.
sinh =: 5&o.
cosh =: 6&o.
tanh =: 7&o.
arcsin =: _1&o.
arccos =: _2&o.
arctan =: _3&o.
arcsinh =: _5&o.
arccosh =: _6&o.
arctanh =: _7&o.
NB. The angle of a complex number.
atan2 =: 12&o.
dfr =: *&180p_1
rfd =: *&1r180p1
sind =: sin@rfd
cosd =: cos@rfd
tand =: tan@rfd
