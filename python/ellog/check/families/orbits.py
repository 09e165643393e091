"""The integer points of a line, a parabola or a hyperbola, as finitely many orbits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import permutations, product
from math import isqrt, lcm

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz_mat

from ..balls import floor_of_upper, real_roots
from ..plane import PLANE, U, V, coefficients_in_u, divisors, in_u, in_v, prime_factors, valuation
from ..problems.elimination import is_solved_for
from ..problems.quadratic_ideals import ONE, Ideal, QuadraticField
from ..problems.squares import square_free_multiple
from ..problems.surds import square_free_part
from ..problems.system import UNKNOWNS, Stuck, System, constant_of, in_plane, substituted, unknowns_of
from .parts import IntegerPart, Solution, Survey

MOST_STEPS = 10**6
# A state is the column (u, v, 1).
LINE_STEP = fmpz_mat([[1, 0, 0], [0, 1, 1], [0, 0, 1]])


@dataclass(frozen=True)
class Orbit:
    """The states stepᵏ·start, for all integers k. They lie on the line u = 0, or on one branch of a hyperbola, and |v|
    keeps rising once it has risen. `values` has a polynomial in the state for each unknown."""

    curve: fmpq_mpoly
    start: fmpz_mat
    step: fmpz_mat
    values: Sequence[fmpq_mpoly]

    def on_states(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return polynomial.compose(*self.values, *[0 * U] * (len(UNKNOWNS) - len(self.values)), ctx=PLANE)

    def point(self, state: fmpz_mat, size: int) -> Solution:
        return tuple(each(state[0, 0], state[1, 0]) for each in self.values[:size])

    def classes(self, modulus: int, residues: Sequence[int]) -> list["Orbit"]:
        """Each starts as near to this start as it can."""
        back = self.step.inv(True)
        starts = ((self.step**r if 2 * r <= modulus else back ** (modulus - r)) * self.start for r in residues)
        return [replace(self, start=start, step=self.step**modulus) for start in starts]

    def with_integers(self, polynomials: Sequence[fmpq_mpoly]) -> list["Orbit"]:
        """The states at which these are integers. That depends on the state modulo their denominator, and recurs."""
        modulus = lcm(*(int(c.q) for each in polynomials for c in each.coeffs()))
        (a, b, s), (c, d, t), _ = ([int(entry % modulus) for entry in row] for row in self.step.tolist())
        u, v = first = int(self.start[0, 0] % modulus), int(self.start[1, 0] % modulus)
        pattern: list[bool] = []
        while not pattern or (u, v) != first:
            if len(pattern) > MOST_STEPS:
                raise Stuck
            pattern.append(all(each(u, v).q == 1 for each in polynomials))
            u, v = (a * u + b * v + s) % modulus, (c * u + d * v + t) % modulus
        period = next(n for n in sorted(divisors(len(pattern))) if pattern == pattern[:n] * (len(pattern) // n))
        return self.classes(period, [r for r in range(period) if pattern[r]])

    def walks(self, polynomials: Sequence[fmpq_mpoly]) -> Iterator[list[fmpz_mat]]:
        """The states in each direction, up to one from which no polynomial changes its sign."""
        eliminants = (in_v(self.curve.resultant(each, 0)) for each in polynomials if each % self.curve)
        bound = max((floor_of_upper(abs(root)) for each in eliminants for root in real_roots(each)), default=0)
        for step in (self.step, self.step.inv(True)):
            states = [self.start, step * self.start]
            while abs(states[-1][1, 0]) <= max(bound, abs(int(states[-2][1, 0]))):
                if len(states) > MOST_STEPS:
                    raise Stuck
                states.append(step * states[-1])
            yield states

    def up_to(self, size: int, height: int) -> Iterator[Solution]:
        """A value that is not constant is unbounded at both ends, since these are conjugate on a hyperbola."""
        limits = [each + sign * height for each in self.values[:size] for sign in (1, -1)]
        return (self.point(state, size) for states in self.walks(limits) for state in states)

    def lies_in(self, part: IntegerPart, size: int) -> bool:
        """Whether its k-th point is the part's at n = a + bk.

        Values of degree d are combinations of the 2d + 1 powers of the unit from −d to d, or of the powers of k up to
        d. The part along a progression has no larger an order than it has. The orders add up for the difference.
        """
        order = 2 * max(int(each.total_degree()) for each in self.values[:size]) + 1 + part.order
        points = [self.point(self.step**k * self.start, size) for k in range(max(order, 2))]
        pairs = ((a, second - a) for a in part.indices(points[0]) for second in part.indices(points[1]))
        return any(b != 0 and all(part.term(a + b * k) == point for k, point in enumerate(points)) for a, b in pairs)

    def is_covered(self, parts: Sequence[IntegerPart], size: int) -> bool:
        """A part may have a longer step."""
        splittings = (self.classes(modulus, range(modulus)) for modulus in (1, 2, 3, 4, 6))
        return any(all(any(each.lies_in(part, size) for part in parts) for each in split) for split in splittings)


def ideals_of_norm(field: QuadraticField, norm: int) -> Iterator[Ideal]:
    def at(prime: int) -> list[list[Ideal]]:
        order, above = valuation(norm, prime), field.primes_above(prime)
        if not above:
            return [[[ONE * prime]] * (order // 2)] if order % 2 == 0 else []
        return [[above[0]] * i + [above[-1]] * (order - i) for i in range(order + 1 if len(above) == 2 else 1)]

    for choice in product(*map(at, prime_factors(norm))):
        yield field.product(*(ideal for factors in choice for ideal in factors))


def hyperbola_orbits(q: fmpq_poly) -> Iterator[Orbit]:
    """Of y² = av² + bv + c, with the values y and v. With 4a = Df², 2av + b + fy√D is an integer u + vω of norm δ.

    Its ideal is one of those with that norm, and the units of norm 1 are ± the powers of one that is positive.
    """
    c, b, a = (int(each) for each in q.numer().coeffs())
    radicand, delta = square_free_part(a), b * b - 4 * a * c
    if radicand < 2:
        raise Stuck
    field = QuadraticField(radicand)
    omega, unit = field.omega, field.units(2)[1]
    positive = unit * unit % field.polynomial if field.norm(unit) < 0 else unit * (1 if unit[0] > 0 else -1)

    def column(element: fmpq_poly) -> list[int]:
        element %= field.polynomial
        return [int((element[0] - element[1] / omega[1] * omega[0]).p), int((element[1] / omega[1]).p), 0]

    step = fmpz_mat([column(positive), column(positive * omega), [0, 0, 1]]).transpose()
    rational, irrational = U + omega[0] * V, omega[1] * V
    values = irrational / isqrt(4 * a // radicand), (rational - b) / (2 * a)
    for generator in filter(None, map(field.generator, ideals_of_norm(field, delta))):
        elements = (each for each in (generator, generator * unit % field.polynomial) if field.norm(each) == delta)
        if (element := next(elements, None)) is not None:
            for sign in (1, -1):
                start = fmpz_mat([[entry] for entry in (*column(sign * element)[:2], 1)])
                yield Orbit(rational**2 - radicand * irrational**2 - delta, start, step, values)


def line_orbit(*values: fmpq_mpoly) -> Orbit:
    return Orbit(U, fmpz_mat([[0], [0], [1]]), LINE_STEP, values)


def in_second(polynomial: fmpq_poly, value: fmpq_mpoly) -> fmpq_mpoly:
    return in_u(polynomial).compose(value, value)


def orbits_of_curve(curve: fmpq_mpoly) -> tuple[list[Orbit], list[fmpq]]:
    """Of au² + b(v)u + c(v) = 0 with the discriminant s²q, and q of degree 1 or 2. The values are u and v.

    Where s ≠ 0, y = (2au + b)/s is an integer with y² = q. The roots of s are returned too.
    """
    c, b, a = coefficients_in_u(curve)
    if a.degree() > 0 or (discriminant := b * b - 4 * a * c).is_zero():
        raise Stuck
    q = square_free_multiple(discriminant)
    if q.degree() not in (1, 2):
        raise Stuck
    s = (discriminant // q).sqrt()
    orbits = [line_orbit(V, (V * V - q[0]) / q[1])] if q.degree() == 1 else hyperbola_orbits(q)
    lifted = []
    for orbit in orbits:
        y, v = orbit.values
        lifted.append(replace(orbit, values=((in_second(s, v) * y - in_second(b, v)) / (2 * a[0]), v)))
    return lifted, [root for root, _ in s.roots()]


def orbits_of(system: System) -> tuple[list[Orbit], list[fmpq_mpoly]]:
    """Orbits with values for all unknowns, and polynomials of which one vanishes at each solution that is in none."""
    values, free = list(UNKNOWNS[: system.size]), set(range(system.size))
    while choice := next(((e, i) for e in system.equations for i in unknowns_of(e) if is_solved_for(e, i)), None):
        pivot, unknown = choice
        image = {unknown: UNKNOWNS[unknown] - pivot / constant_of(pivot.derivative(unknown))}
        system = system.with_equations(substituted(each, image) for each in system.equations)
        values, free = [substituted(each, image) for each in values], free - {unknown}
    if not system.equations and len(free) == 1:
        return [line_orbit(*(in_plane(each, system.size, min(free)) for each in values))], []
    for u, v in permutations(free) if len(free) == 2 and len(system.equations) == 1 else ():
        if (curve := in_plane(system.equations[0], u, v)).degrees()[0] == 2 and curve.derivative(0).derivative(
            0
        ).is_constant():
            orbits, roots = orbits_of_curve(curve)
            lifted = [
                replace(each, values=[in_plane(value, u, v).compose(*each.values) for value in values])
                for each in orbits
            ]
            return lifted, [UNKNOWNS[v] - root for root in roots]
    raise Stuck


def survey_of(orbit: Orbit, system: System, parts: Sequence[IntegerPart], size: int) -> Survey:
    """If the conditions hold at an end of the orbit, a part must hold it. Otherwise they hold at finitely many
    states."""
    conditions = [orbit.on_states(each.polynomial) for each in system.conditions]
    walks = list(orbit.walks(conditions))
    ends = [(states[-1][0, 0], states[-1][1, 0]) for states in walks]
    pairs = list(zip(system.conditions, conditions, strict=True))
    is_live = any(all(condition.allows(polynomial(*end)) for condition, polynomial in pairs) for end in ends)
    if not is_live or all((each % orbit.curve).is_constant() for each in orbit.values[:size]):
        return Survey({orbit.point(state, size) for states in walks for state in states}, [])
    if not orbit.is_covered(parts, size):
        raise Stuck
    return Survey(set(), [partial(orbit.up_to, size)])
