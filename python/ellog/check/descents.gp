\\ The descents that rank.py and selmer.py ask gp for.

\\ Minimal models, in the order of `ellisomat`.
isogenous_curves(coefficients) = [ellminimalmodel(ellinit(c))[1..5] | c <- ellisomat(ellinit(coefficients), 0, 1)[1]];

\\ PARI orders the real roots in floating point, and they can be as close as 1/|c4| or 1/|c6|.
descent_bits(coefficients) = my(curve = ellinit(coefficients)); 256 + 4 * exponent(abs(curve.c4) + abs(curve.c6));

\\ Whether the descent is free of GRH. With a point of order 2 it is. Otherwise its class group is certified, if the
\\ discriminant of the cubic field is at most the limit.
is_certified(curve, descent, limit) =
{
  elltors(curve)[1] % 2 == 0 || (abs(descent[3][1].disc) <= limit && bnfcertify(descent[3][1]) == 1);
}

\\ Integer quartics for a basis of the Selmer group.
selmer_basis(descent) = [Vec(cover[1] * denominator(content(cover[1]))^2, -5) | cover <- ell2cover(descent)];

selmer_group(coefficients, limit) =
{
  localbitprec(descent_bits(coefficients));
  my(curve = ellinit(coefficients), descent = ellrankinit(curve));
  [is_certified(curve, descent, limit), selmer_basis(descent)];
}

\\ The bound on the rank. The basis is given only if it must be freed of GRH; a negative limit allows GRH.
two_descent(coefficients, limit) =
{
  localbitprec(descent_bits(coefficients));
  my(curve = ellinit(coefficients), descent = ellrankinit(curve), certified = is_certified(curve, descent, limit));
  [ellrank(descent)[2], certified, if (certified || limit < 0, [], selmer_basis(descent))];
}

\\ The descent by 3-isogeny on y^2 = x^3 + k maps a point to y + sqrt(k), in A*/A*^3 for the algebra A = Q[t]/(t^2 - k).
\\ The image lies in the part H of cube norm. If k is a square, we take H = Q*/Q*^3, by one of the two factors of A.
\\ A side is the field Q(sqrt(k)), with sqrt(k) and k.
descent_side(k) =
{
  my(d = core(k), field = bnfinit(if (d == 1, 'y, 'y^2 - d), 1));
  if (bnfcertify(field) != 1, error("the class group is wrong"));
  [field, sqrtint(k / d) * if (d == 1, 1, Mod('y, field.pol)), k];
}

\\ The data for `cube_class` at the primes above p. A unit that is 1 modulo 3^2 is a cube.
completions(side, p) =
{
  my(field = side[1]);
  [[P, idealstar(field, idealpow(field, P, if (p == 3, 2 * P.e, 1)))] | P <- idealprimedec(field, p)];
}

\\ The class of an element modulo the cubes of these completions, as a column over F_3.
cube_class(side, places, element) =
{
  my(field = side[1], class = []~, unit);
  element = nfalgtobasis(field, element);
  foreach(places, place,
    my(order = nfeltval(field, element * denominator(element)^3, place[1], &unit), group = place[2]);
    my(logarithm = ideallog(field, unit, group));
    class = concat([class, [order]~, [logarithm[i] | i <- [1..#logarithm], group.cyc[i] % 3 == 0]~]));
  class * Mod(1, 3);
}

\\ The same for a product of powers, as `bnfunits` gives it.
product_class(side, places, powers) =
{
  Mat([cube_class(side, places, base) | base <- powers[, 1]~]) * powers[, 2];
}

\\ The class of one point over Q_p near a random x. The digits of y are far more than the class depends on.
local_point_class(side, places, p) =
{
  my(k = side[3], depth = valuation(k, p) + 4, x, y);
  until (x != 0 && x^3 + k != 0 && issquare(x^3 + k + O(p^(30 * depth)), &y),
    x = random(p^depth) * p^(random(depth + 2) - 2));
  cube_class(side, places, truncate(y) + side[2]);
}

\\ The images of the points over Q_p on both curves. By Tate's duality their dimensions add up to that of H over Q_p,
\\ which is [k is a square] + [-3k is a square] + [p = 3]. So when they do, both images are whole.
local_images(sides, places, p) =
{
  my(k = sides[1][3], dimension = (p == 3) + sum(i = 1, 2, issquare(sides[i][3] + O(p^(valuation(k, p) + 8)))));
  my(images = [Mat(cube_class(sides[i], places[i], 1)) | i <- [1, 2]]);
  for (attempt = 1, 10^5,
    my(found = matrank(images[1]) + matrank(images[2]), i = 1 + attempt % 2);
    if (found > dimension, error("the local images are too large"));
    if (found == dimension, return(images));
    my(wider = concat(images[i], local_point_class(sides[i], places[i], p)));
    if (matrank(wider) > matrank(images[i]), images[i] = wider));
  error("the local images were not found");
}

\\ A basis of the elements of the field, modulo cubes, whose valuations outside the primes are multiples of 3.
\\ They are the S-units once S generates the class group.
units_outside(side, primes) =
{
  my(field = side[1]);
  my(units = bnfunits(field, concat([idealprimedec(field, p) | p <- primes]))[1]);
  units = [if (type(unit) == "t_MAT", unit, Mat([unit, 1])) | unit <- units];
  \\ The last one is a root of unity, and -1 is a cube.
  if (field.tu[1] % 3, units[^-1], units);
}

\\ 3^rank = |image| * |image on the other curve|, over 3 if k or -3k is a square (Cohen, Number Theory I, 8.2.8).
three_descent(k) =
{
  my(sides = [descent_side(k), descent_side(-27 * k)], conditions = [[], []]);
  my(norms = prod(i = 1, 2, vecprod([idealnorm(sides[i][1], ideal) | ideal <- sides[i][1].gen])));
  my(primes = factor(abs(6 * k * norms))[, 1]~, units = [units_outside(side, primes) | side <- sides]);
  foreach(primes, p,
    my(places = [completions(side, p) | side <- sides], images = local_images(sides, places, p));
    for (i = 1, 2,
      my(classes = Mat([product_class(sides[i], places[i], unit) | unit <- units[i]]), tests = matker(images[i]~)~);
      for (row = 1, #tests~, conditions[i] = concat(conditions[i], [tests[row, ] * classes]))));
  sum(i = 1, 2, #units[i] - matrank(matconcat(conditions[i]~))) - issquare(k) - issquare(-3 * k);
}
