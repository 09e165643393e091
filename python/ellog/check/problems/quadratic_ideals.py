"""Ideals, classes and units of the ring of integers of ℚ(√D). An element is a polynomial in √D."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from math import gcd, isqrt, lcm

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz_mat, fmpz_poly

from ..factor_witnesses import cycle_of
from ..form_reduction import gauss_reduced
from ..forms import coefficients_of
from ..local_squares import roots_modulo
from ..plane import U, V, divisors, primitive

# A basis.
Ideal = list[fmpq_poly]
ONE = fmpq_poly([1])


class QuadraticField:
    """For a square-free D other than 1. Its integers are ℤ + ℤω."""

    def __init__(self, radicand: int) -> None:
        self.radicand, self.polynomial = radicand, fmpq_poly([-radicand, 0, 1])
        self.omega = fmpq_poly([1, 1], 2) if radicand % 4 == 1 else fmpq_poly([0, 1])
        self.discriminant = radicand if radicand % 4 == 1 else 4 * radicand
        self.integers: Ideal = [ONE, self.omega]

    def norm(self, element: fmpq_poly) -> fmpq:
        return element[0] ** 2 - self.radicand * element[1] ** 2

    def product(self, *ideals: Sequence[fmpq_poly]) -> Ideal:
        """Of ideals that are given by any generators."""
        basis = self.integers
        for ideal in ideals:
            elements = [a * b % self.polynomial for a in basis for b in ideal]
            denominator = lcm(*(int(each.denom()) for each in elements))
            rows = fmpz_mat([[(each[i] * denominator).p for i in (0, 1)] for each in elements]).hnf().tolist()
            basis = [fmpq_poly(row, denominator) for row in rows[:2]]
        return basis

    def inverse(self, ideal: Ideal) -> Ideal:
        """The conjugate over the norm, which is the index."""
        index = abs(ideal[0][0] * ideal[1][1] - ideal[0][1] * ideal[1][0]) / self.omega[1]
        return [fmpq_poly([each[0], -each[1]]) / index for each in ideal]

    def norm_form(self, ideal: Ideal) -> fmpq_mpoly:
        """Over the norm of the ideal, up to sign."""
        rational, irrational = (ideal[0][i] * U + ideal[1][i] * V for i in (0, 1))
        return primitive(rational**2 - self.radicand * irrational**2)

    def generators(self, ideal: Ideal) -> Iterator[fmpq_poly]:
        """Some, if it is principal. Then its form takes the value ±1, which is the first coefficient of the reduced
        form, or of one in the continued fraction of a root."""
        form = self.norm_form(ideal)
        a, b, c = coefficients_of(form)
        if self.radicand < 0:
            vectors = iter([gauss_reduced((1, 0), (0, 1), (2 * a, b, 2 * c))[0]])
        else:
            vectors = ((change[0][0], change[1][0]) for change in cycle_of(form))
        return (x * ideal[0] + y * ideal[1] for x, y in vectors if abs(form(x, y)) == 1)

    def generator(self, ideal: Ideal) -> fmpq_poly | None:
        return next(self.generators(ideal), None)

    def units(self, degree: int) -> list[fmpq_poly]:
        """One in each class modulo ±1 and powers to this degree. The first convergent of norm ±1 is fundamental."""
        if self.radicand > 0:
            [unit], order = islice(self.generators(self.integers), 1, 2), degree
        else:
            unit, order = self.omega, gcd(degree, {-1: 2, -3: 3}.get(self.radicand, 1))
        return [unit**power % self.polynomial for power in range(order)]

    def primes_above(self, prime: int) -> list[Ideal]:
        """Those of degree 1: two if it splits, one if it is ramified, and none if it is inert."""
        minimal = fmpz_poly([self.norm(self.omega).p, -(2 * self.omega[0]).p, 1])
        return [self.product([ONE * prime, self.omega - root]) for root in roots_modulo(minimal, prime)]

    @cached_property
    def small_ideals(self) -> list[Ideal]:
        """They meet every class, since each has a form (a, b, c) with |b| ≤ |a| ≤ √(|Δ|/3)."""
        largest, root = max(isqrt(abs(self.discriminant) // 3), 1), fmpq_poly([0, self.omega[1]])
        return [
            [ONE * a, root + fmpq(b, 2)]
            for b in range(-largest, largest + 1)
            if (b - self.discriminant) % 2 == 0
            for a in divisors((b * b - self.discriminant) // 4)
            if -a < b <= a <= largest
        ]

    def roots_of_class(self, ideal: Ideal, degree: int) -> Iterator[tuple[Ideal, fmpq_poly]]:
        """An 𝔯 in each class for which the ideal is γ·𝔯ⁿ, with that γ."""
        found: list[Ideal] = []
        for candidate in self.small_ideals:
            inverse = self.inverse(candidate)
            is_new = all(self.generator(self.product(inverse, other)) is None for other in found)
            if is_new and (generator := self.generator(self.product(ideal, *[inverse] * degree))) is not None:
                found.append(candidate)
                yield candidate, generator
