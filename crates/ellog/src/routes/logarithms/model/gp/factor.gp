\\ The factors over Q of the sum of the terms [i, j, c], which stand for c*x^i*y^j.
\\ Each is given as [for each power of x, its coefficients from y^0 up; its exponent].
(terms) ->
  my(factors = factor(vecsum([t[3] * 'x^t[1] * 'y^t[2] | t <- terms])));
  my(rows = f -> vector(poldegree(f, 'x) + 1, j, Vecrev(polcoef(f, j - 1, 'x))));
  vector(#factors~, i, [rows(factors[i, 1]), factors[i, 2]])
