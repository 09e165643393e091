\\ Tate's algorithm at every bad prime.
\\ Returns [change to the minimal model, conductor, root number, rows], with a row
\\ [prime, exponent in the conductor, Kodaira code, Tamagawa number] for each bad prime.
(coefficients) ->
  my(change, given = ellinit(coefficients), E = ellminimalmodel(given, &change));
  my([conductor, unused, product, factors, reductions] = ellglobalred(E));
  [change, conductor, ellrootno(E),
   vector(#reductions, i, [factors[i, 1], reductions[i][1], reductions[i][2], reductions[i][4]])]
