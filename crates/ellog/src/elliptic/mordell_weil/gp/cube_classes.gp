\\ For K = Q(sqrt(k)): [S, basis], where S is a list of primes, and the pairs [s, t] of the basis
\\ stand for elements s + t*sqrt(k) that span the S-units of cube norm modulo cubes.
\\
\\ An ideal that divides y + sqrt(k) and y - sqrt(k) divides 2*sqrt(k), so the descent map is unramified
\\ outside 6k. S holds those primes and generators of the certified class group, so it lands in the S-units.
(k) ->
  my(root, S = factor(abs(6 * k))[, 1]~);
  \\ For k = root^2 the algebra is Q x Q, and the classes are the pairs (p, p^2), here times a cube.
  if(issquare(k, &root), return([S, [4 * root^2 * [root * (p + p^2), p - p^2] | p <- S]]));
  my(K = bnfinit('y^2 - k, 1));
  if(bnfcertify(K) != 1, error("a class group was not certified"));
  S = Set(concat(S, factor(vecprod([ideal[1, 1] | ideal <- K.gen]))[, 1]~));
  my(U = bnfunits(K, concat([idealprimedec(K, p) | p <- S])));
  my(expand = u -> if(type(u) == "t_MAT", nffactorback(K, u[, 1], u[, 2] % 3), u));
  my(units = [nfbasistoalg(K, expand(u)) | u <- U[1]]);
  \\ The classes of cube norm are spanned by the u*N(u). The columns of M are their exponents.
  my(norms = [vecprod([p^(valuation(norm(u), p) % 3) | p <- S]) | u <- units]);
  my(M = matid(#units) + Mat([lift(bnfisunit(K, n, U)) | n <- norms]));
  \\ The last exponent is that of a root of unity, which is a cube unless there are six.
  M[#units, ] *= (K.tu[1] == 6);
  my(independent = Vec(matindexrank(M * Mod(1, 3))[2]));
  my(pairs = [Vecrev(lift(units[i] * norms[i]), 2) | i <- independent]);
  [S, [pair * denominator(pair)^3 | pair <- pairs]]
