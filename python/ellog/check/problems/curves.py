"""The methods for an equation in two unknowns, but for those of `squares.py` and `binary_forms.py`."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import permutations
from math import gcd, lcm, prod

from flint import fmpq, fmpq_mpoly

from ..plane import above, coefficients_in_u, common_zeros, divisors, prime_factors, primes_up_to
from .method import Cover, Reducer, cover_of
from .system import Stuck, System, from_plane, in_plane, unknowns_of

MODULI = [32, 27, 25, *primes_up_to(19)[3:]]


def plane_curves(system: System) -> Iterator[tuple[fmpq_mpoly, int, int]]:
    for equation in system.equations:
        if len(unknowns := unknowns_of(equation)) == 2:
            yield in_plane(equation, *unknowns), unknowns[0], unknowns[1]


def by_case(system: System, reducer: Reducer) -> Iterator[Cover]:
    for curve, u, v in plane_curves(system):
        with suppress(Stuck):
            yield [{u: x, v: y} for x, y in reducer.cases.points_of(curve, system.primes_of(u, v))]


def by_map(system: System, reducer: Reducer) -> Iterator[Cover]:
    """The image of a point has only the denominators of the point and of the map. The curve is irreducible, so a
    coordinate that is not constant on it has finite fibres."""
    for curve, u, v in plane_curves(system):
        for each in reducer.cases.maps.get(repr(curve), ()):
            denominator = lcm(*(int(c.q) for coordinate in each.coordinates for c in coordinate.coeffs()))
            primes = {*system.primes_of(u, v), *prime_factors(denominator)}
            wider, x = system.with_unknown(primes)
            wider, y = wider.with_unknown(primes)
            varying = [
                pair for pair in zip((x, y), each.coordinates, strict=True) if not (pair[1] % curve).is_constant()
            ]
            for unknown, coordinate in varying[:1]:
                with suppress(Stuck):
                    images = reducer.solve(wider.with_equations([from_plane(each.target, x, y)]), [unknown])
                    values = {point[unknown] for point in images}
                    yield [{u: s, v: t} for value in values for s, t in common_zeros(curve, coordinate - value)]


def by_divisors(system: System, reducer: Reducer) -> Iterator[Cover]:
    """If a(v)·u + b(v) = 0 in integers and sa + tb = 1, then a(v) divides the denominator of s and t."""
    for equation in system.equations:
        for u, v in permutations(unknowns_of(equation)) if len(unknowns_of(equation)) == 2 else ():
            if equation.degrees()[u] == 1 and not system.primes_of(u, v):
                b, a = coefficients_in_u(in_plane(equation, u, v))
                common, s, t = a.xgcd(b)
                if a.degree() > 0 and common.degree() == 0:
                    values = (sign * each for each in divisors(s.denom().lcm(t.denom())) for sign in (1, -1))
                    yield cover_of(v, (root for value in values for root, _ in (a - value).roots()))


def is_obstructed(curve: fmpq_mpoly, primes: Collection[int]) -> bool:
    """Whether a curve with integer coefficients has no point modulo a small power of a prime outside these."""

    def has_point(modulus: int) -> bool:
        fibres = (above(curve, fmpq(v)).numer() for v in range(modulus))
        return any(fibre(u) % modulus == 0 for fibre in fibres for u in range(modulus))

    return not all(has_point(modulus) for modulus in MODULI if gcd(modulus, prod(primes)) == 1)


def by_congruence(system: System, reducer: Reducer) -> Iterator[Cover]:
    if any(is_obstructed(curve, system.primes_of(u, v)) for curve, u, v in plane_curves(system)):
        yield []
