/* FLINT's polynomials in several variables. One comes as its coefficients and, term after term, the exponents of its
 * variables. A result's size is not known beforehand, so it goes term by term to a function of the caller. */
#include <gmp.h>
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>

typedef struct {
  const fmpz *coefficients;
  const ulong *exponents;
  slong length;
} terms;

/* Takes one term of the polynomial with this index among the results, which comes with this multiplicity. */
typedef void receiver(void *results, slong index, ulong multiplicity, const fmpz *coefficient, const ulong *exponents);

static void read_terms(fmpz_mpoly_t polynomial, const terms *given, const fmpz_mpoly_ctx_t ring) {
  fmpz_mpoly_init(polynomial, ring);
  for (slong i = 0; i < given->length; i++) {
    const ulong *exponents = given->exponents + i * fmpz_mpoly_ctx_nvars(ring);
    fmpz_mpoly_push_term_fmpz_ui(polynomial, given->coefficients + i, exponents, ring);
  }
  fmpz_mpoly_sort_terms(polynomial, ring);
  fmpz_mpoly_combine_like_terms(polynomial, ring);
}

static void send_terms(receiver *receive, void *results, slong index, ulong multiplicity,
                       const fmpz_mpoly_t polynomial, const fmpz_mpoly_ctx_t ring) {
  ulong exponents[fmpz_mpoly_ctx_nvars(ring)];
  for (slong i = 0; i < fmpz_mpoly_length(polynomial, ring); i++) {
    fmpz_mpoly_get_term_exp_ui(exponents, polynomial, i, ring);
    receive(results, index, multiplicity, polynomial->coeffs + i, exponents);
  }
}

/* Returns whether the division is exact. The divisor must not be zero. */
int ellog_sparse_quotient(receiver *receive, void *results, slong variables, const terms *dividend,
                          const terms *divisor) {
  fmpz_mpoly_ctx_t ring;
  fmpz_mpoly_t f, g, quotient;
  /* In this order no term of a trial quotient has a higher degree than the dividend. */
  fmpz_mpoly_ctx_init(ring, variables, ORD_DEGLEX);
  read_terms(f, dividend, ring);
  read_terms(g, divisor, ring);
  fmpz_mpoly_init(quotient, ring);
  int is_exact = fmpz_mpoly_divides(quotient, f, g, ring);
  if (is_exact) send_terms(receive, results, 0, 1, quotient, ring);
  fmpz_mpoly_clear(quotient, ring);
  fmpz_mpoly_clear(g, ring);
  fmpz_mpoly_clear(f, ring);
  fmpz_mpoly_ctx_clear(ring);
  return is_exact;
}

/* Returns whether FLINT succeeded. */
int ellog_sparse_factors(receiver *receive, void *results, slong variables, const terms *polynomial) {
  fmpz_mpoly_ctx_t ring;
  fmpz_mpoly_t f;
  fmpz_mpoly_factor_t found;
  fmpz_mpoly_ctx_init(ring, variables, ORD_LEX);
  read_terms(f, polynomial, ring);
  fmpz_mpoly_factor_init(found, ring);
  int is_done = fmpz_mpoly_factor(found, f, ring);
  for (slong i = 0; is_done && i < found->num; i++)
    send_terms(receive, results, i, fmpz_get_ui(found->exp + i), found->poly + i, ring);
  fmpz_mpoly_factor_clear(found, ring);
  fmpz_mpoly_clear(f, ring);
  fmpz_mpoly_ctx_clear(ring);
  return is_done;
}
