"""Zeros of an integer polynomial in two unknowns modulo the powers of a small prime."""

from collections.abc import Iterator

from flint import fmpq, fmpq_mpoly

from .plane import U, V, valuation


def zeros_modulo(curve: fmpq_mpoly, prime: int) -> Iterator[tuple[int, int, bool]]:
    """Each zero (u, v), and whether it is smooth. By Hensel's lemma a smooth one lifts to ℤₚ."""
    gradient = curve.derivative(0), curve.derivative(1)
    for u in range(prime):
        for v in range(prime):
            if curve(u, v).p % prime == 0:
                yield u, v, any(derivative(u, v).p % prime != 0 for derivative in gradient)


def magnify(curve: fmpq_mpoly, u: int, v: int, prime: int) -> tuple[fmpq_mpoly, int]:
    """The g and the largest c with f(u + pU, v + pV) = pᶜ·g(U, V)."""
    moved = curve.compose(u + prime * U, v + prime * V)
    content = min(valuation(coefficient.p, prime) for coefficient in moved.coeffs())
    return moved / prime**content, content


def has_zero(curve: fmpq_mpoly, prime: int, exponent: int) -> bool:
    """Whether the curve has a zero modulo this power of the prime."""
    if exponent <= 0:
        return True
    for u, v, is_smooth in zeros_modulo(curve, prime):
        magnified, content = magnify(curve, u, v, prime)
        if is_smooth or has_zero(magnified, prime, exponent - content):
            return True
    return False


def volume(curve: fmpq_mpoly, prime: int) -> fmpq:
    """Of the points over ℤₚ of a nonsingular curve, for dv/(∂f/∂u). It is the limit of #{zeros modulo pⁿ}/pⁿ.

    A smooth zero has pⁿ⁻¹ lifts. Above a singular one, f ≡ 0 mod pⁿ means g ≡ 0 mod pⁿ⁻ᶜ for (U, V) modulo pⁿ⁻¹.
    """
    result = fmpq(0)
    for u, v, is_smooth in zeros_modulo(curve, prime):
        if is_smooth:
            result += fmpq(1, prime)
        else:
            magnified, content = magnify(curve, u, v, prime)
            result += fmpq(prime**content, prime**2) * volume(magnified, prime)
    return result
