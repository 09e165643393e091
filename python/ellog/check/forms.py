"""Binary forms with integer coefficients, as homogeneous polynomials in (X, Y) = (u, v)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import gcd

from flint import fmpq_mpoly, fmpz, fmpz_poly

from .plane import PLANE, U, V, primes_up_to

# [[p, q], [r, s]] stands for (X, Y) ↦ (pX + qY, rX + sY).
Change = Sequence[Sequence[int]]
SMALL_PRIMES = primes_up_to(29)


@dataclass(frozen=True)
class ThueEquation:
    """At a solution of form = 1, the value of `abscissa` is the x of a point."""

    form: fmpq_mpoly
    abscissa: fmpq_mpoly


def form_of(coefficients: Sequence[int]) -> fmpq_mpoly:
    """From the coefficient of Xⁿ down."""
    return PLANE.from_dict({(len(coefficients) - 1 - j, j): c for j, c in enumerate(coefficients)})


def coefficients_of(form: fmpq_mpoly) -> tuple[int, ...]:
    degree = form.total_degree()
    return tuple(int(form[degree - j, j].p) for j in range(degree + 1))


def dehomogenised(form: fmpq_mpoly) -> fmpz_poly:
    """F(t, 1)."""
    return fmpz_poly(list(reversed(coefficients_of(form))))


def changed(form: fmpq_mpoly, change: Change) -> fmpq_mpoly:
    (p, q), (r, s) = change
    return form.compose(p * U + q * V, r * U + s * V)


def norm(form: fmpq_mpoly) -> int:
    return sum(map(abs, coefficients_of(form)))


def takes_one_modulo(form: fmpq_mpoly, modulus: int) -> bool:
    """Modulo a power of a prime.

    One of X and Y is a unit. So F takes the value 1 just if some F(t, 1) or F(1, t) is the n-th power of a unit.
    """
    degree, coefficients = form.total_degree(), coefficients_of(form)
    polynomials = fmpz_poly(list(coefficients)), fmpz_poly(list(reversed(coefficients)))
    values = (int(polynomial(t) % modulus) for t in range(modulus) for polynomial in polynomials)
    if fmpz(modulus).is_prime():
        return any(pow(value, (modulus - 1) // gcd(degree, modulus - 1), modulus) == 1 for value in values)
    powers = {pow(unit, degree, modulus) for unit in range(modulus) if gcd(unit, modulus) == 1}
    return not powers.isdisjoint(values)


def passes_congruences(form: fmpq_mpoly, bad_primes: Iterable[int]) -> bool:
    """The tests of docs/thue-route.md. A form that fails one needs no witnesses."""
    moduli = [16, 27, *SMALL_PRIMES, *(prime for prime in bad_primes if prime < 2**16)]
    return all(takes_one_modulo(form, modulus) for modulus in moduli)
