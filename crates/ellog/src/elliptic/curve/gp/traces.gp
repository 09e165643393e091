\\ The coefficient a_p of the L-series for each prime in the list.
(coefficients, list) ->
  my(E = ellinit(coefficients));
  \\ In PARI 2.15, ellap can fail on a model that is not minimal at p.
  [ellap(if(E.disc % p, E, ellchangecurve(E, elllocalred(E, p)[3])), p) | p <- list]
