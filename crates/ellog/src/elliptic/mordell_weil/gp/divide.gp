\\ A rational point Q with n*Q = P and a denominator of x(Q) below 2^bits, or [0] if none is found.
(coefficients, P, n, bits) ->
  localbitprec(4 * bits + 128);
  my(E = ellinit(coefficients), periods = E.omega, logarithm = real(ellpointtoz(E, P)));
  \\ The real quotients differ by multiples of 1/n of the real period, on each component.
  for(j = 0, n - 1,
    for(component = 0, E.disc > 0,
      my(Q = ellztopoint(E, (logarithm + j * periods[1]) / n + component * periods[2] / 2));
      my(abscissa = bestappr(real(Q[1]), 2^bits));
      foreach(ellordinate(E, abscissa), ordinate,
        if(#Q == 2 && ellmul(E, [abscissa, ordinate], n) == P, return([abscissa, ordinate])))));
  [0]
