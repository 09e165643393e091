"""g(x, y) = cW, where g(tᵘx, tᵛy) = tⁿ·g(x, y). Scaling by a base turns one solution into another."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, permutations, product
from math import gcd, lcm, prod

from flint import fmpq, fmpq_mpoly

from ..plane import Pair, prime_factors, valuation
from .binary_forms import coprime_pairs
from .kinds import roots_of
from .method import Cover, Reducer
from .monomials import MOST_CLASSES, Monomial, by_exponent, has_unit, primes_in, summands_of
from .system import Stuck, System, constant_of, from_plane, in_plane, unknowns_of


def order(number: fmpq, prime: int) -> int:
    return valuation(number.p, prime) - valuation(number.q, prime)


@dataclass(frozen=True)
class Weighted:
    polynomial: fmpq_mpoly
    value: fmpq
    weights: tuple[int, int]
    degree: int

    def period(self, base: int) -> int:
        """The least power of the base that is an n-th power."""
        return self.degree // gcd(self.degree, *(valuation(base, prime) for prime in prime_factors(base)))

    def least_exponent(self, seed: Pair, base: int, least: int) -> int | None:
        """From `least` on, the first exponent of the base at which t is rational, and the scaled seed is integral, as
        far as the primes of the base go. From there such exponents come a period apart."""
        ratio, primes = self.polynomial(*seed) / self.value, prime_factors(base)
        for start in range(least, least + self.period(base)):
            if all(order(base**start / ratio, prime) % self.degree == 0 for prime in primes):
                for exponent in count(start, self.period(base)):
                    pairs = (
                        (x**self.degree * (base**exponent / ratio) ** w)
                        for x, w in zip(seed, self.weights, strict=True)
                    )
                    if all(gcd(int(each.q), base) == 1 for each in pairs):
                        return exponent
        return None

    def scaled(self, seed: Pair, bases: Sequence[tuple[int, int]]) -> Iterator[Pair]:
        """By the t > 0 with tⁿ·g(seed) = cW, for the least exponents of these coprime bases."""
        if (ratio := self.polynomial(*seed) / self.value) > 0:
            exponents = [(base, self.least_exponent(seed, base, least)) for base, least in bases]
            if all(exponent is not None for _, exponent in exponents):
                for t in roots_of(prod(base ** (exponent or 0) for base, exponent in exponents) / ratio, self.degree):
                    yield seed[0] * abs(t) ** self.weights[0], seed[1] * abs(t) ** self.weights[1]


def weighted(polynomial: fmpq_mpoly, value: fmpq) -> Weighted:
    (i, j), (k, m) = (map(int, powers) for powers in (polynomial.monoms()[0], polynomial.monoms()[-1]))
    if not (i > k and m > j):
        raise Stuck
    u, v = (m - j) // gcd(m - j, i - k), (i - k) // gcd(m - j, i - k)
    if any(u * a + v * b != u * i + v * j for a, b in polynomial.monoms()):
        raise Stuck
    return Weighted(polynomial, value, (u, v), u * i + v * j)


def seeds_of(system: System, reducer: Reducer, equation: Weighted, bases: Sequence[int]) -> Iterator[list[Pair]]:
    """Lists that have a point of which each solution is a scaling by a positive t.

    For a form, that is its coprime pair. Or let W = dtⁿ: then (x/tᵘ, y/tᵛ) is an S-integral point of g = cd.
    """
    primes = prime_factors(lcm(*bases))
    if equation.weights == (1, 1):
        with suppress(Stuck):
            pairs = coprime_pairs(reducer.cases, equation.polynomial, equation.value, primes, degree=equation.degree)
            yield [(fmpq(x), fmpq(y)) for x, y in pairs]
    if prod(map(equation.period, bases)) <= MOST_CLASSES:
        wider, u = system.with_unknown(primes)
        wider, v = wider.with_unknown(primes)
        classes = map(prod, product(*([base**r for r in range(equation.period(base))] for base in bases)))
        curves = (from_plane(equation.polynomial - equation.value * d, u, v) for d in classes)
        yield [(point[u], point[v]) for curve in curves for point in reducer.solve(wider.with_equations([curve]))]


def bases_of(system: System, equation: Weighted, monomial: Monomial, unknowns: Sequence[int]) -> list[tuple[int, int]]:
    """For each exponent, its base and its least value. Each needs its rule, unless a prime of the base cannot divide
    all the unknowns."""
    bases = []
    for exponent, group in by_exponent(system, monomial).items():
        base, rule = prod(b**e for b, e in group), system.scalings.get(exponent) if isinstance(exponent, int) else None
        t = int(max(roots_of(fmpq(base) ** equation.period(base), equation.degree)).p)
        own = equation.period(base), {i: t**weight for i, weight in zip(unknowns, equation.weights, strict=False)}
        is_ruled_out = any(system.is_coprime_at(unknowns, prime) for prime in prime_factors(base))
        if not is_ruled_out and (rule is None or (rule.add, rule.multiply) != own):
            raise Stuck
        bases.append((base, rule.least if rule else 0))
    if lcm(*(base for base, _ in bases)) != prod(base for base, _ in bases):
        raise Stuck
    return bases


def by_scaling(system: System, reducer: Reducer) -> Iterator[Cover]:
    """Of the scalings of one seed, only that with the least exponents is needed. In any other, x and y have a common
    factor, and it is the image of a solution under the rule of that base. A power of x alone has the seeds ±1."""
    for first, second in permutations(summands) if len(summands := summands_of(system)) == 2 else ():
        polynomial, unknowns, value = (
            first.coefficient,
            unknowns_of(first.coefficient),
            -constant_of(second.coefficient),
        )
        if first.monomial or not second.coefficient.is_constant() or system.primes_of(*unknowns) or has_unit(system):
            continue
        if len(unknowns) == 1 and len(polynomial) == 1:
            equation = Weighted(
                in_plane(polynomial, unknowns[0], system.size), value, (1, 1), int(polynomial.total_degree())
            )
            bases = bases_of(system, equation, second.monomial, unknowns)
            yield [{unknowns[0]: x} for sign in (1, -1) for x, _ in equation.scaled((fmpq(sign), fmpq(0)), bases)]
        if len(unknowns) == 2:
            (x, y), equation = unknowns, weighted(in_plane(polynomial, *unknowns), value)
            if frozenset(unknowns) in system.coprime and equation.weights == (1, 1):
                with suppress(Stuck):
                    pairs = coprime_pairs(reducer.cases, equation.polynomial, value, primes_in(system, second.monomial))
                    yield [{x: fmpq(u), y: fmpq(v)} for u, v in pairs]
            bases = bases_of(system, equation, second.monomial, unknowns)
            for seeds in seeds_of(system, reducer, equation, [base for base, _ in bases]):
                yield [{x: u, y: v} for seed in seeds for u, v in equation.scaled(seed, bases)]
