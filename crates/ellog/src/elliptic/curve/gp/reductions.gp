\\ Tate's algorithm at every bad prime.
\\ Returns [change to the minimal model, conductor, root number, rows], with a row
\\ [prime, exponent in the conductor, Kodaira code, Tamagawa number] for each bad prime.
(coefficients) ->
  \\ PARI tries its private primes first, so later calls on this curve factor nothing again. Only speed depends on it.
  removeprimes(addprimes());
  my(change, given = ellinit(coefficients), E = ellminimalmodel(given, &change));
  my([conductor, unused, product, factors, reductions] = ellglobalred(E));
  addprimes([p | p <- factors[, 1]~, p > 2^16]);
  [change, conductor, ellrootno(E),
   vector(#reductions, i, [factors[i, 1], reductions[i][1], reductions[i][2], reductions[i][4]])]
