"""The rational solutions of a system are finitely many, but for those on which a stated part has an inverse."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations_with_replacement, product
from math import gcd, lcm, prod
from typing import Any

from flint import arb, fmpq, fmpq_mat, fmpq_mpoly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_mpoly_vec

from ..balls import with_rising_precision
from ..ellipsoid import ellipsoid_points
from ..group import Group
from ..heights import excess_upper
from ..language import Unreadable
from ..plane import Pair, above, primitive
from ..problems.bounds import by_signs
from ..problems.cases import Cases
from ..problems.elimination import by_elimination, by_factors, by_one_equation, by_roots
from ..problems.method import Method
from ..problems.reducer import reduced
from ..problems.system import RING, UNKNOWNS, Stuck, System, distinct_factors, substituted
from .charts import Chart
from .genus_one import RationalPoints, by_quotient
from .parts import Ratio, RationalPart, Solution, Survey, at_ratios

INTEGER_RING = fmpz_mpoly_ctx.get(("t", len(UNKNOWNS)), "degrevlex")
# For Buchberger's algorithm: the size of the basis, the terms of a polynomial, and the bits of a coefficient.
LIMITS = 100, 5000, 20_000
LARGEST_COORDINATE = 1000
LARGEST_HEIGHT = 10**6
ONE = RING.constant(1)


def with_integers(polynomial: fmpq_mpoly) -> fmpz_mpoly:
    return INTEGER_RING.from_dict({powers: c.p for powers, c in primitive(polynomial).terms()})


class Ideal:
    """A remainder of 0 shows membership, also if the basis was cut short."""

    def __init__(self, equations: Sequence[fmpq_mpoly]) -> None:
        generators = fmpz_mpoly_vec([with_integers(each) for each in equations], INTEGER_RING)
        basis, is_whole = generators.buchberger_naive(LIMITS)
        self.basis = basis if is_whole else generators

    def __contains__(self, polynomial: fmpq_mpoly) -> bool:
        if not polynomial:
            return True
        # The stubs of python-flint lack this method.
        whole: Any = with_integers(polynomial)
        return bool(whole.reduction_primitive_part(self.basis).is_zero())


def guessed_inverse(values: Sequence[Ratio]) -> list[Ratio]:
    """A and B with t·B = A at many values of the parameter t, of the least degree."""
    for degree in range(1, 5):
        monomials = list(combinations_with_replacement(range(len(values) + 1), degree))
        parameters = (t for t in range(2 * len(monomials) + 16 * degree) if all(bottom(t, 0) for _, bottom in values))
        points = {t: [*(top(t, 0) / bottom(t, 0) for top, bottom in values), fmpq(1)] for t in parameters}
        rows = {t: [prod((point[i] for i in each), start=fmpq(1)) for each in monomials] for t, point in points.items()}
        if not rows:
            break
        matrix = fmpq_mat([[*row, *(-t * entry for entry in row)] for t, row in rows.items()]).numer_denom()[0]
        kernel, nullity = matrix.nullspace()
        terms = [prod((UNKNOWNS[i] for i in each if i < len(values)), start=ONE) for each in monomials]
        for vector in kernel.transpose().tolist()[:nullity]:
            halves = vector[: len(terms)], vector[len(terms) :]
            if any(sum(c * entry for c, entry in zip(halves[1], row, strict=True)) for row in rows.values()):
                top, bottom = (sum((c * term for c, term in zip(half, terms, strict=True)), 0 * ONE) for half in halves)
                return [(top, bottom), (0 * ONE, ONE)]
    raise Stuck


def points_up_to(group: Group, height: int) -> Iterator[Pair]:
    """Includes the points of E whose x has a numerator and a denominator of at most this size."""

    def vectors() -> list[Sequence[int]]:
        if not (bound := arb(height).log() + excess_upper(group.curve)) < LARGEST_HEIGHT:
            raise Unreadable("the points to list are too large")
        return list(ellipsoid_points(group.pairing, bound, [arb(0)] * group.rank)) if group.rank else [()]

    for vector in with_rising_precision(256, vectors):
        free = group.curve.combination(vector, group.generators)
        yield from (point for torsion in group.torsion if (point := group.curve.add(free, torsion)))


def listing_on_curve(part: RationalPart, group: Group, chart: Chart, first: Ratio, height: int) -> Iterator[Solution]:
    """Scale the first coordinate N/D of the inverse to coprime integer coefficients. Let d be its degree, and C the
    larger sum of the sizes of its coefficients. At a point of height H, its height is at most C·Hᵈ."""
    coefficients = [c for each in first for c in each.coeffs()]
    scale = fmpq(lcm(*(int(c.q) for c in coefficients)), gcd(*(int(c.p) for c in coefficients)))
    size = max(int((sum(map(abs, each.coeffs()), fmpq(0)) * scale).ceil()) for each in first)
    points = points_up_to(group, size * chart.height(height) ** max(int(each.total_degree()) for each in first))
    return filter(None, (chart.at_value(part.at(point)) for point in points))


def listing_on_line(part: RationalPart, chart: Chart, height: int) -> Iterator[Solution]:
    """By the values of one coordinate that is not constant."""
    if (largest := chart.height(height)) > LARGEST_COORDINATE:
        raise Unreadable("there are too many values of a coordinate to list")
    ratios = ((above(a, fmpq(0)), above(b, fmpq(0))) for a, b in chart.scaled(part.values))
    top, bottom = next((a, b) for a, b in ratios if a.derivative() * b != a * b.derivative())
    pairs = ((a, b) for b in range(1, largest + 1) for a in range(-largest, largest + 1) if gcd(a, b) == 1)
    top, bottom = top // top.gcd(bottom), bottom // top.gcd(bottom)
    parameters = (t for a, b in pairs for t, _ in (b * top - a * bottom).roots())
    return filter(None, (chart.at_value(part.at((t, fmpq(0)))) for t in parameters))


def exceptions_of(part: RationalPart, chart: Chart, system: System) -> tuple[list[fmpq_mpoly], Ratio]:
    """Polynomials, none in the ideal, such that a solution at which none vanishes is a value of the part. With them
    comes the first coordinate of the inverse.

    There the inverse and the values at it are defined. Modulo the equations, it lies on the source, and the values are
    the unknowns.
    """
    values, fixed = chart.scaled(part.values), {i: ONE * value for i, value in chart.values}
    inverse = [(substituted(a, fixed), substituted(b, fixed)) for a, b in part.inverse or guessed_inverse(values)]
    needed, identities = [bottom for _, bottom in inverse], [at_ratios(part.source, inverse)[0]]
    for i, (top, bottom) in enumerate(values):
        (a, b), (c, d) = at_ratios(top, inverse), at_ratios(bottom, inverse)
        identities.append(a * d - fixed.get(i, UNKNOWNS[i]) * b * c)
        needed += [at_ratios(factor, inverse)[0] for factor in distinct_factors(bottom)] if bottom else [0 * ONE]
    ideal = Ideal(system.equations)
    if any(each in ideal for each in needed) or not all(each in ideal for each in identities):
        raise Stuck
    return list({repr(factor): factor for each in needed for factor in distinct_factors(each)}.values()), inverse[0]


class RationalSolver:
    def __init__(self, size: int, parts: Sequence[RationalPart], points: RationalPoints) -> None:
        self.size, self.parts = size, parts
        self.methods: list[Method] = [
            by_roots,
            by_signs,
            by_factors,
            points,
            by_elimination,
            by_one_equation,
            by_quotient,
        ]

    def finite(self, chart: Chart, system: System) -> set[Solution]:
        wanted = [i for i in range(self.size) if i in system.denominators]
        if (cover := reduced(system, Cases(), wanted, self.methods)) is None:
            raise Stuck
        return {chart.solution(tuple((point | chart.point())[i] for i in range(self.size))) for point in cover}

    def component(self, chart: Chart, system: System) -> Survey:
        for part in self.parts if chart.weights is None or chart.pivot is not None else ():
            try:
                exceptions, first = exceptions_of(part, chart, system)
                systems = (system.with_equations([each, *system.equations]) for each in exceptions)
                points = {point for each in systems for point in self.finite(chart, each)}
            except Stuck:
                continue
            if part.group is None:
                return Survey(points, [partial(listing_on_line, part, chart)], partial(takes, part, chart))
            listings = [partial(listing_on_curve, part, part.group, chart, first)]
            return (
                Survey(points, listings, partial(takes, part, chart)) if part.group.rank else Survey(points, listings)
            )
        return Survey(self.finite(chart, system), [])

    def surveys(self, chart: Chart, system: System) -> Iterable[Survey]:
        """One for each choice of a factor of each equation."""
        choices = product(*map(distinct_factors, system.equations))
        return [self.component(chart, system.with_equations(factors)) for factors in choices]


def takes(part: RationalPart, chart: Chart, solution: Solution) -> bool:
    """Whether the part has a value that stands for this solution of the chart."""
    if not chart.holds(solution):
        return False
    t = 1 if chart.pivot is None else abs(solution[chart.pivot])
    point = (x / t**w for x, w in zip(solution, chart.weights or [0] * len(solution), strict=True))
    zeros = (zero for (a, b), x in zip(chart.scaled(part.values), point, strict=True) for zero in part.zeros(a - x * b))
    return any(chart.at_value(part.at(zero)) == solution for zero in zeros)
