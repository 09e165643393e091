/* The curves of conductor N in Cremona's tables, as [1, rows], or [0, []] if the tables are not installed.
   A row is [class, number, LMFDB's class, LMFDB's number, coefficients]; classes count from 0 and numbers from 1.
   The LMFDB orders the classes by their Fourier coefficients, and the curves of a class by their coefficients. */
N ->
  if(iferr(ellsearch(11); 0, error, 1), return([0, []]));
  my(curves = iferr(ellsearch(N), error, [], errname(error) == "e_FILE"));
  my(names = [ellconvertname(curve[1]) | curve <- curves]);
  my(classes = #Set([name[2] | name <- names]), length = 50, series, sorted = []);
  /* Curves that are not isogenous have different series, so this ends. */
  until(#sorted >= classes,
    length *= 2;
    series = [ellan(ellinit(curve[2]), length) | curve <- curves];
    sorted = vecsort(series, lex, 8));
  [1, vector(#curves, i,
    my(earlier = [j | j <- [1..#curves], names[j][2] == names[i][2] && lex(curves[j][2], curves[i][2]) < 0]);
    [names[i][2], names[i][3], vecsearch(sorted, series[i], lex) - 1, #earlier + 1, curves[i][2]])]
