"""ax² + cW + bW′yⁿ = 0, where no prime of W divides both x and y.

Let −acW = Dt² with D square-free, and α = ax + t√D. Its norm is −abW′yⁿ. At each prime, α is pᵐ times an element that p
does not divide, whose norm has some order k. That element lies in at most one prime ideal above p, to the power k. So

    (α) = g·𝔠·𝔟ⁿ,

with g the product of the pᵐ, 𝔠 that of the prime ideals to the powers k mod n, and a 𝔟 that no integer divides. There
are finitely many g and 𝔠. With 𝔟𝔯 = (β) and 𝔠 = γ·𝔯ⁿ, α is ±gγβⁿ times a unit, and β is a primitive vector of 𝔯. Then t
is a form in its coordinates. If D = 1 the algebra is ℚ × ℚ, in which each prime splits and each ideal is principal.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import permutations, product
from math import comb, isqrt, prod

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..plane import Pair, U, V, divisors, prime_factors, primitive, valuation
from .binary_forms import coprime_pairs
from .method import Cover, Reducer
from .monomials import classes_of, has_unit, polynomial_of, primes_in, terms_of
from .quadratic_ideals import QuadraticField
from .surds import square_free_part
from .system import UNKNOWNS, Stuck, System, constant_of, on_line, substituted, unknowns_of

LARGEST_RADICAND = 10**8

# A prime, which of its ideals is meant, and the power of that.
PrimePower = tuple[int, int, int]


@dataclass(frozen=True)
class NormEquation:
    """(ax)² − D(ts)² = norm·(s′y)ⁿ, where s has only the `primes` and s′ only the `norm_primes`."""

    a: int
    radicand: int
    t: int
    norm: int
    degree: int
    primes: set[int]
    norm_primes: set[int]
    # Whether a prime cannot divide both x and y.
    is_coprime_at: Callable[[int], bool]

    def orders_at(self, prime: int, ideals: int) -> set[tuple[int, PrimePower]]:
        """The choices of m, and of a prime ideal with its power, at a prime with this many ideals of degree 1.

        pᵐ divides ax and ts, or twice those if D ≡ 1 (mod 4). That bounds m if p does not divide s. And 2m + k exceeds
        the order of the norm only if p divides s′y. If it divides y and that is prime to x, then a bounds m.
        """
        n, order, half = self.degree, valuation(self.norm, prime), int(prime == 2 and self.radicand % 4 == 1)
        bounds = [self.t] * (prime not in self.primes) + [self.a] * (
            self.is_coprime_at(prime) and prime not in self.norm_primes
        )
        if not bounds:
            raise Stuck
        largest = min(valuation(bound, prime) for bound in bounds) + half
        choices = set()
        for m in range(max(largest, order // 2) + 1 if prime in self.primes else valuation(self.t, prime) + half + 1):
            for k in range((1, 2, n + max(order - 2 * m, 0))[ideals]):
                excess = 2 * m + k - order
                if excess == 0 or (excess > 0 and excess % n == 0 and m <= largest):
                    choices |= {(m, (prime, which, k % n)) for which in range(ideals if k % n else 1)}
        return choices

    def split_forms(self, ideal: Sequence[PrimePower]) -> Iterator[tuple[fmpq_mpoly, fmpq_mpoly]]:
        first, second = (prod(prime**k for prime, which, k in ideal if which == side) for side in (0, 1))
        n, second = self.degree, second * (1 if self.norm > 0 else -1)
        yield (first * U**n + second * V**n) / 2, (first * U**n - second * V**n) / 2

    def forms(self, field: QuadraticField, ideal: Sequence[PrimePower]) -> Iterator[tuple[fmpq_mpoly, fmpq_mpoly]]:
        """The two coordinates of α/g. For an even n, the sign of its norm is known."""
        n = self.degree
        factors = [field.primes_above(prime)[which] for prime, which, k in ideal for _ in range(k)]
        for (first, second), generator in field.roots_of_class(field.product(*factors), n):
            for gamma in (generator * unit % field.polynomial for unit in field.units(n)):
                if n % 2 or field.norm(gamma) * self.norm > 0:
                    terms: list[fmpq_poly] = [
                        comb(n, j) * gamma * first ** (n - j) * second**j % field.polynomial for j in range(n + 1)
                    ]
                    x, t = (sum((c[i] * U ** (n - j) * V**j for j, c in enumerate(terms)), 0 * U) for i in (0, 1))
                    yield x, t

    def coordinates(self, reducer: Reducer) -> Iterator[Pair]:
        """Includes the sizes of ax and ts at each solution with y ≠ 0. At a prime that is not tried, m = 0 and n
        divides k."""
        if abs(self.radicand) > LARGEST_RADICAND:
            raise Stuck
        field = QuadraticField(self.radicand) if self.radicand != 1 else None
        primes = sorted({*prime_factors(2 * self.a * self.radicand * self.t * self.norm), *self.primes})
        choices = (self.orders_at(prime, len(field.primes_above(prime)) if field else 2) for prime in primes)
        for choice in product(*map(sorted, choices)):
            common, ideal = prod(prime**m for m, (prime, _, _) in choice), [power for _, power in choice]
            for x, t in self.forms(field, ideal) if field else self.split_forms(ideal):
                for pair in coprime_pairs(reducer.cases, t, fmpq(self.t, common), self.primes):
                    yield abs(common * x(*pair)), abs(common * t(*pair))


def by_quadratic_field(system: System, reducer: Reducer) -> Iterator[Cover]:
    """A power yⁿ is also a power to each divisor of n. If y = 0, then x is prime to W, and so divides c."""
    for square, rest, power in permutations(terms) if len(terms := terms_of(system)) == 3 else ():
        xs, none, ys = (unknowns_of(each.coefficient) for each in (square, rest, power))
        if (len(xs), none, len(ys)) != (1, [], 1) or xs == ys or square.coefficient.total_degree() != 2:
            continue
        is_coprime_at = partial(system.is_coprime_at, xs + ys)
        can_scale = not all(map(is_coprime_at, primes_in(system, rest.monomial)))
        if square.monomial or system.primes_of(*xs, *ys) or has_unit(system) or can_scale:
            continue
        a, c, b = (int(each.coefficient.leading_coefficient().p) for each in (square, rest, power))
        primes, norm_primes = primes_in(system, rest.monomial), primes_in(system, power.monomial)
        for n in sorted(each for each in divisors(int(power.coefficient.total_degree())) if each >= 3):
            with suppress(Stuck):
                x, y, size = UNKNOWNS[xs[0]], UNKNOWNS[ys[0]], -a * c * polynomial_of(rest.monomial)
                found = [[y, x * x - each**2] for each in divisors(c) if c % each**2 == 0]
                for d, other in product(classes_of(system, rest.monomial, 2), classes_of(system, power.monomial, n)):
                    t = isqrt(-a * c * d // (radicand := square_free_part(-a * c * d)))
                    pairs = NormEquation(
                        a, radicand, t, -a * b * other, n, primes, norm_primes, is_coprime_at
                    ).coordinates(reducer)
                    found += [[(a * x) ** 2 - first**2, size - radicand * second**2] for first, second in set(pairs)]
                parts = (system.with_equations([*each, *system.equations]) for each in found)
                yield [point for part in parts for point in reducer.solve(part, unknowns_of(*system.equations))]


def by_completed_square(system: System, reducer: Reducer) -> Iterator[Cover]:
    """If x occurs only in ax² + bx, then the primitive multiple of 2ax + b is an integer that has no linear term."""
    for equation in system.equations if len(system.equations) == 1 else ():
        for x in (i for i in unknowns_of(equation) if i not in system.powers and equation.degrees()[i] == 2):
            slope = equation.derivative(x)
            if unknowns_of(slope) == [x] and constant_of(slope) != 0 and len(equation) == 4:
                (wider, new), line = system.with_unknown(system.primes_of(x)), on_line(primitive(slope), x)
                moved = substituted(equation, {x: (UNKNOWNS[new] - line[0]) / line[1]})
                yield [
                    point | {x: (point[new] - line[0]) / line[1]}
                    for point in reducer.solve(wider.with_equations([moved]))
                ]
