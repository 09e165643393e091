"""Periods and real elliptic logarithms ψ for dx/(2y + a₁x + a₃), at the precision in force."""

from flint import acb, arb, fmpq

from .balls import TooWide, complex_roots, finite, nearest_integer, real_roots
from .curve import Curve


class Periods:
    """The period lattice is ω(ℤ + τℤ). The real part of ψ/ω is a homomorphism E(ℝ) → ℝ/ℤ, here called the turn.

    With e₁, e₂, e₃ the roots of f, Carlson's R_F(x − e₁, x − e₂, x − e₃) is the integral of dx/√f from x to infinity.
    """

    def __init__(self, curve: Curve) -> None:
        self.curve = curve
        self.real_roots = real_roots(curve.f)
        nonreal = [root for root in complex_roots(curve.f) if not root.imag.is_zero()]
        # e₁ is the largest real root, and e₃ the least if there are three.
        self.roots = e1, e2, e3 = [acb(root) for root in reversed(self.real_roots)] + nonreal
        self.omega = finite(2 * acb.elliptic_rf(0, e1 - e2, e1 - e3).real)
        # The least imaginary period is i times the real period of the curve with roots −eᵢ.
        if curve.discriminant > 0:
            self.imaginary_tau = finite(2 * acb.elliptic_rf(0, e1 - e3, e2 - e3).real / self.omega)
        else:
            self.imaginary_tau = finite(acb.elliptic_rf(0, e2 - e1, e3 - e1).real / self.omega)

    def nome(self) -> arb:
        """q = e^(2πiτ). The real part of τ is 0 if Δ > 0, and ½ if Δ < 0."""
        size = (-2 * arb.pi() * self.imaginary_tau).exp()
        return size if self.curve.discriminant > 0 else -size

    def turn_at(self, x: arb) -> arb:
        """The turn of the real point with this x and Y < 0. It must not have order 2.

        A point of the other component is first moved by the point above e₃, whose turn is 0. That changes Y's sign.
        """
        e1, e2, e3 = self.roots
        if x > e1.real:
            sign, moved = 1, acb(x)
        elif self.curve.discriminant > 0 and x < e1.real:
            sign, moved = -1, e3 + (e1 - e3) * (e2 - e3) / (x - e3)
        else:
            raise TooWide
        return finite(sign * acb.elliptic_rf(moved - e1, moved - e2, moved - e3).real / self.omega)

    def turn_of_order_two(self, x: arb) -> arb:
        """For a ball that is known to hold a root of f."""
        matches = [index for index, root in enumerate(self.real_roots) if root.overlaps(x)]
        if len(matches) != 1:
            raise TooWide
        return arb(0 if matches == [0] and self.curve.discriminant > 0 else fmpq(1, 2))

    def turn(self, point: tuple[fmpq, fmpq]) -> arb:
        """For a point of infinite order."""
        turn = self.turn_at(arb(point[0]))
        return turn if self.curve.completed_y(point) < 0 else -turn


def centred(turn: arb) -> arb:
    """The same class modulo 1, near 0."""
    return turn - nearest_integer(turn)
