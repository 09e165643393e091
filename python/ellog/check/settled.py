"""Equations that need no elliptic curve. Each function returns a set that includes all integer solutions."""

from flint import arb, fmpq, fmpq_mpoly, fmpq_poly

from .balls import maximum
from .cauchy import cauchy_radius
from .local import has_zero
from .outcome import require
from .plane import Pair, coefficients_in_u, primes_up_to, valuation, without_primes
from .search import search_strip
from .steps import is_square_completed


def check_obstruction(curve: fmpq_mpoly, modulus: int, primes: tuple[int, ...]) -> None:
    """S-integers can be reduced modulo a power of a prime outside S."""
    bases = [prime for prime in primes_up_to(100) if modulus > 1 and without_primes(modulus, [prime]) == 1]
    require(bases and bases[0] not in primes, "model", "the modulus is not a power of a prime below 100 and outside S")
    exponent = valuation(modulus, bases[0])
    require(not has_zero(curve, bases[0], exponent), "model", f"the equation has a solution modulo {modulus}")
    require(has_zero(curve, bases[0], exponent - 1), "model", f"a proper divisor of {modulus} is the least modulus")


def quartic_of(curve: fmpq_mpoly) -> fmpq_poly:
    """The q of u² = q(v)."""
    require(is_square_completed(curve), "model", "the equation is not of the form y² = q(v)")
    constant, _, sign = coefficients_in_u(curve)
    require(constant.degree() == 4, "model", "the equation is not a quartic")
    return -constant * sign


def search_within(curve: fmpq_mpoly, needed: arb, radius: int) -> set[Pair]:
    """For a curve whose integer points have |v| ≤ needed. The solver may round that up by 1%."""
    require(radius + 1 > needed, "model", f"the search must reach {needed.str(6, radius=False)}")
    require(radius <= needed * fmpq(1011, 1000), "model", "the radius is not the one that the equation gives")
    return search_strip(curve, radius)


def solve_bounded(curve: fmpq_mpoly, radius: int) -> set[Pair]:
    """Beyond Cauchy's radius, q has the sign of its leading coefficient."""
    quartic = quartic_of(curve)
    require(quartic[4] < 0, "model", "the curve is not bounded")
    return search_within(curve, cauchy_radius(quartic.coeffs()), radius)


def solve_by_runge(curve: fmpq_mpoly, radius: int) -> set[Pair]:
    """Write q = S² + L with L linear, and let m be the denominator of S.

    The integers a = mu and b = mS(v) have a² − b² = m²L(v). If that is not 0, then it is at least |a| + |b| in size,
    so |S(v)| ≤ m|L(v)|, and |S₂|v² ≤ Σ_{k<2} (|S_k| + m|L_k|)·|v|ᵏ.
    """
    quartic = quartic_of(curve)
    require(quartic.discriminant() != 0, "model", "the quartic has a repeated root")
    require(quartic[4].p.is_square(), "model", "the leading coefficient is not a square")
    root = fmpq_poly([0, 0, quartic[4].sqrt()])
    for k in (1, 0):
        root[k] = (quartic - root**2)[k + 2] / (2 * root[2])
    rest = quartic - root**2
    needed = cauchy_radius([abs(root[k]) + root.denom() * abs(rest[k]) for k in range(3)])
    return search_within(curve, maximum([needed, *(arb(abs(v)) for v, _ in rest.roots())]), radius)
