\\ For irreducible forms that share their field and have a real root, the logarithms of what a witness needs.
\\ Returns [the field, those of the units as columns, one entry for each form]. An entry is [theta, D, m, those of a
\\ generator of D^m], for D = (1, theta). Logarithms are of the sizes at the places, less their mean.
\\
\\ They come from the relations of the class group, which is several times quicker than having PARI track the elements.
\\ Nothing here is trusted, so GRH is used freely.
(forms, precision_factor) ->
  my([g, first_root] = polredbest(Pol(forms[1], 'y), 1), nf = nfinit(g), n = poldegree(g));
  my(degrees = vectorv(nf.r1 + nf.r2, j, if(j > nf.r1, 2, 1)));
  my(balanced = sizes -> sizes - vectorv(#degrees, j, degrees~ * sizes / n));
  my(from_pari = column -> balanced(vectorv(#degrees, j, real(column[j]) / degrees[j])));
  my(thetas = vector(#forms, i, if(i == 1, first_root, nfroots(nf, Pol(forms[i]))[1])));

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
  my(entry = (K, units, theta) ->
    my([W, B] = K[1..2], D = idealhnf(nf, 1, theta), [mu, exponents] = smooth_element(K[5], theta, D));
    my(by_B = exponents[#W + 1..#exponents]);
    my(by_W = if(#W, matsolve(W, exponents[1..#W] - if(#by_B, B * by_B, 0 * W[, 1])), []~), m = denominator(by_W, 1));
    my(of_mu = balanced(log(abs(nfeltembed(nf, mu)))~), error_bits);
    my(generator = m * of_mu - from_pari(real(K[4]) * (m * concat(by_W, by_B))));
    [theta, D, m, generator - units * round(matsolve(units[^1, ], generator[^1]), &error_bits)]);

  \\ The elimination among the relations costs a few times the bits of the discriminant, and PARI does not say how many.
  localbitprec(precision_factor * (64 + 6 * exponent(nf.disc)));
  my(K = bnfinit(nf, 0), units = matconcat(apply(from_pari, Vec(K[3]))));
  [nf, units, [entry(K, units, theta) | theta <- thetas]]
