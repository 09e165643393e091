\\ The two quadrics of the covering whose delta is the product of the S-units with these exponents, as rows of integers.
\\
\\ delta*xi^2 is linear in theta when the traces of xi^2*delta/g'(theta) and of theta times that vanish.
\\ xi runs over an ideal on which these two forms are nearly unimodular.
(data, exponents) ->
  my([g, fields, thetas, S, units] = data[1..5]);
  my(blocks = vector(#fields, i,
    my(K = fields[i], theta = thetas[i]);
    my(delta = vecprod([units[j][i] | j <- [1..#units], exponents[j]]) / subst(g', 'x, theta));
    my(ideal = idealmul(K, idealmul(K, delta, K.diff), idealadd(K, 1, theta)), root);
    foreach(S, p, foreach(idealprimedec(K, p), P, if(idealval(K, ideal, P) % 2, ideal = idealdiv(K, ideal, P))));
    if(!idealispower(K, ideal, 2, &root), error("an ideal of the 4-descent is no square"));
    my(basis = [nfbasistoalg(K, column) | column <- Vec(idealinv(K, root))]);
    [matrix(#basis, #basis, j, k, trace(weight * basis[j] * basis[k])) | weight <- [delta, delta * theta]]));
  vector(2, number,
    my(M = matconcat(matdiagonal([block[number] | block <- blocks])));
    [row~ | row <- Vec(2 * M / content(M))])
