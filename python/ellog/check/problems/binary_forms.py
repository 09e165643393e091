"""The methods that look at a curve along the lines through one point, and so lead to Thue equations."""

import operator
from collections.abc import Collection, Iterator, Sequence
from itertools import count, product
from math import lcm, prod

from flint import fmpq, fmpq_mpoly

from ..discs import exponent_patterns
from ..form_reduction import Vector
from ..forms import changed
from ..plane import PLANE, U, V, common_zeros, divisors, prime_factors, primitive, valuation, without_primes
from ..thue_mahler import Exclusion
from .cases import Cases
from .curves import plane_curves
from .kinds import roots_of
from .method import Cover, Reducer
from .system import Stuck, System, distinct_factors


def coprime_pairs(
    cases: Cases,
    form: fmpq_mpoly,
    value: fmpq,
    primes: Collection[int],
    exclusions: Sequence[Exclusion] = (),
    degree: int | None = None,
) -> set[Vector]:
    """Includes those at which the form is the value times an S-unit; or, with a degree n, at which gⁿ times it is, for
    an integer g. At each other prime, the discs say which exponents the product of the distinct factors can have."""
    factors, powers = zip(*((primitive(factor), power) for factor, power in form.factor()[1]), strict=True)
    radical = prod(factors, start=U**0)
    if radical.total_degree() < 3:
        raise Stuck
    value *= primitive(form).leading_coefficient() / form.leading_coefficient()
    if without_primes(value.q, primes) != 1:
        return set()

    def parts_at(prime: int) -> set[int]:
        order = valuation(value.p, prime)
        allowed = range(order, -1, -(degree or order + 1))
        patterns = exponent_patterns(factors, prime, order)
        return {prime ** sum(each) for each in patterns if sum(map(operator.mul, each, powers)) in allowed}

    found = map(prod, product(*map(parts_at, prime_factors(without_primes(value.p, primes)))))
    return {pair for each in found for pair in cases.pairs_of(radical, each, sorted(primes), exclusions)}


def homogeneous_parts(curve: fmpq_mpoly) -> list[fmpq_mpoly]:
    """In rising degree."""
    degrees = sorted({sum(powers) for powers in curve.monoms()})
    return [PLANE.from_dict({powers: c for powers, c in curve.terms() if sum(powers) == each}) for each in degrees]


def by_directions(system: System, reducer: Reducer) -> Iterator[Cover]:
    """F(x, y) = c ≠ 0. A solution is a coprime pair times an S-integer."""
    for curve, u, v in plane_curves(system):
        lowest, *higher = homogeneous_parts(curve)
        if lowest.is_constant() and len(higher) == 1:
            form, value, degree = higher[0], -lowest[0, 0], int(curve.total_degree())
            pairs = coprime_pairs(reducer.cases, form, value, system.primes_of(u, v), degree=degree)
            yield [
                {u: g * x, v: g * y} for x, y in pairs if form(x, y) != 0 for g in roots_of(value / form(x, y), degree)
            ]


def along_lines(cases: Cases, top: fmpq_mpoly, lower: fmpq_mpoly, denominator: int) -> Iterator[tuple[fmpq, fmpq]]:
    """The points of C + Q = 0 with this denominator, for a form C with distinct roots, and a coprime one Q of one
    degree less.

    Each is a coprime pair times −Q/C. So with the contents taken out, C divides m·Q for a fixed m, and so m times the
    resultant of the forms. A reducible C needs no witnesses for each of those values.
    """
    form, other = primitive(top), primitive(lower)
    ratio = (lower / other).coefficient(0) / (top / form).coefficient(0) * denominator
    # With no root at infinity, the resultant is that of the polynomials.
    shear = next([[1, 0], [k, 1]] for k in count() if form(1, k) * other(1, k) != 0)
    multiple = ratio.p * changed(form, shear).resultant(changed(other, shear), 0)(0, 1).p
    if distinct_factors(form) == [form]:
        pairs = cases.pairs_of(form, 1, prime_factors(multiple), [])
    else:
        pairs = {pair for divisor in divisors(multiple) for pair in cases.pairs_of(form, divisor, [], [])}
    return ((-x * lower(x, y) / top(x, y), -y * lower(x, y) / top(x, y)) for x, y in pairs if top(x, y) != 0)


def by_singular_point(system: System, reducer: Reducer) -> Iterator[Cover]:
    """Seen from a singular point, an irreducible curve may be a form, whose only rational zero is that point. Or it may
    be a sum of two forms of consecutive degrees."""
    for curve, u, v in plane_curves(system):
        for x, y in common_zeros(curve, curve.derivative(0)) if distinct_factors(curve) == [curve] else ():
            lower, *higher = homogeneous_parts(curve.compose(U + x, V + y))
            if not higher and lower.total_degree() > 1:
                yield [{u: x, v: y}]
            is_consecutive = len(higher) == 1 and higher[0].total_degree() == lower.total_degree() + 1 >= 3
            if is_consecutive and all(power == 1 for _, power in higher[0].factor()[1]) and not system.primes_of(u, v):
                moves = along_lines(reducer.cases, higher[0], lower, lcm(int(x.q), int(y.q)))
                yield [{u: x, v: y}, *({u: x + s, v: y + t} for s, t in moves)]
