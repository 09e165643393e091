"""The inequalities for the S-integral points of a Weierstrass model."""

from collections.abc import Sequence
from fractions import Fraction
from math import trunc

from flint import arb, fmpq, fmpq_poly

from .balls import complex_roots, maximum, real_roots, value_at
from .curve import Curve
from .wanted import ORIGIN, Limit


def doubling_supremum(f: fmpq_poly, g: fmpq_poly, radius: fmpq) -> arb:
    """The supremum of Φ = max(|g|, R|f|)/max(|x|, R)⁴ where f ≥ 0.

    It is the limit 1 at infinity, or is taken at a root of f, at ±R, or at a critical point of g, f, g/x⁴ or f/x⁴.
    """
    x = fmpq_poly([0, 1])
    special = [f, x**2 - radius**2, g.derivative(), f.derivative()]
    special += [x * g.derivative() - 4 * g, x * f.derivative() - 4 * f]
    values = [arb(1)]
    for point in (root for polynomial in special for root in real_roots(polynomial)):
        if not value_at(f, point) < 0:
            size = abs(value_at(g, point)).max(abs(value_at(f, point)) * radius)
            values.append(size / abs(point).max(radius) ** 4)
    return maximum(values)


class IntegralPoints:
    """Move x by an integer to centre the roots of f, and let R be at least their size.

    Height. Let H(P) = max(|a|, R·d²) for x = a/d². Since x(2P) = g/f, and cancellation only lowers H, we have
    H(2P) ≤ H(P)⁴·Φ(x). Summing over the doublings, with μ = ⅓ log sup Φ,

        ĥ(P) ≤ log max(|x|, R) + 2 log d + μ.

    Logarithm. For t > R, f(t) ≥ 4(t − R)³. So if x > R, the integral of dt/√f from x on is at most (x − R)^(−1/2).
    Hence x ≤ R + gap⁻². No real point has x < −R.
    """

    slope = 2

    def __init__(self, curve: Curve, primes: Sequence[int]) -> None:
        self.primes = primes
        self.limits: Sequence[Limit] = [ORIGIN]
        self.floor = arb(0)
        centre = trunc(Fraction(-curve.b2, 12))
        shift = fmpq_poly([centre, 1])
        f, g = fmpq_poly(curve.f)(shift), fmpq_poly(curve.g - centre * curve.f)(shift)
        size = maximum(abs(root) for root in complex_roots(f))
        self.radius = (size * (1 + fmpq(1, 2**20))).upper().fmpq()
        self.mu = doubling_supremum(f, g, self.radius).log() / 3
        self.real_share_offset = arb(self.radius + 1).log() + self.mu

    def real_share(self, gap: arb) -> arb:
        return (self.radius + 1 / (gap * gap)).log() + self.mu
