"""An equation that is quadratic in one unknown has a square discriminant. So has a product of several of them."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, permutations
from math import isqrt, prod

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..balls import ceiling_of_lower, floor_of_upper, real_roots
from ..discs import lattices_with
from ..form_reduction import gauss_reduced, image
from ..forms import changed, coefficients_of, form_of
from ..plane import U, V, coefficients_in_u, divisors, in_u, swapped
from ..search import search_strip
from .curves import is_obstructed
from .elimination import resultant
from .kinds import roots_of
from .method import Cover, Reducer, cover_of
from .surds import square_free_part
from .system import Stuck, System, distinct_factors, from_plane, in_plane, unknowns_of

WIDEST_SEARCHED_ELLIPSE = 1 << 20


def curve_of(q: fmpq_poly) -> fmpq_mpoly:
    return U * U - swapped(in_u(q))


def square_free_multiple(polynomial: fmpq_poly) -> fmpq_poly:
    """The one with integer coefficients and no square factor that differs from it by a square."""
    odd = prod((factor for factor, power in polynomial.factor_squarefree()[1] if power % 2), start=fmpq_poly([1]))
    whole = fmpq_poly((odd / odd.leading_coefficient()).numer())
    content = polynomial.leading_coefficient() / whole.leading_coefficient()
    return whole * square_free_part(int(content.p * content.q))


def on_ellipse(weight: int, number: int) -> Iterator[int]:
    """Includes the z with z² + weight·y² = number > 0.

    Without its common factor, the pair lies in a lattice on which the form is its value times a form that takes the
    value 1. On a reduced basis, the least vectors have entries of at most 1.
    """
    form = form_of([1, 0, weight])
    for common in (each for each in divisors(number) if number % each**2 == 0):
        for lattice in lattices_with(form, number // common**2):
            a, b, c = coefficients_of(changed(form, lattice))
            (p, r), (q, s), _ = gauss_reduced((1, 0), (0, 1), (2 * a, b, 2 * c))
            for vector in ((p, r), (q, s), (p + q, r + s), (p - q, r - s)):
                yield from (sign * common * image(lattice, vector)[0] for sign in (1, -1))


def on_conic(q: fmpq_poly) -> Iterator[fmpq]:
    """For y² = av² + bv + c and z = 2av + b, we have z² − 4ay² = δ. If a is a square, the left side has two factors."""
    c, b, a = (int(each) for each in q.numer().coeffs())
    delta = b * b - 4 * a * c
    if a < 0:
        values = list(on_ellipse(-4 * a, delta)) if delta > 0 else []
    elif isqrt(a) ** 2 == a:
        values = [sign * (divisor + delta // divisor) // 2 for divisor in divisors(delta) for sign in (1, -1)]
    else:
        raise Stuck
    return (fmpq(z - b, 2 * a) for z in values)


def between_roots(q: fmpq_poly) -> Iterator[fmpq]:
    """For a q that is negative at both ends of the line."""
    roots = real_roots(q)
    low, high = min(map(ceiling_of_lower, roots), default=0), max(map(floor_of_upper, roots), default=0)
    if q.degree() == 2 and high - low > WIDEST_SEARCHED_ELLIPSE:
        return on_conic(q)
    centre = (low + high) // 2
    return (v + centre for _, v in search_strip(curve_of(q).compose(U, V + centre), abs(high - centre) + 1))


def square_values(system: System, reducer: Reducer, unknown: int, discriminant: fmpq_poly) -> Cover:
    """A cover, if this polynomial in the unknown is the square of a rational.

    Away from its roots, so is each q that differs from it by a square factor. If q has integer coefficients, then its
    root has no other denominators than the unknown.
    """
    if discriminant.is_zero():
        raise Stuck
    roots, primes = [root for root, _ in discriminant.roots()], system.denominators[unknown]
    reduced = square_free_multiple(discriminant)
    monic, leading = reduced / reduced.leading_coefficient(), discriminant.leading_coefficient()
    if monic.degree() == 0 and not roots_of(leading, 2):
        return cover_of(unknown, roots)
    for q in reducer.cases.squares.get(repr(monic), ()):
        if roots_of(q.leading_coefficient() * leading, 2):
            wider, ordinate = system.with_unknown(primes)
            with suppress(Stuck):
                points = reducer.solve(wider.with_equations([from_plane(curve_of(q), ordinate, unknown)]), [unknown])
                return cover_of(unknown, [*roots, *(point[unknown] for point in points)])
    if is_obstructed(curve_of(reduced), primes):
        return cover_of(unknown, roots)
    if primes or reduced.degree() % 2 or (leading > 0 and reduced.degree() != 2):
        raise Stuck
    return cover_of(unknown, [*roots, *(between_roots if leading < 0 else on_conic)(reduced)])


def curves_of(system: System) -> Iterator[fmpq_mpoly]:
    """Consequences in two unknowns: the equations, and what is left of two of them without a common unknown."""
    candidates = list(system.equations)
    for first, second in combinations(system.equations, 2):
        for unknown in (
            set(unknowns_of(first)) & set(unknowns_of(second)) if len(unknowns_of(first, second)) == 3 else ()
        ):
            with suppress(Stuck):
                if len(factors := distinct_factors(resultant(first, second, unknown))) == 1:
                    candidates += factors
    return (each for each in candidates if len(unknowns_of(each)) == 2)


def by_squares(system: System, reducer: Reducer) -> Iterator[Cover]:
    discriminants: dict[int, dict[str, fmpq_poly]] = {}
    for curve in curves_of(system):
        for u, v in permutations(unknowns_of(curve)):
            if curve.degrees()[u] == 2:
                c, b, a = coefficients_in_u(in_plane(curve, u, v))
                discriminant = b * b - 4 * a * c
                discriminants.setdefault(v, {})[repr(discriminant)] = discriminant
    for size in (1, 2, 3, 4):
        for unknown, each in discriminants.items():
            for chosen in combinations(each.values(), size):
                with suppress(Stuck):
                    yield square_values(system, reducer, unknown, prod(chosen, start=fmpq_poly([1])))
