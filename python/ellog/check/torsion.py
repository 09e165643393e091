"""The rational points of finite order, from division polynomials."""

from collections.abc import Callable
from functools import cache
from itertools import count, islice
from math import gcd, lcm

from flint import fmpq_poly, fmpz, fmpz_poly

from .curve import Curve, Point
from .plane import prime_factors, valuation
from .reduction import count_nonsingular


def division_polynomials(curve: Curve) -> Callable[[int], fmpz_poly]:
    """ψₙ for odd n, and ψₙ/ψ₂ for even n. Both are polynomials in x, since ψ₂² = f."""
    b2, b4, b6, b8 = curve.b2, curve.b4, curve.b6, curve.b8
    first = [
        [0],
        [1],
        [1],
        [b8, 3 * b6, 3 * b4, b2, 3],
        [b4 * b8 - b6**2, b2 * b8 - b4 * b6, 10 * b8, 10 * b6, 5 * b4, b2, 2],
    ]

    @cache
    def psi(n: int) -> fmpz_poly:
        m = n // 2
        if n < len(first):
            return fmpz_poly(first[n])
        if n % 2 == 0:
            return psi(m) * (psi(m + 2) * psi(m - 1) ** 2 - psi(m - 2) * psi(m + 1) ** 2)
        left, right = psi(m + 2) * psi(m) ** 3, psi(m - 1) * psi(m + 1) ** 3
        return curve.f**2 * left - right if m % 2 == 0 else left - curve.f**2 * right

    return psi


def torsion_points(curve: Curve) -> list[Point]:
    """With the origin first. The group embeds in E(𝔽ₗ) for each good l ≥ 3, so its order divides their gcd.

    By Mazur's theorem a point of prime-power order has order at most 9.
    """
    good = (n for n in count(3) if fmpz(n).is_prime() and curve.discriminant % n != 0)
    order_multiple = gcd(8 * 9 * 5 * 7, *(count_nonsingular(curve, prime) for prime in islice(good, 20)))
    psi = division_polynomials(curve)
    group: list[Point] = [None]
    for prime in prime_factors(order_multiple):
        polynomial = psi(prime ** valuation(order_multiple, prime)) * (curve.f if prime == 2 else 1)
        part: set[Point] = set()
        for x, _ in fmpq_poly(polynomial).roots():
            part |= {curve.point_at(x, y) for y, _ in fmpq_poly([-curve.f(x), 0, 1]).roots()}
        group += [curve.add(old, new) for old in group for new in part]
    return group


def exponent_of(curve: Curve, torsion: list[Point]) -> int:
    return lcm(*(next(n for n in count(1) if curve.multiple(n, point) is None) for point in torsion))
