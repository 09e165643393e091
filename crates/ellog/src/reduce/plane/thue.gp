/* The integer solutions [p, q] of F(p, q) = d for each d of `values`, where F(x, 1) has these coefficients, from the
   constant term up. The flag 1 of thueinit proves the result without GRH. */
(coefficients, values) ->
  my(prepared = thueinit(Polrev(coefficients), 1));
  concat([thue(prepared, value) | value <- values])
