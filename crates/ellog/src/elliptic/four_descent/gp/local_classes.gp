\\ Classes modulo squares at the places above p, or at the real ones for p = 0, as the bits of integers.
\\ Returns [those of x - theta for the samples x, of the S-units, of generators of Q_p^*, d]. The classes of the
\\ local points fill a coset of dimension d beyond those of Q_p^*. Without `with_units`, only the first is computed.
(data, p, samples, with_units) ->
  my([g, fields, thetas, S, units] = data[1..5]);
  \\ At 2, a unit is a square if it is one modulo 4P.
  my(residues = (K, P) -> if(p > 2, nfmodprinit(K, P), idealstar(K, idealpow(K, P, 1 + 2 * P.e))));
  my(places = [if(p, [[P, residues(K, P)] | P <- idealprimedec(K, p)], []) | K <- fields]);
  my(finite_bits = (K, place, a) ->
    my(unit, order = nfeltval(K, a * denominator(a)^2, place[1], &unit));
    if(p > 2, [order % 2, !issquare(nfmodpr(K, unit, place[2]))],
      my(logarithm = ideallog(K, unit, place[2]), orders = place[2].cyc);
      concat([order % 2], [logarithm[i] % 2 | i <- [1..#orders], orders[i] % 2 == 0])));
  my(real_bits = (K, a) -> if(K.r1, [s < 0 | s <- nfeltsign(K, a)], []));
  my(bits = (i, a) -> if(p, concat([finite_bits(fields[i], place, nfalgtobasis(fields[i], a)) | place <- places[i]]), real_bits(fields[i], a)));
  my(class = entries -> fromdigits(concat(vector(#fields, i, bits(i, entries[i]))), 2));
  my(of_samples = [class([s - theta | theta <- thetas]) | s <- samples]);
  if(!with_units, return([of_samples, [], [], 0]));
  my(nonresidue = 2, dimension = 0);
  if(p > 2, while(kronecker(nonresidue, p) != -1, nonresidue++));
  my(rational = if(!p, [-1], p == 2, [-1, 2, 5], [p, nonresidue]));
  if(p,
    my([a, b, c, d, e] = Vec(g), resolvent = Pol([1, c, b * d - 4 * a * e, a * d^2 + b^2 * e - 4 * a * c * e]));
    my(has_root = vecsum([#[place | place <- list, place[1].e * place[1].f == 1] | list <- places]) > 0);
    dimension = logint(1 + #polrootspadic(resolvent, p, 2 + valuation(poldisc(resolvent), p)), 2) + (p == 2) - !has_root);
  [of_samples, apply(class, units), [class(vector(#fields, i, n)) | n <- rational], dimension]
