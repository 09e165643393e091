/* Task 0: the irreducible factors of the first polynomial over Q, each with its exponent.
   Task 1: the resultant of the two polynomials in the variable of this index, as the one entry, with exponent 1.
   A polynomial comes and goes as a list of terms [coefficient, exponents]. */
(task, polynomials, index) ->
  my(names = ['x, 'y, 'ellog2, 'ellog3, 'ellog4, 'ellog5, 'ellog6, 'ellog7, 'ellog8, 'ellog9,
              'ellog10, 'ellog11, 'ellog12, 'ellog13, 'ellog14, 'ellog15]);
  my(given = [vecsum([term[1] * factorback(names, term[2]) | term <- terms]) | terms <- polynomials]);
  my(rows = if(task, Mat([polresultant(given[1], given[2], names[index + 1]), 1]), factor(given[1])));
  vector(#rows~, row,
    my(terms = [[rows[row, 1], []]]);
    /* Peel off one variable at a time, until the coefficients are numbers. */
    foreach(names, name,
      my(peeled = List());
      foreach(terms, term,
        if(term[1] != 0,
          for(power = 0, poldegree(term[1], name),
            listput(peeled, [polcoef(term[1], power, name), concat(term[2], power)]))));
      terms = Vec(peeled));
    [[[simplify(term[1]), term[2]] | term <- terms, term[1] != 0], rows[row, 2]])
