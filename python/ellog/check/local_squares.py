"""Whether a polynomial of degree at most 4 takes a square value over ℤₚ."""

from collections.abc import Sequence

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly

from .balls import real_roots
from .plane import valuation

# From here on, by Weil's bound, a quartic modulo p takes a nonzero square unless it is a nonsquare times a square.
WEIL_PRIME = 33


def takes_unit_square(polynomial: fmpz_poly, prime: int) -> bool:
    """Whether a polynomial of degree at most 4 has a value on ℤₚ that is the square of a unit."""
    if prime == 2:
        return any(polynomial(t) % 8 == 1 for t in range(8))
    if prime < WEIL_PRIME:
        return any(polynomial(t).jacobi(prime) == 1 for t in range(prime))
    if polynomial.content() % prime == 0:
        return False
    leading, factors = fmpz_mod_poly_ctx(prime)(polynomial).factor()
    return fmpz(int(leading)).jacobi(prime) == 1 or any(power % 2 == 1 for _, power in factors)


def roots_modulo(polynomial: fmpz_poly, prime: int) -> list[int]:
    return [int(root) for root, _ in fmpz_mod_poly_ctx(prime)(polynomial).roots()]


def takes_square(polynomial: fmpz_poly, prime: int) -> bool:
    """On ℤₚ, for a polynomial with no repeated root. Away from the roots of its primitive part modulo p, its order is
    that of its content. Close to a root in ℤₚ it becomes linear, and takes a square, so the recursion ends."""
    order = valuation(polynomial.content(), prime)
    primitive = polynomial // prime**order
    if order % 2 == 0 and takes_unit_square(primitive, prime):
        return True
    reduced = primitive * prime ** (order % 2)
    return any(takes_square(reduced(fmpz_poly([root, prime])), prime) for root in roots_modulo(primitive, prime))


def is_locally_soluble(quartic: fmpz_poly, primes: Sequence[int]) -> bool:
    """Over ℝ, and over ℚₚ for these primes. The quartic has degree 4."""
    if quartic[4] < 0 and not real_roots(quartic):
        return False
    reverse = fmpz_poly(quartic.coeffs()[::-1])
    return all(takes_square(quartic, p) or takes_square(reverse, p) for p in primes)
