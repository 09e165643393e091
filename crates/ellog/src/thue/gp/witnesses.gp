\\ Witnesses for irreducible forms that share their field: [g, basis of the integers, units, one entry for each form].
\\ An entry is [theta, m, gamma] with gamma*(1, theta)^m = (1). Nothing here is trusted, so GRH is used freely.
(forms) ->
  my([g, first_root] = polredbest(Pol(forms[1], 'y), 1), K = bnfinit(g, 1), n = poldegree(g));
  my([r1, r2] = K.sign, place_count = r1 + r2);
  my(written = element -> my(v = Vecrev(lift(element), n), d = denominator(v)); concat([d], v * d));

  \\ The units, and for each form [theta, D, m, a generator of D^m], all as matrices of factors and exponents.
  my(factored = element -> if(type(element) == "t_MAT", element, Mat([element, 1])));
  my(units = apply(factored, bnfunits(K)[1][1..place_count - 1]));
  my(ideals = vector(#forms, i,
    my(theta = if(i == 1, first_root, nfroots(K, Pol(forms[i]))[1]), D = idealhnf(K, 1, theta));
    my([class, generator] = bnfisprincipal(K, D, 5));
    my(m = lcm([K.cyc[j] / gcd(K.cyc[j], class[j]) | j <- [1..#class]]));
    if(m > 1,
      my([reduced, multiplier] = idealpow(K, [D, factor(1)], m, 1));
      generator = matconcat([factored(multiplier); factored(bnfisprincipal(K, reduced, 5)[2])]));
    [theta, D, m, factored(generator)]));

  \\ The images of the integral basis, with a row for each place in PARI's order.
  my(exponent_bits = vecmax([if(#u~, exponent(u[, 2]), 0) | u <- concat(units, [entry[4] | entry <- ideals])]));
  localbitprec(64 + 2 * exponent(K.disc) + 2 * max(exponent_bits, exponent(K.disc)));
  my(all_roots = polroots(g));
  my(nearest = r -> my(index); vecmin(abs(all_roots - vectorv(n, i, r)), &index); all_roots[index]);
  my(images = matconcat([subst(K.zk, 'y, nearest(r)) | r <- K.roots]~));

  \\ The logarithms of the sizes of an element at the places, and of a factored one.
  my(sizes = element -> log(abs(images * nfalgtobasis(K, element))));
  my(logarithms = factors -> sum(i = 1, #factors~, factors[i, 2] * sizes(factors[i, 1]), vectorv(place_count)));
  my(unit_logarithms = matconcat(apply(logarithms, units)));
  my(modulo_units = target ->
    my(balanced = target - vectorv(place_count, j, vecsum(target) + vecsum(target[r1 + 1..place_count])) / n);
    my(error_bits, multiples = round(matsolve(unit_logarithms[^1, ], balanced[^1]), &error_bits));
    target - unit_logarithms * multiples);

  \\ An element of an ideal whose sizes are about proportional to exp(target).
  my(element_near = (ideal, target) ->
    my(weights = exp(precision(vectorv(place_count, j, 1. * target[1] - target[j]), 19)));
    my(M = matdiagonal(bitprecision(weights, getlocalbitprec())) * images * ideal, error_bits, shortest);
    M = concat(real(M)~, imag(M[r1 + 1..place_count, ])~)~;
    M = round(M << (64 + 2 * exponent(K.disc) - exponent(M)), &error_bits);
    \\ A complex place counts twice, so its two rows are multiplied by about the root of 2.
    M = matdiagonal(vector(n, j, if(j > r1, 99, 70))) * M;
    my(T = qflll(M));
    vecmin([norml2(column) | column <- Vec(M * T)], &shortest);
    ideal * T[, shortest]);

  \\ The factors of 1/alpha, for the generator alpha of D^m whose logarithms are given (Thiel's compact representation).
  \\ Each step squares the ideal, and divides it by an element that keeps the product near a root of alpha.
  \\ In the last step the ideal has a generator of exactly the wanted sizes, and that is its shortest element.
  my(compact = (D, m, target) ->
    my(steps = max(exponent(max(m, 1)), exponent(vecmax(abs(target)) + 1) - 3) + 1);
    my(ideal = matid(n), reached = vectorv(place_count));
    vector(steps, i,
      my(level = steps - i, square = idealpow(K, ideal, 2));
      if(bittest(m, level), square = idealmul(K, square, D));
      my(divisor = element_near(square, target / 2^level - 2 * reached), quotient = nfeltdiv(K, 1, divisor));
      reached = 2 * reached + sizes(divisor);
      ideal = idealmul(K, square, quotient);
      written(nfbasistoalg(K, quotient))));

  [Vecrev(g), apply(written, K.zk), [compact(1, 0, u) | u <- Vec(unit_logarithms)],
   [[written(e[1]), e[3], compact(e[2], e[3], modulo_units(logarithms(e[4])))] | e <- ideals]]
