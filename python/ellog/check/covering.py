"""The map x = N/D from a cubic or a quartic f(u, v) = 0 to the elliptic curve."""

from collections.abc import Iterable

from flint import fmpq, fmpq_mpoly

from .curve import Curve
from .outcome import require
from .plane import Pair, common_zeros, is_integral


class Covering:
    """Let J = x_u·f_v − x_v·f_u, so that dx = −J·dv/f_u on the curve. The identity

        J² = λ²·(4x³ + b₂x² + 2b₄x + b₆)   modulo f,   with λ ∈ ℚ and λ ≠ 0,

    shows that Y = J/λ completes x to a map to E over ℚ, and that dx/Y = −λ·dv/f_u.
    """

    def __init__(self, source: fmpq_mpoly, numerator: fmpq_mpoly, denominator: fmpq_mpoly, curve: Curve) -> None:
        self.source, self.numerator, self.denominator, self.curve = source, numerator, denominator, curve
        n, d = numerator, denominator
        require(is_integral(n) and is_integral(d), "model", "the map does not have integer coefficients")
        by_u, by_v = (n.derivative(i) * d - n * d.derivative(i) for i in (0, 1))
        # Both sides of the identity, times D⁴.
        left = (by_u * source.derivative(1) - by_v * source.derivative(0)) ** 2 % source
        right = d * (4 * n**3 + curve.b2 * n**2 * d + 2 * curve.b4 * n * d**2 + curve.b6 * d**3) % source
        require(not left.is_zero() and not right.is_zero(), "model", "the map is constant")
        square = left.leading_coefficient() / right.leading_coefficient()
        is_map = left == square * right and (square.p * square.q).is_square()
        require(is_map, "model", "the map does not take the equation to the curve")
        self.scale = square.sqrt()

    def pull_back(self, abscissas: Iterable[fmpq]) -> set[Pair]:
        """The rational points with one of these x, or with D = 0."""
        found = common_zeros(self.source, self.denominator)
        for x in abscissas:
            found |= common_zeros(self.source, self.numerator - x * self.denominator)
        return found
