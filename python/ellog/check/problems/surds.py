"""Exact sums of square roots of rationals."""

from collections.abc import Iterable
from math import gcd, prod

from flint import arb, fmpq

from ..balls import TooWide, total, with_rising_precision
from ..plane import prime_factors, valuation


class Undefined(Exception):
    """A formula has no value here, so the point is no solution."""


def square_free_part(number: int) -> int:
    """With its sign."""
    return prod(prime for prime in prime_factors(number) if valuation(number, prime) % 2) * (1 if number > 0 else -1)


class Surd:
    """Σ c·√r for distinct square-free r > 0. These roots are independent over ℚ, so the sum is 0 just if it is
    empty."""

    def __init__(self, terms: Iterable[tuple[int, fmpq]]) -> None:
        sums: dict[int, fmpq] = {}
        for radicand, coefficient in terms:
            sums[radicand] = coefficient + sums.get(radicand, 0)
        self.terms = [(radicand, coefficient) for radicand, coefficient in sums.items() if coefficient != 0]

    @staticmethod
    def of(number: fmpq | int) -> "Surd":
        return Surd([(1, fmpq(0) + number)])

    @staticmethod
    def root(number: fmpq) -> "Surd":
        if number < 0:
            raise Undefined
        whole = number.p * number.q
        radicand = 1 if whole.is_square() else square_free_part(int(whole))
        return Surd([(radicand, fmpq((whole // radicand).isqrt(), number.q))])

    def __add__(self, other: "Surd") -> "Surd":
        return Surd([*self.terms, *other.terms])

    def __mul__(self, other: "Surd") -> "Surd":
        return Surd((r * s // gcd(r, s) ** 2, a * b * gcd(r, s)) for r, a in self.terms for s, b in other.terms)

    def __pow__(self, exponent: int) -> "Surd":
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent == 0:
            return Surd.of(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def inverse(self) -> "Surd":
        """The product with the conjugate at a prime is free of that prime."""
        if not self.terms:
            raise Undefined
        if (number := self.rational()) is not None:
            return Surd.of(1 / number)
        prime = prime_factors(max(radicand for radicand, _ in self.terms))[0]
        conjugate = Surd((r, a if r % prime else -a) for r, a in self.terms)
        return conjugate * (self * conjugate).inverse()

    def rational(self) -> fmpq | None:
        return sum((a for _, a in self.terms), fmpq(0)) if all(r == 1 for r, _ in self.terms) else None

    def sign(self) -> int:
        if (number := self.rational()) is not None:
            return (number > 0) - (number < 0)

        def by_ball() -> int:
            ball = total(arb(r).sqrt() * a for r, a in self.terms)
            if not (ball > 0 or ball < 0):
                raise TooWide
            return 1 if ball > 0 else -1

        return with_rising_precision(256 + 4 * max(a.height_bits() + r.bit_length() for r, a in self.terms), by_ball)
