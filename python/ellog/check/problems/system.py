"""Polynomial equations and inequalities in numbered unknowns, of which some are powers or terms of a recurrence."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..plane import PLANE, is_s_integer, prime_factors, primitive, valuation
from ..recurrence import Recurrence

RING = fmpq_mpoly_ctx.get(("t", 48))
UNKNOWNS = RING.gens()
LARGEST_EXPONENT = 10**5

# Values for some of the unknowns.
Point = dict[int, fmpq]


class Stuck(Exception):
    """A method does not apply, or needs a case that the certificate lacks. That proves nothing."""


@dataclass(frozen=True)
class Condition:
    """The polynomial is ">", ">=" or "!=" 0."""

    polynomial: fmpq_mpoly
    relation: str

    def allows(self, value: fmpq) -> bool:
        return {">": value > 0, ">=": value >= 0, "!=": value != 0}[self.relation]


@dataclass(frozen=True)
class Power:
    """A product of powers of the bases, with exponents of at least 0 unless it `is_unit`. Where there is an `exponent`,
    that is the unknown to which the one base is raised."""

    bases: tuple[int, ...]
    exponent: int | None = None
    is_unit: bool = False

    def primes(self) -> set[int]:
        return {prime for base in self.bases for prime in prime_factors(base)}

    def takes(self, value: fmpq) -> bool:
        if value <= 0 or not is_s_integer(1 / value, self.bases):
            return False
        return self.is_unit or value.q == 1


@dataclass(frozen=True)
class SequenceTerm:
    unknown: int
    recurrence: Recurrence
    index: int


@dataclass(frozen=True)
class Scaling:
    """A rule that adds to one exponent and multiplies other unknowns. A point of integers whose exponent is at least
    `least` is a solution just if its image is."""

    least: int
    add: int
    multiply: Mapping[int, int]


def unknowns_of(*polynomials: fmpq_mpoly) -> list[int]:
    return sorted({i for each in polynomials for i, degree in enumerate(each.degrees()) if degree > 0})


def in_plane(polynomial: fmpq_mpoly, u: int, v: int) -> fmpq_mpoly:
    return PLANE.from_dict({(powers[u], powers[v]): c for powers, c in polynomial.terms()})


def from_plane(polynomial: fmpq_mpoly, u: int, v: int) -> fmpq_mpoly:
    return polynomial.compose(UNKNOWNS[u], UNKNOWNS[v], ctx=RING)


def on_line(polynomial: fmpq_mpoly, unknown: int) -> fmpq_poly:
    result = fmpq_poly()
    for powers, coefficient in polynomial.terms():
        result[powers[unknown]] = coefficient
    return result


def constant_of(polynomial: fmpq_mpoly) -> fmpq:
    return polynomial[(0,) * len(UNKNOWNS)]


def substituted(polynomial: fmpq_mpoly, images: Mapping[int, fmpq_mpoly]) -> fmpq_mpoly:
    return polynomial.compose(*(images.get(i, unknown) for i, unknown in enumerate(UNKNOWNS)))


def distinct_factors(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    return [primitive(factor) for factor, _ in polynomial.factor()[1]]


@dataclass(frozen=True)
class System:
    """Each equation is a primitive polynomial. `denominators` has the primes that each open unknown may have in its
    denominator, and `size` counts the unknowns that there have been. `scalings` are known by their exponents."""

    equations: tuple[fmpq_mpoly, ...] = ()
    conditions: tuple[Condition, ...] = ()
    denominators: Mapping[int, frozenset[int]] = field(default_factory=dict)
    size: int = 0
    powers: Mapping[int, Power] = field(default_factory=dict)
    terms: tuple[SequenceTerm, ...] = ()
    coprime: tuple[frozenset[int], ...] = ()
    # Each is an unknown, and a number to which it is prime.
    prime_to: tuple[tuple[int, int], ...] = ()
    scalings: Mapping[int, Scaling] = field(default_factory=dict)
    # Then each unknown may have any denominator, and only the methods that need no integers may be used.
    is_rational: bool = False

    def with_equations(self, equations: Iterable[fmpq_mpoly]) -> "System":
        distinct = {repr(each): each for each in map(primitive, filter(None, equations))}
        return replace(self, equations=tuple(distinct.values()))

    def with_unknown(self, primes: Iterable[int] = ()) -> tuple["System", int]:
        if self.size == len(UNKNOWNS):
            raise Stuck
        denominators = {**self.denominators, self.size: frozenset(primes)}
        return replace(self, denominators=denominators, size=self.size + 1), self.size

    def with_condition(self, polynomial: fmpq_mpoly, relation: str) -> "System":
        return replace(self, conditions=(*self.conditions, Condition(polynomial, relation)))

    def primes_of(self, *unknowns: int) -> frozenset[int]:
        """Those that their denominators may have."""
        return frozenset(prime for unknown in unknowns for prime in self.denominators[unknown])

    def is_coprime_at(self, unknowns: Collection[int], prime: int) -> bool:
        """Whether the prime does not divide them all."""
        is_spared = any(unknown in unknowns and number % prime == 0 for unknown, number in self.prime_to)
        return is_spared or frozenset(unknowns) in self.coprime

    def admits(self, point: Point) -> bool:
        return self.is_rational or all(
            is_s_integer(value, self.denominators[i]) and (i not in self.powers or self.powers[i].takes(value))
            for i, value in point.items()
        )

    def completed(self, point: Point) -> Iterator[Point]:
        """With the values that follow: an exponent and its powers fix each other, and so do an index and its terms."""
        if not self.admits(point):
            return
        for unknown, power in self.powers.items():
            if power.exponent is not None and (unknown in point) != (power.exponent in point):
                if unknown in point:
                    yield from self.completed(point | {power.exponent: fmpq(valuation(point[unknown].p, *power.bases))})
                elif point[power.exponent] > LARGEST_EXPONENT:
                    raise Stuck
                elif point[power.exponent] >= 0:
                    yield from self.completed(point | {unknown: fmpq(*power.bases) ** int(point[power.exponent].p)})
                return
        for term in self.terms:
            if (term.unknown in point) != (term.index in point):
                if term.unknown in point:
                    for index in term.recurrence.indices(int(point[term.unknown].p)):
                        yield from self.completed(point | {term.index: fmpq(index)})
                elif term.recurrence.has(index := int(point[term.index].p)):
                    yield from self.completed(point | {term.unknown: fmpq(term.recurrence.term(index))})
                return
        yield point

    def at(self, point: Point) -> "System":
        """What is left to solve."""
        values: dict[str | int, fmpq | int] = {unknown: value for unknown, value in point.items()}
        return replace(
            self.with_equations(each.subs(values) for each in self.equations),
            conditions=tuple(Condition(each.polynomial.subs(values), each.relation) for each in self.conditions),
            denominators={i: primes for i, primes in self.denominators.items() if i not in point},
        )
