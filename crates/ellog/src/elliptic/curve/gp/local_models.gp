\\ For each prime: [change to a model that is minimal there, Tamagawa number, nonsingular points modulo it].
(coefficients, list) ->
  my(E = ellinit(coefficients));
  apply(p ->
    my([conductor_exponent, kodaira, change, tamagawa] = elllocalred(E, p));
    \\ In PARI 2.15, ellap can fail on a model that is not minimal at p.
    my(ap = ellap(ellchangecurve(E, change), p));
    [change, tamagawa, p + (conductor_exponent == 0) - ap],
  list)
