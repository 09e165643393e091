"""Polynomials in two unknowns over ℚ, and the rational points at which two of them vanish."""

from collections.abc import Iterable
from math import lcm, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz

from .outcome import Rejected, Undecided

PLANE = fmpq_mpoly_ctx.get(("t", 2))
U, V = PLANE.gens()

MOST_DIVISORS = 2 * 10**6

Pair = tuple[fmpq, fmpq]


def valuation(number: int | fmpz, prime: int) -> int:
    """The exponent of the prime in a number other than 0."""
    assert number != 0
    exponent = 0
    while number % prime == 0:
        number //= prime
        exponent += 1
    return exponent


def without_primes(number: int | fmpz, primes: Iterable[int]) -> int:
    for prime in primes:
        number //= prime ** valuation(number, prime)
    return int(number)


def prime_factors(number: int | fmpz) -> list[int]:
    factors = [int(prime) for prime, _ in fmpz(number).factor()]
    assert all(fmpz(prime).is_prime() for prime in factors)
    return sorted(set(factors))


def divisors(number: int | fmpz) -> list[int]:
    """The positive ones."""
    factors = [(prime, valuation(number, prime)) for prime in prime_factors(number)]
    if prod(exponent + 1 for _, exponent in factors) > MOST_DIVISORS:
        raise Undecided("a number has too many divisors for this checker")
    found = [1]
    for prime, exponent in factors:
        found = [divisor * prime**i for divisor in found for i in range(exponent + 1)]
    return found


def primes_up_to(limit: int) -> list[int]:
    return [n for n in range(2, limit + 1) if fmpz(n).is_prime()]


def is_s_integer(number: fmpq, primes: Iterable[int]) -> bool:
    return without_primes(number.q, primes) == 1


def is_integral(polynomial: fmpq_mpoly) -> bool:
    return all(coefficient.q == 1 for coefficient in polynomial.coeffs())


def primitive(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """The multiple with coprime integer coefficients and a positive leading one."""
    monic = polynomial / polynomial.leading_coefficient()
    return monic * lcm(*(int(coefficient.q) for coefficient in monic.coeffs()))


def swapped(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    return polynomial.compose(V, U)


def coefficients_in_u(polynomial: fmpq_mpoly) -> list[fmpq_poly]:
    """The polynomials in v that multiply 1, u, u², …"""
    coefficients = [fmpq_poly() for _ in range(max(polynomial.degrees()[0], 0) + 1)]
    for (i, j), coefficient in polynomial.terms():
        coefficients[i][j] = coefficient
    return coefficients


def in_u(polynomial: fmpq_poly) -> fmpq_mpoly:
    return PLANE.from_dict({(i, 0): c for i, c in enumerate(polynomial.coeffs())})


def in_v(polynomial: fmpq_mpoly) -> fmpq_poly:
    [only] = coefficients_in_u(polynomial)
    return only


def rational_roots(polynomial: fmpq_poly) -> list[fmpq]:
    if polynomial.is_zero():
        raise Rejected("model", "a line or a whole curve of points has one image")
    return [root for root, _ in polynomial.roots()]


def above(polynomial: fmpq_mpoly, v: fmpq) -> fmpq_poly:
    """The polynomial in u at this v."""
    return fmpq_poly([coefficient(v) for coefficient in coefficients_in_u(polynomial)])


def points_above(curve: fmpq_mpoly, values: Iterable[fmpq]) -> set[Pair]:
    return {(u, v) for v in values for u in rational_roots(above(curve, v))}


def common_zeros(curve: fmpq_mpoly, other: fmpq_mpoly) -> set[Pair]:
    """All rational ones. The resultant in u lies in the ideal of the two, so it vanishes at their v."""
    values = rational_roots(in_v(curve.resultant(other, 0)))
    return {(u, v) for v in values for u in rational_roots(above(curve, v).gcd(above(other, v)))}
