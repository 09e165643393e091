\\ The data of a 2-descent on the minimal model F of the curve with this number in the isogeny class of E.
\\ E itself has number 0. Returns [data, their precision, F, the map from E to F, the map back, x of the first map].
(coefficients, number, precision_factor) ->
  my(E = ellinit(coefficients), F = E, isogeny, dual, change, abscissa = 'x);
  if(number,
    my(entry = ellisomat(E)[1][number + 1]);
    F = ellinit(entry[1]); isogeny = entry[2]; dual = entry[3];
    abscissa = isogeny[1] / isogeny[3]^2);
  F = ellminimalmodel(F, &change);
  \\ PARI orders real roots in floats. Roots of size r differ by at least 1/(16r^2), so this is well over 3*log2(r).
  my(bits = precision_factor * (160 + 2 * exponent(abs(F.c4) + 1) + 4 * exponent(abs(F.c6) + 1) \ 3));
  localbitprec(bits);
  [ellrankinit(F), bits, F,
   P -> ellchangepoint(if(number, ellisogenyapply(isogeny, P), P), change),
   P -> my(Q = ellchangepointinv(P, change)); if(number, ellisogenyapply(dual, Q), Q),
   (abscissa - change[2]) / change[1]^2]
