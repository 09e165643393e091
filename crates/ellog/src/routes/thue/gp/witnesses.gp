\\ The witnesses with the logarithms of logarithms.gp: [g, basis of the integers, units, forms, prime ideals].
\\ A form has [theta, m, gamma] with gamma*(1, theta)^m = (1), and a prime ideal [p, pi, e, h, gamma] with
\\ gamma*(p, pi)^h = (1). Logarithms that are too rough give an error.
(logarithms) ->
  my([K, unit_logarithms, ideals, above] = logarithms, g = K.pol, n = poldegree(g));
  my([r1, r2] = K.sign, place_count = r1 + r2);
  my(written = element -> my(v = Vecrev(lift(element), n), d = denominator(v)); concat([d], v * d));

  \\ The images of the integral basis, with a row for each place in PARI's order.
  my(length_of = ideal -> exponent(ideal / content(ideal)));
  localbitprec(64 + 4 * exponent(K.disc) + 2 * vecmax([length_of(e[2]) | e <- concat(ideals, above)]));
  my(all_roots = polroots(g));
  my(nearest = r -> my(index); vecmin(abs(all_roots - vectorv(n, i, r)), &index); all_roots[index]);
  my(images = matconcat([subst(K.zk, 'y, nearest(r)) | r <- K.roots]~));
  my(sizes = element -> log(abs(images * nfalgtobasis(K, element))));

  \\ An element of an ideal whose sizes are about proportional to exp(target).
  my(element_near = (ideal, target) ->
    my(weights = exp(precision(vectorv(place_count, j, 1. * target[1] - target[j]), 19)));
    my(M = matdiagonal(bitprecision(weights, getlocalbitprec())) * images * ideal, error_bits, shortest);
    M = concat(real(M)~, imag(M[r1 + 1..place_count, ])~)~;
    M = round(M << (64 + max(2 * exponent(K.disc), 2 * length_of(ideal)) - exponent(M)), &error_bits);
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
    my(factors = vector(steps, i,
      my(level = steps - i, square = idealpow(K, ideal, 2));
      if(bittest(m, level), square = idealmul(K, square, D));
      my(divisor = element_near(square, target / 2^level - 2 * reached), quotient = nfeltdiv(K, 1, divisor));
      reached = 2 * reached + sizes(divisor);
      ideal = idealmul(K, square, quotient);
      written(nfbasistoalg(K, quotient))));
    if(ideal != matid(n), error("the logarithms of the relations are too rough"));
    factors);

  [Vecrev(g), apply(written, K.zk), [compact(1, 0, u) | u <- Vec(unit_logarithms)],
   [[written(e[1]), e[3], compact(e[2], e[3], e[4])] | e <- ideals],
   [[e[1].p, written(nfbasistoalg(K, e[1].gen[2])), e[1].e, e[3], compact(e[2], e[3], e[4])] | e <- above]]
