"""Cauchy's radius of a polynomial."""

from collections.abc import Sequence

from flint import arb, fmpq, fmpq_poly

from .balls import real_roots


def cauchy_radius(coefficients: Sequence[fmpq]) -> arb:
    """The largest real root ρ of |fₙ|tⁿ − Σ_{k<n} |f_k|tᵏ, for n ≥ 1 and fₙ ≠ 0.

    That polynomial is positive for t > ρ. So for |z| > ρ the leading term of f(z) outweighs all the others.
    """
    *lower, leading = (abs(coefficient) for coefficient in coefficients)
    assert lower and leading != 0
    return real_roots(fmpq_poly([-coefficient for coefficient in lower] + [leading]))[-1]
