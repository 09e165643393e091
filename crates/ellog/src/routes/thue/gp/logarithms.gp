\\ For irreducible forms that share their field, the logarithms of what a witness needs.
\\ Returns [the field, those of the units as columns, one entry for each form, one for each prime ideal above S].
\\ An entry is [theta or the prime ideal, D, m, those of a generator of D^m], where D is (1, theta) or the prime ideal.
\\ Logarithms are of the sizes at the places, less their mean.
\\
\\ They come from the relations of the class group, which is several times quicker than having PARI track the elements.
\\ Nothing here is trusted, so GRH is used freely.
(forms, S, precision_factor) ->
  my([g, first_root] = polredbest(Pol(forms[1], 'y), 1), nf = nfinit(g), n = poldegree(g));
  my(degrees = vectorv(nf.r1 + nf.r2, j, if(j > nf.r1, 2, 1)));
  my(balanced = sizes -> sizes - vectorv(#degrees, j, degrees~ * sizes / n));
  my(from_pari = column -> balanced(vectorv(#degrees, j, real(column[j]) / degrees[j])));
  my(thetas = vector(#forms, i, if(i == 1, first_root, nfroots(nf, Pol(forms[i]))[1])));

  \\ An element mu of D for which mu/D is a product of primes of the base, and the exponents in that product.
  \\ D is (first, theta). X - Y*theta leaves only the norm F(X, Y), so in a low degree such elements come first.
  \\ Then come short elements of multiples of D.
  my(smooth_element = (base, first, theta, D) ->
    my(plain_trials = if(n > 4 || first > 1, 10, 300));
    my(primorial = vecprod(Set([P.p | P <- base])), norm_of_D = idealnorm(nf, D), mu);
    for(trial = 0, 10^6,
      mu = if(trial == 0, first, trial < plain_trials, first * random([-1, 1] * sqrtint(trial)) - (1 + random(sqrtint(trial))) * theta,
        idealmin(nf, idealfactorback(nf, concat([D], vector(3, i, base[1 + random(#base)])))));
      if(mu == 0, next);
      my(size = abs(nfeltnorm(nf, mu)) / norm_of_D);
      if(Mod(primorial, size)^(1 + exponent(size)) == 0,
        my(exponents = [if(size % P.p, 0, nfeltval(nf, mu, P) - idealval(nf, D, P)) | P <- base]);
        if(prod(j = 1, #base, base[j].p^(base[j].f * exponents[j])) == size, return([mu, exponents~]))));
    error("no element of an ideal factors over the base"));

  \\ The relations among the primes of the base K[5] are the columns of [W, B; 0, 1], and K[4] holds their logarithms.
  my(entry = (K, units, label, first, theta) ->
    my([W, B] = K[1..2], D = idealhnf(nf, first, theta), [mu, exponents] = smooth_element(K[5], first, theta, D));
    my(by_B = exponents[#W + 1..#exponents]);
    my(by_W = if(#W, matsolve(W, exponents[1..#W] - if(#by_B, B * by_B, 0 * W[, 1])), []~), m = denominator(by_W, 1));
    my(of_mu = balanced(log(abs(nfeltembed(nf, mu)))~), error_bits);
    my(generator = m * of_mu - from_pari(real(K[4]) * (m * concat(by_W, by_B))));
    if(#units, generator -= units * round(matsolve(units[^1, ], generator[^1]), &error_bits));
    [label, D, m, generator]);

  \\ The elimination among the relations costs a few times the bits of the discriminant, and PARI does not say how many.
  localbitprec(precision_factor * (64 + 6 * exponent(nf.disc)));
  my(K = bnfinit(nf, 0), units = matconcat(apply(from_pari, Vec(K[3]))));
  my(above = [P | p <- S; P <- idealprimedec(nf, p)]);
  [nf, units, [entry(K, units, theta, 1, theta) | theta <- thetas],
   [entry(K, units, P, P.p, nfbasistoalg(nf, P.gen[2])) | P <- above]]
