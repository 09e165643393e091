/* [1, the pairs [prime, exponent] of n > 0], or [0, []] if what is left after trial division and taking roots is a
   composite of more than `digits` digits, or a prime too long to prove. */
(n, digits) ->
  my(parts = factor(n, 2^16)[, 1]);
  foreach(parts, part,
    my(root = part);
    ispower(part, , &root);
    if(root > 10^digits && (root > 10^(5 * digits) || !ispseudoprime(root)), return([0, []])));
  my(factors = factor(n));
  [1, vector(#factors~, i, factors[i, ])]
