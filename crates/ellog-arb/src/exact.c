/* FLINT's polynomials and matrices, behind plain arrays of integers: their layouts differ between versions.
 * A polynomial runs from the constant term up, and a matrix row by row. Results go to initialised integers. */
#include <gmp.h>
#include <flint/flint.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

static void read_polynomial(fmpz_poly_t polynomial, const fmpz *coefficients, slong length) {
  fmpz_poly_init2(polynomial, length);
  for (slong i = 0; i < length; i++) fmpz_poly_set_coeff_fmpz(polynomial, i, coefficients + i);
}

static slong write_polynomial(fmpz *coefficients, const fmpz_poly_t polynomial) {
  for (slong i = 0; i < fmpz_poly_length(polynomial); i++) fmpz_poly_get_coeff_fmpz(coefficients + i, polynomial, i);
  return fmpz_poly_length(polynomial);
}

static void read_matrix(fmpz_mat_t matrix, const fmpz *entries, slong rows, slong columns) {
  fmpz_mat_init(matrix, rows, columns);
  for (slong i = 0; i < rows * columns; i++) fmpz_set(fmpz_mat_entry(matrix, i / columns, i % columns), entries + i);
}

static void write_matrix(fmpz *entries, fmpz_mat_t matrix) {
  slong columns = fmpz_mat_ncols(matrix);
  for (slong i = 0; i < fmpz_mat_nrows(matrix) * columns; i++)
    fmpz_set(entries + i, fmpz_mat_entry(matrix, i / columns, i % columns));
}

const char *ellog_flint_version(void) { return flint_version; }

/* Returns the length of the gcd, which is at most the greater of the two lengths. */
slong ellog_gcd(fmpz *gcd, const fmpz *first, slong first_length, const fmpz *second, slong second_length) {
  fmpz_poly_t f, g;
  read_polynomial(f, first, first_length);
  read_polynomial(g, second, second_length);
  fmpz_poly_gcd(f, f, g);
  slong length = write_polynomial(gcd, f);
  fmpz_poly_clear(f);
  fmpz_poly_clear(g);
  return length;
}

void ellog_resultant(fmpz *resultant, const fmpz *first, slong first_length, const fmpz *second, slong second_length) {
  fmpz_poly_t f, g;
  read_polynomial(f, first, first_length);
  read_polynomial(g, second, second_length);
  fmpz_poly_resultant(resultant, f, g);
  fmpz_poly_clear(f);
  fmpz_poly_clear(g);
}

/* Writes the common denominator of the least s and t over Q with s f + t g = 1, or 0 if there are none. */
void ellog_bezout_denominator(fmpz *denominator, const fmpz *first, slong first_length, const fmpz *second,
                              slong second_length) {
  fmpq_poly_t f, g, gcd, s, t;
  fmpq_poly_struct *all[] = {f, g, gcd, s, t};
  for (int i = 0; i < 5; i++) fmpq_poly_init(all[i]);
  for (slong i = 0; i < first_length; i++) fmpq_poly_set_coeff_fmpz(f, i, first + i);
  for (slong i = 0; i < second_length; i++) fmpq_poly_set_coeff_fmpz(g, i, second + i);
  fmpq_poly_xgcd(gcd, s, t, f, g);
  if (fmpq_poly_is_one(gcd)) fmpz_lcm(denominator, fmpq_poly_denref(s), fmpq_poly_denref(t));
  else fmpz_zero(denominator);
  for (int i = 0; i < 5; i++) fmpq_poly_clear(all[i]);
}

/* Writes the primes of n > 0, all proved, with their exponents, and returns their number, which is at most 15. */
slong ellog_factor_word(ulong *primes, int *exponents, ulong n) {
  n_factor_t found;
  n_factor_init(&found);
  n_factor(&found, n, 1);
  for (int i = 0; i < found.num; i++) {
    primes[i] = found.p[i];
    exponents[i] = found.exp[i];
  }
  return found.num;
}

/* Writes the factors one after another, in at most 2 * length integers, and returns their number. */
slong ellog_factor(fmpz *factors, slong *lengths, slong *exponents, const fmpz *coefficients, slong length,
                   int only_squarefree) {
  fmpz_poly_t f;
  fmpz_poly_factor_t found;
  read_polynomial(f, coefficients, length);
  fmpz_poly_factor_init(found);
  if (only_squarefree) fmpz_poly_factor_squarefree(found, f);
  else fmpz_poly_factor(found, f);
  slong count = found->num;
  for (slong i = 0; i < count; i++) {
    lengths[i] = write_polynomial(factors, found->p + i);
    exponents[i] = found->exp[i];
    factors += lengths[i];
  }
  fmpz_poly_factor_clear(found);
  fmpz_poly_clear(f);
  return count;
}

/* `ellog_roots_modulo` for a prime that fits a word, which is several times quicker. */
static slong roots_modulo_word(fmpz *roots, const fmpz *coefficients, slong length, ulong prime) {
  nmod_poly_t reduced;
  nmod_poly_factor_t found;
  nmod_poly_init(reduced, prime);
  nmod_poly_factor_init(found);
  for (slong i = 0; i < length; i++) nmod_poly_set_coeff_ui(reduced, i, fmpz_fdiv_ui(coefficients + i, prime));
  nmod_poly_roots(found, reduced, 0);
  slong count = found->num;
  for (slong i = 0; i < count; i++) fmpz_set_ui(roots + i, (prime - nmod_poly_get_coeff_ui(found->p + i, 0)) % prime);
  nmod_poly_factor_clear(found);
  nmod_poly_clear(reduced);
  return count;
}

/* Returns the number of distinct roots, which is below the length. The polynomial must not vanish modulo the prime. */
slong ellog_roots_modulo(fmpz *roots, const fmpz *coefficients, slong length, const fmpz *prime) {
  if (fmpz_abs_fits_ui(prime)) return roots_modulo_word(roots, coefficients, length, fmpz_get_ui(prime));
  fmpz_poly_t f;
  fmpz_mod_ctx_t field;
  fmpz_mod_poly_t reduced;
  fmpz_mod_poly_factor_t found;
  read_polynomial(f, coefficients, length);
  fmpz_mod_ctx_init(field, prime);
  fmpz_mod_poly_init(reduced, field);
  fmpz_mod_poly_factor_init(found, field);
  fmpz_mod_poly_set_fmpz_poly(reduced, f, field);
  fmpz_mod_poly_roots(found, reduced, 0, field);
  slong count = found->num;
  for (slong i = 0; i < count; i++) {
    fmpz_mod_poly_get_coeff_fmpz(roots + i, found->poly + i, 0, field);
    fmpz_mod_neg(roots + i, roots + i, field);
  }
  fmpz_mod_poly_factor_clear(found, field);
  fmpz_mod_poly_clear(reduced, field);
  fmpz_mod_ctx_clear(field);
  fmpz_poly_clear(f);
  return count;
}

/* Writes the square matrix that takes the independent rows to an LLL-reduced basis. */
void ellog_lll(fmpz *change, const fmpz *entries, slong rows, slong columns) {
  fmpz_mat_t basis, transformation;
  fmpz_lll_t parameters;
  read_matrix(basis, entries, rows, columns);
  fmpz_mat_init(transformation, rows, rows);
  fmpz_mat_one(transformation);
  fmpz_lll_context_init_default(parameters);
  /* The plain variant in doubles is the fastest by far, and nearly always succeeds. */
  if (fmpz_lll_d(basis, transformation, parameters) == -1) fmpz_lll(basis, transformation, parameters);
  write_matrix(change, transformation);
  fmpz_mat_clear(basis);
  fmpz_mat_clear(transformation);
}

void ellog_determinant(fmpz *determinant, const fmpz *entries, slong size) {
  fmpz_mat_t matrix;
  read_matrix(matrix, entries, size, size);
  fmpz_mat_det(determinant, matrix);
  fmpz_mat_clear(matrix);
}

/* Replaces the entries by their Hermite normal form. */
void ellog_hermite_form(fmpz *entries, slong rows, slong columns) {
  fmpz_mat_t matrix, form;
  read_matrix(matrix, entries, rows, columns);
  fmpz_mat_init(form, rows, columns);
  fmpz_mat_hnf_xgcd(form, matrix);
  write_matrix(entries, form);
  fmpz_mat_clear(matrix);
  fmpz_mat_clear(form);
}
