\\ For irreducible forms that share their field, the logarithms of what a witness needs.
\\ Returns [the field, those of the units as columns, one entry for each form, one for each prime ideal above S].
\\ An entry is [theta or the prime ideal, D, m, those of a generator of D^m], where D is (1, theta) or the prime ideal.
\\ Logarithms are of the sizes at the places, less their mean.
\\
\\ PARI tracks the elements, as products. For a large cubic or quartic field with no primes they come from the relations of
\\ the class group instead, which is several times quicker.
\\ Nothing here is trusted, so GRH is used freely.
\\ The origin is [] or [F, matrices], where the forms are multiples of F after those substitutions.
(forms, origin, S, precision_factor) ->
  my([g, first_root] = polredbest(Pol(if(#origin, origin[1], forms[1]), 'y), 1), nf = nfinit(g), n = poldegree(g));
  my(degrees = vectorv(nf.r1 + nf.r2, j, if(j > nf.r1, 2, 1)));
  my(balanced = logs -> logs - vectorv(#degrees, j, degrees~ * logs / n));
  my(from_pari = column -> balanced(vectorv(#degrees, j, real(column[j]) / degrees[j])));
  \\ The elimination among the relations costs a few times the bits of the discriminant, and PARI does not say how many.
  localbitprec(precision_factor * (64 + 6 * exponent(nf.disc)));
  my(images_to = bits -> localbitprec(bits); nfnewprec(nf)[5][1]);
  my(images = images_to(getlocalbitprec() + 2 * exponent(forms)));
  my(sizes = (element, bits) -> balanced(log(bitprecision(1. * abs(images * nfalgtobasis(nf, element)), bits))));
  my(moved = rows -> my([a, b] = rows[1], [c, d] = rows[2]); (d * first_root - b) / (a - c * first_root));
  my(thetas = if(#origin, apply(moved, origin[2]), vector(#forms, i, if(i == 1, first_root, nfroots(nf, Pol(forms[i]))[1]))));

  \\ An element mu of D for which mu/D is a product of primes of the base, and the exponents in that product.
  \\ X - Y*theta leaves only the norm F(X, Y), so those come first. Then come short elements of multiples of D.
  my(smooth_element = (base, theta, D) ->
    my(primorial = vecprod(Set([P.p | P <- base])), norm_of_D = idealnorm(nf, D), mu);
    for(trial = 0, 10^6,
      mu = if(trial == 0, 1, trial < 300, random([-1, 1] * sqrtint(trial)) - (1 + random(sqrtint(trial))) * theta,
        idealmin(nf, idealfactorback(nf, concat([D], vector(3, i, base[1 + random(#base)])))));
      my(size = abs(nfeltnorm(nf, mu)) / norm_of_D);
      if(Mod(primorial, size)^(1 + exponent(size)) == 0,
        my(exponents = [if(size % P.p, 0, nfeltval(nf, mu, P) - idealval(nf, D, P)) | P <- base]);
        if(prod(j = 1, #base, base[j].p^(base[j].f * exponents[j])) == size, return([mu, exponents~]))));
    error("no element of an ideal factors over the base"));

  \\ The relations among the primes of the base K[5] are the columns of [W, B; 0, 1], and K[4] holds their logarithms.
  my(by_relations = (K, theta, D) ->
    my([W, B] = K[1..2], [mu, exponents] = smooth_element(K[5], theta, D));
    my(by_B = exponents[#W + 1..#exponents]);
    my(by_W = if(#W, matsolve(W, exponents[1..#W] - if(#by_B, B * by_B, 0 * W[, 1])), []~), m = denominator(by_W, 1));
    [m, m * sizes(mu, 64 + exponent(m)) - from_pari(real(K[4]) * (m * concat(by_W, by_B)))]);

  my(of_product = product -> sum(i = 1, #product~, product[i, 2] * sizes(product[i, 1], 64 + max(0, exponent(product[i, 2]))), 0 * degrees));
  my(by_tracking = (K, theta, D) ->
    my([class, product] = bnfisprincipal(K, D, 4), m = lcm(concat(1, [K.cyc[i] / gcd(K.cyc[i], class[i]) | i <- [1..#class]])));
    if(m == 1, return([1, of_product(product)]));
    my([reduced, removed] = idealpow(nf, [D, factor(1)], m, 1));
    [m, of_product(removed) + of_product(bnfisprincipal(K, reduced, 4)[2])]);

  my(is_small_form = form -> exponent(poldisc(Pol(form))) < 2 * exponent(nf.disc));
  my(uses_relations = !#S && n <= 4 && exponent(nf.disc) > 24 && is_small_form(forms[1]));
  my(K = bnfinit(nf, !uses_relations), units = matconcat(apply(from_pari, Vec(K[3]))));
  my(entry = (label, D) ->
    my([m, generator] = if(uses_relations, by_relations, by_tracking)(K, label, D), error_bits);
    if(#K[3], generator -= units * round(matsolve(units[^1, ], generator[^1]), &error_bits));
    [label, D, m, generator]);
  [nf, units, [entry(theta, idealhnf(nf, 1, theta)) | theta <- thetas],
   [entry(P, idealhnf(nf, P)) | p <- S; P <- idealprimedec(nf, p)]]
