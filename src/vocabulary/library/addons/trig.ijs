NB. load 'trig': the circular functions by name. Those that end in d work in degrees.

NB. The ratio of a circle's circumference to its diameter.
NB. Example: pi
pi =: o. 1
NB. The sine of an angle in radians.
NB. Example: sin 1r6p1
sin =: 1&o.
NB. The cosine of an angle in radians.
NB. Example: cos 1r3p1
cos =: 2&o.
NB. The tangent of an angle in radians.
NB. Example: tan 1r4p1
tan =: 3&o.
NB. The hyperbolic sine.
NB. Example: sinh 1
sinh =: 5&o.
NB. The hyperbolic cosine.
NB. Example: cosh 1
cosh =: 6&o.
NB. The hyperbolic tangent.
NB. Example: tanh 1
tanh =: 7&o.
NB. The inverse of sin.
NB. Example: arcsin 1
arcsin =: _1&o.
NB. The inverse of cos.
NB. Example: arccos 0
arccos =: _2&o.
NB. The inverse of tan.
NB. Example: arctan 1
arctan =: _3&o.
NB. The inverse of sinh.
NB. Example: arcsinh 1
arcsinh =: _5&o.
NB. The inverse of cosh.
NB. Example: arccosh 2
arccosh =: _6&o.
NB. The inverse of tanh.
NB. Example: arctanh 0.5
arctanh =: _7&o.
NB. The angle of a complex number.
NB. Example: atan2 1j1
atan2 =: 12&o.
NB. Degrees from radians.
NB. Example: dfr 1p1
dfr =: *&180p_1
NB. Radians from degrees.
NB. Example: rfd 180
rfd =: *&1r180p1
NB. The sine of an angle in degrees.
NB. Example: sind 30
sind =: sin@rfd
NB. The cosine of an angle in degrees.
NB. Example: cosd 60
cosd =: cos@rfd
NB. The tangent of an angle in degrees.
NB. Example: tand 45
tand =: tan@rfd
