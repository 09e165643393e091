\\ A minimal and reduced quartic for the class of delta in Q[t]/g, as its coefficients from the leading one down.
\\ Both arguments are lists of coefficients from the constant term up.
\\
\\ A point in the class has 4x - t = delta*xi^2. So xi lies on the conic where the coefficient of t^2 vanishes,
\\ and along that conic the coefficient of -t must be a square.
(g, delta) ->
  my(t = Mod('y, Polrev(g, 'y)), d = subst(Polrev(delta), 'x, t));
  my(coefficients = k -> matrix(3, 3, i, j, polcoef(lift(d * t^(i + j - 2)), k, 'y)));
  my(conic = coefficients(2));
  conic /= content(conic);
  my(xi = qfparam(conic, qfsolve(conic), 1) * ['x^2, 'x, 1]~);
  my(q = -xi~ * coefficients(1) * xi);
  my([P, Q] = hyperellred(hyperellminimalmodel(q * denominator(content(q))^2)));
  q = 4 * P + Q^2;
  Vec(if(Q, q, P), -5)
