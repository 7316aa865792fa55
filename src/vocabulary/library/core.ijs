NB. The names that nearly every script uses.

NB. Applies u inside each box, and boxes the results.
each =: &.>
