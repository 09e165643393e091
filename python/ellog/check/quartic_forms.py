"""From a 2-covering x = N/D to the Thue equations of its integral points.

Let (X, Y) be coprime, with D a square and x an integer. Fix a prime, and divide N and D by their joint content. If D is
now a unit at (X, Y), it is the square of one, and an even power of p was removed. Otherwise p divides N too, so the
vector lies in the sublattice above a common zero, and we go on there. In the end D has no prime left, and is 1.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from flint import fmpq_mpoly, fmpz_mat, fmpz_poly

from .forms import ThueEquation, changed, coefficients_of, dehomogenised
from .local_squares import WEIL_PRIME, roots_modulo, takes_unit_square
from .plane import valuation
from .quartics import Quartic


def may_be_unit_square(form: fmpq_mpoly, prime: int) -> bool:
    """At a large prime, docs/thue-route.md asks only for a unit."""
    coefficients = coefficients_of(form)
    if prime >= WEIL_PRIME:
        return any(c % prime != 0 for c in coefficients)
    return any(takes_unit_square(fmpz_poly(list(order)), prime) for order in (coefficients, coefficients[::-1]))


def lattices_at(quartic: Quartic, prime: int, basis: fmpz_mat) -> Iterator[tuple[fmpz_mat, int]]:
    """The kept lattices within this one, with a column for each vector, and the power of p that each removes."""
    change = [[int(entry) for entry in row] for row in basis.tolist()]
    forms = [changed(form, change) for form in (quartic.numerator, quartic.denominator)]
    removed = min(valuation(c.p, prime) for form in forms for c in form.coeffs())
    numerator, denominator = (form / prime**removed for form in forms)
    if removed % 2 == 0 and may_be_unit_square(denominator, prime):
        yield basis, prime**removed

    unit = numerator if any(c.p % prime != 0 for c in numerator.coeffs()) else denominator
    for x, y in [(1, 0), *((root, 1) for root in roots_modulo(dehomogenised(unit), prime))]:
        is_zero = numerator(x, y).p % prime == 0 and denominator(x, y).p % prime == 0
        is_primitive = any(entry % prime != 0 for entry in (basis * fmpz_mat([[x], [y]])).entries())
        if is_zero and is_primitive:
            yield from lattices_at(quartic, prime, basis * fmpz_mat([[x, prime * y], [y, prime * (1 - y)]]))


def hermite_intersection(bases: Sequence[fmpz_mat]) -> list[list[int]]:
    """Of lattices with coprime indices nᵢ and product n, it is the sum of their multiples by n/nᵢ."""
    indices = [abs(int(basis.det())) for basis in bases]
    multiples = (basis * (prod(indices) // index) for basis, index in zip(bases, indices, strict=True))
    hermite = fmpz_mat([[y, x] for multiple in multiples for x, y in multiple.transpose().tolist()]).hnf()
    return [[int(hermite[1, 1]), int(hermite[0, 1])], [0, int(hermite[0, 0])]]


def covering_equations(quartic: Quartic, primes: Sequence[int]) -> Iterator[ThueEquation]:
    """The primes must include those of the resultant of N and D, but for those of S."""
    for choice in product(*(lattices_at(quartic, prime, fmpz_mat([[1, 0], [0, 1]])) for prime in primes)):
        change = hermite_intersection([fmpz_mat([[1, 0], [0, 1]]), *(basis for basis, _ in choice)])
        removed = prod(power for _, power in choice)
        yield ThueEquation(changed(quartic.denominator, change) / removed, changed(quartic.numerator, change) / removed)
