\\ The 2-descent on the data of prepare.gp. Known points of E spare it a search.
\\ Returns [F, x of the map to F as a fraction, upper bound, rank of the Cassels pairing, points of E, root number, fields].
\\ Each field that the descent used is given as [degree, discriminant, whether its class group was used].
(prepared, known) ->
  my([data, bits, F, there, back, abscissa] = prepared);
  localbitprec(bits);
  my([lower, upper, pairing_rank, points] = ellrank(data, 0, apply(there, known)));
  \\ The layout of the data is not documented. If it is not the expected one, no field is reported.
  my(fields = iferr([[poldegree(K.pol), K.disc, #K == 10] | K <- data[3]], error_raised, []));
  [F[1..5], [Vecrev(numerator(abscissa)), Vecrev(denominator(abscissa))],
   upper, pairing_rank, apply(back, points), ellrootno(F), fields]
