"""The methods for a curve with finitely many rational points that meet the conditions."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise, permutations, product
from math import lcm, prod

from flint import arb, fmpq, fmpq_mpoly, fmpq_poly, fmpz_poly

from ..balls import TooWide, real_roots, total, value_at, with_rising_precision
from ..covering import Covering
from ..group import Group
from ..local import has_zero
from ..local_squares import takes_square
from ..outcome import Rejected
from ..plane import PLANE, U, V, above, coefficients_in_u, in_v
from ..problems.kinds import roots_of
from ..problems.method import Cover, Reducer, cover_of
from ..problems.squares import curve_of, square_free_multiple
from ..problems.system import Stuck, System, distinct_factors, from_plane, in_plane, unknowns_of
from ..quartics import Quartic
from ..ternary_cubic import TernaryCubic

LARGEST_PRIME_OF_A_CUBIC = 1000
DIGITS = 200


@dataclass(frozen=True)
class Torsor:
    """A cubic or a quartic with its n-covering of E, whose `group` is all of E(ℚ)."""

    covering: Covering
    degree: int
    group: Group
    has_point_at_infinity: bool

    def values(self) -> set[fmpq]:
        """The v of all its rational points, if they are finitely many.

        At rank 0 they lie above the torsion points. Otherwise their images are a whole coset of nE(ℚ), so there are
        none if there is none above a representative of each coset.
        """
        vectors = product(range(self.degree), repeat=self.group.rank)
        points = self.covering.pull_back({x for vector in vectors for x in self.group.abscissas(vector)})
        if self.group.rank > 0 and (points or self.has_point_at_infinity):
            raise Stuck
        return {v for _, v in points}


def torsors_of_quartic(q: fmpq_poly, groups: Sequence[Group]) -> Iterator[Torsor]:
    for group in groups if q.degree() in (3, 4) else ():
        with suppress(Rejected):
            quartic = Quartic([int(q[i].p) for i in (4, 3, 2, 1, 0)], group.curve)
            top, bottom = (each.compose(V, U**0) for each in (quartic.numerator, quartic.denominator))
            yield Torsor(Covering(curve_of(q), top, bottom, group.curve), 2, group, bool(roots_of(q[4], 2)))


def torsors_of_cubic(curve: fmpq_mpoly, cubic: TernaryCubic, groups: Sequence[Group]) -> Iterator[Torsor]:
    """If c₄ and c₆ are λ⁴ and λ⁶ times those of E, the x of the Jacobian is λ²·(36x + 3b₂)."""
    at_infinity = PLANE.from_dict({powers: c for powers, c in curve.terms() if sum(powers) == 3})
    has_point = any(factor.total_degree() == 1 for factor in distinct_factors(at_infinity))
    for group in groups:
        model = group.curve
        for scale in roots_of(cubic.c4 / model.c4, 4) if model.c4 else roots_of(cubic.c6 / model.c6, 6):
            if scale > 0 and (cubic.c4, cubic.c6) == (scale**4 * model.c4, scale**6 * model.c6):
                top, bottom = cubic.abscissa()
                top, bottom = top / scale**2 - 3 * model.b2 * bottom, 36 * bottom
                common = lcm(*(int(c.q) for c in (*top.coeffs(), *bottom.coeffs())))
                yield Torsor(Covering(curve, common * top, common * bottom, model), 3, group, has_point)


def ball_at(polynomial: fmpq_mpoly, u: arb, v: fmpq) -> arb:
    return value_at(above(polynomial, v), u)


def is_positive(ball: arb) -> bool:
    if not (ball > 0 or ball < 0):
        raise TooWide
    return bool(ball > 0)


def critical_values(curve: fmpq_mpoly, conditions: Sequence[fmpq_mpoly], torsor: Torsor | None) -> set[fmpq]:
    """Includes the v of each rational point at which no condition is negative, if no allowed arc has such a point.

    Between the critical values of v, the real curve is a union of arcs on which no condition vanishes. There may be no
    allowed one. Or each maps into the oval of E(ℝ), as one of its points shows, while E(ℚ) misses that.
    """
    conditions = [each for each in conditions if each % curve]
    poles = [torsor.covering.denominator] if torsor else []
    resultants = (in_v(curve.resultant(each, 0)) for each in (curve.derivative(0), *poles, *conditions))
    critical = prod(resultants, start=coefficients_in_u(curve)[-1])

    def is_barren(u: arb, v: fmpq) -> bool:
        if torsor is None or len(roots := real_roots(torsor.group.curve.f)) < 3:
            return False
        gap, group, covering = (roots[1] + roots[2]) / 2, torsor.group, torsor.covering
        is_on_oval = is_positive(gap - ball_at(covering.numerator, u, v) / ball_at(covering.denominator, u, v))
        return is_on_oval and all(is_positive(point[0] - gap) for point in (*group.torsion, *group.generators) if point)

    def is_proved() -> bool:
        ends = real_roots(critical)
        far = total(map(abs, ends)) + 1
        samples = [(low, ((low + high) / 2).mid(), high) for low, high in pairwise([-2 * far, *ends, 2 * far])]
        if not all(low < middle < high for low, middle, high in samples):
            raise TooWide
        points = ((u, v.fmpq()) for _, v, _ in samples for u in real_roots(above(curve, v.fmpq())))
        return all(is_barren(*point) for point in points if all(is_positive(ball_at(g, *point)) for g in conditions))

    if critical.is_zero() or not with_rising_precision(256 + 4 * critical.numer().height_bits(), is_proved):
        raise Stuck
    return {root for root, _ in critical.roots()}


@dataclass(frozen=True)
class RationalPoints:
    """A method, with the checked groups and the primes at which the certificate says that a curve has no point."""

    groups: Sequence[Group]
    primes: Sequence[int]

    def is_never_square(self, q: fmpq_poly) -> bool:
        """For an even degree, a rational is a p-adic integer or the inverse of one."""
        both = q.numer(), fmpz_poly(q.numer().coeffs()[::-1])
        is_negative = q.leading_coefficient() < 0 and not real_roots(q)
        is_obstructed = any(
            not any(takes_square(each, prime) for each in both) for prime in self.primes if q.degree() in (2, 4)
        )
        return bool(is_negative or is_obstructed)

    def values(self, curve: fmpq_mpoly, conditions: Sequence[fmpq_mpoly]) -> set[fmpq]:
        """Includes the v of each rational point of an irreducible curve."""
        roots: set[fmpq] = set()
        torsors: Iterator[Torsor] = iter(())
        if curve.degrees()[0] == 2:
            c, b, a = coefficients_in_u(curve)
            q, roots = square_free_multiple(b * b - 4 * a * c), {root for root, _ in (b * b - 4 * a * c).roots()}
            if (q.degree() == 0 and q[0] != 1) or self.is_never_square(q):
                return roots
            torsors = torsors_of_quartic(q, self.groups)
        elif curve.total_degree() == 3 and not (cubic := TernaryCubic(curve)).is_singular():
            small = (prime for prime in self.primes if prime < LARGEST_PRIME_OF_A_CUBIC)
            if any(not any(has_zero(chart, prime, DIGITS) for chart in cubic.charts()) for prime in small):
                return set()
            torsors = torsors_of_cubic(curve, cubic, self.groups)
        for torsor in torsors:
            with suppress(Stuck):
                return roots | torsor.values()
            return critical_values(curve, conditions, torsor)
        return critical_values(curve, conditions, None)

    def __call__(self, system: System, reducer: Reducer) -> Iterator[Cover]:
        for equation in system.equations:
            if len(unknowns := unknowns_of(equation)) == 2 and distinct_factors(equation) == [equation]:
                signs = [
                    each
                    for each in system.conditions
                    if each.relation != "!=" and set(unknowns_of(each.polynomial)) <= set(unknowns)
                ]
                for u, v in permutations(unknowns):
                    with suppress(Stuck):
                        yield cover_of(
                            v,
                            self.values(in_plane(equation, u, v), [in_plane(each.polynomial, u, v) for each in signs]),
                        )


def by_quotient(system: System, reducer: Reducer) -> Iterator[Cover]:
    """A curve that is even in u is one in u²."""
    for equation in system.equations:
        for u, v in permutations(unknowns_of(equation)) if len(unknowns_of(equation)) == 2 else ():
            curve = in_plane(equation, u, v)
            if all(i % 2 == 0 for i, _ in curve.monoms()):
                wider, square = system.with_unknown()
                halved = PLANE.from_dict({(i // 2, j): c for (i, j), c in curve.terms()})
                with suppress(Stuck):
                    yield reducer.solve(wider.with_equations([from_plane(halved, square, v)]), [v])
