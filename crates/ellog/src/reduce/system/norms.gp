/* Binary forms [F, G] of degree j, from the highest power of the first variable down, such that each integer alpha of
   Q(sqrt(D)) whose ideal is a j-th power outside `primes` is +-(G + F*sqrt(D)) at a pair of integers. At each prime the norm
   of alpha has the order in `orders` modulo j, or any order if that is -1. The reply is 0 if the class group is not proved.

   Write (alpha) = A*C^j, with A above `primes` and free of j-th powers. Take B in the class of 1/C. Then B*C = (beta) with
   beta in B, and alpha = delta*beta^j for a generator delta of A/B^j. No choice depends on PARI's own, so that the forms
   come out the same each time. */
(D, j, primes, orders) ->
  my(K = bnfinit('y^2 - D, 1), root = Mod('y, 'y^2 - D), forms = List());
  if(bnfcertify(K) != 1, return(0));
  my(coordinates = element -> 2 * Colrev(lift(nfbasistoalg(K, element)), 2));
  my(shape = ideal -> mathnf(matconcat([coordinates(column) | column <- Vec(idealhnf(K, ideal))])));

  /* The first ideal of each class, by its norm and then by its basis. */
  my(seen = Map(), classes = List(), norm = 0, by_norm = []);
  while(#classes < K.no,
    norm++;
    if(norm > #by_norm, by_norm = ideallist(K, 2 * norm));
    foreach(vecsort(by_norm[norm], ideal -> concat(Vec(shape(ideal)))~), ideal,
      my(class = bnfisprincipal(K, ideal, 0));
      if(!mapisdefined(seen, class), mapput(seen, class, 1); listput(classes, [ideal, class]))));

  my(parts = [matid(2)]);
  for(i = 1, #primes,
    my(above = idealprimedec(K, primes[i]), choices = List());
    forvec(e = vector(#above, k, [0, j - 1]),
      if(orders[i] < 0 || (sum(k = 1, #above, e[k] * above[k].f) - orders[i]) % j == 0,
        listput(choices, idealfactorback(K, above, e))));
    parts = [idealmul(K, part, choice) | part <- parts; choice <- Vec(choices)]);

  /* The unit is above 1, or generates the roots of unity. Its powers below `count` are all the units up to sign and j-th powers. */
  my(unit = if(D > 0, nfbasistoalg(K, K.fu[1]), nfbasistoalg(K, K.tu[2])), count = if(D > 0, j, K.tu[1] / 2));
  my(skew = element -> my(c = coordinates(element), large = abs(c[1]) + abs(c[2]) * sqrt(D));
    sign(c[1] * c[2]) * log(large^2 / abs(c[1]^2 - D * c[2]^2)));
  if(D > 0 && skew(unit) < 0, unit = 1 / unit);
  foreach(parts, A,
    my(class = bnfisprincipal(K, A, 0));
    foreach(classes, B,
      if(#[1 | k <- [1..#K.cyc], (class[k] - j * B[2][k]) % K.cyc[k]], next);
      my(generator = bnfisprincipal(K, idealdiv(K, A, idealpow(K, B[1], j)), 3)[2]);
      my(delta = nfbasistoalg(K, generator), basis = shape(B[1]) / 2);
      if(D > 0, delta /= unit^(floor(skew(delta) / skew(unit) + 1 / 1000 + j / 2)));
      my(beta = (basis[1, 1] + basis[2, 1] * root) * 'x + basis[1, 2] + basis[2, 2] * root);
      for(k = 0, count - 1,
        my(values = [Vecrev(lift(c), 2) | c <- Vec(delta * unit^k * beta^j)]);
        my(F = [value[2] | value <- values], G = [value[1] | value <- values]);
        listput(forms, sign([c | c <- F, c][1]) * [F, G]))));
  Set(forms)
