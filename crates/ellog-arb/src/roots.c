/* The roots of an integer polynomial with large coefficients.
 *
 * Close roots are parted by about one bit an iteration. Arb's own driver doubles its precision every few dozen
 * iterations, so on roots that share a thousand bits it does not end. Here the iterations grow with the precision, and
 * start around the mean of the roots. Arb proves the enclosures, as it does there. */
#if __has_include(<flint/acb_poly.h>)
#include <flint/acb_poly.h>
#else
#include <acb_poly.h>
#endif
#include <flint/fmpz_poly.h>

/* Points about the mean of the roots, as far out as the roots may be. */
static void first_guesses(acb_ptr roots, const acb_poly_t polynomial, slong precision) {
  slong degree = acb_poly_degree(polynomial);
  acb_t mean, offset, turn;
  acb_poly_t centred;
  mag_t radius;
  acb_init(mean), acb_init(offset), acb_init(turn), acb_poly_init(centred), mag_init(radius);
  acb_div(mean, polynomial->coeffs + degree - 1, polynomial->coeffs + degree, precision);
  acb_div_si(mean, mean, -degree, precision);
  acb_get_mid(mean, mean);
  acb_poly_taylor_shift(centred, polynomial, mean, precision);
  acb_poly_root_bound_fujiwara(radius, centred);
  arf_set_mag(arb_midref(acb_realref(offset)), radius);
  /* This is neither real nor a root of unity, so the points share no symmetry with the roots. */
  acb_set_d_d(turn, 0.4, 0.9);
  for (slong i = 0; i < degree; i++) {
    acb_mul(offset, offset, turn, precision);
    acb_add(roots + i, mean, offset, precision);
  }
  acb_clear(mean), acb_clear(offset), acb_clear(turn), acb_poly_clear(centred), mag_clear(radius);
}

static int are_accurate(acb_srcptr roots, slong count, slong bits) {
  for (slong i = 0; i < count; i++)
    if (acb_rel_accuracy_bits(roots + i) < bits) return 0;
  return 1;
}

/* Writes disjoint balls around the roots, in no order. Exactly the real ones get the imaginary part 0.
 * The polynomial must not be constant, and must have no repeated root and not the root 0. */
void ellog_close_roots(acb_ptr roots, const fmpz_poly_t exact, slong accuracy) {
  slong degree = fmpz_poly_degree(exact), precision = 64 + 2 * FLINT_ABS(fmpz_poly_max_bits(exact));
  acb_poly_t polynomial;
  acb_poly_init(polynomial);
  acb_poly_set_fmpz_poly(polynomial, exact, precision);
  first_guesses(roots, polynomial, precision);
  for (;; precision *= 2) {
    slong isolated = acb_poly_find_roots(roots, polynomial, roots, precision, precision);
    if (isolated == degree && are_accurate(roots, degree, accuracy) &&
        acb_poly_validate_real_roots(roots, polynomial, precision))
      break;
    for (slong i = 0; i < degree; i++)
      if (!arf_is_finite(arb_midref(acb_realref(roots + i)))) first_guesses(roots, polynomial, 2 * precision);
  }
  for (slong i = 0; i < degree; i++)
    if (arb_contains_zero(acb_imagref(roots + i))) arb_zero(acb_imagref(roots + i));
  acb_poly_clear(polynomial);
}
