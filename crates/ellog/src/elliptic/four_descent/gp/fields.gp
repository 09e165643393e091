\\ The fields of a quartic g that has no rational root, with their S-units.
\\ Returns [g, fields, a root of g in each, S, S-units, exponents of -1 and of each prime of S in them].
\\ An S-unit has an entry for each field. Exponents are modulo 2, as the bits of an integer.
(coefficients) ->
  my(g = Pol(coefficients), reduced = [polredbest(subst(f, 'x, 'y), 1) | f <- factor(g)[, 1]~]);
  my(fields = [bnfinit(r[1], 1) | r <- reduced], thetas = [r[2] | r <- reduced]);
  my(S = factor(abs(2 * pollead(g) * poldisc(g)))[, 1]~);
  my(above = (K, list) -> concat([idealprimedec(K, p) | p <- list]));
  \\ S is enlarged until the primes above it generate each class group modulo squares.
  foreach(fields, K,
    my(even_count = #[n | n <- K.cyc, n % 2 == 0], p = 2);
    my(classes = list -> matconcat([bnfisprincipal(K, P, 0)[1..even_count] | P <- above(K, list)]) * Mod(1, 2));
    my(spanned = if(even_count, classes(S), Mat()));
    while(matrank(spanned) < even_count,
      p = nextprime(p + 1);
      my(larger = concat(spanned, classes([p])));
      if(matrank(larger) > matrank(spanned), spanned = larger; S = setunion(S, [p]))));
  my(groups = [bnfunits(K, above(K, S)) | K <- fields]);
  my(expand = (K, u) -> nfbasistoalg(K, if(type(u) == "t_MAT", nffactorback(K, u[, 1], u[, 2] % 2), u)));
  my(in_field = (i, u) -> vector(#fields, j, if(j == i, expand(fields[i], u), Mod(1, fields[j].pol))));
  my(units = concat(vector(#fields, i, [in_field(i, u) | u <- groups[i][1]])));
  my(exponents = n -> concat(vector(#fields, i, lift(bnfisunit(fields[i], n, groups[i]))~)) % 2);
  \\ Each later call copies these data, so the class groups are left out.
  [g, [K.nf | K <- fields], thetas, S, units, [fromdigits(Vecrev(exponents(n)), 2) | n <- concat([-1], S)]]
