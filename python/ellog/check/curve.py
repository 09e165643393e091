"""An elliptic curve with integer coefficients, and its group law over any field."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpz_poly

from .plane import U, V, prime_factors

# None is the origin. The coordinates are rational, residues modulo a prime, or p-adic balls.
Point = tuple[Any, Any] | None


class Curve:
    """y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆. With Y = 2y + a₁x + a₃, it is Y² = f(x), and x(2P) = g(x)/f(x)."""

    def __init__(self, coefficients: Sequence[int]) -> None:
        self.coefficients = a1, a2, a3, a4, a6 = tuple(coefficients)
        self.b2, self.b4, self.b6 = b2, b4, b6 = a1**2 + 4 * a2, 2 * a4 + a1 * a3, a3**2 + 4 * a6
        self.b8 = (b2 * b6 - b4**2) // 4
        self.c4 = b2**2 - 24 * b4
        self.c6 = -(b2**3) + 36 * b2 * b4 - 216 * b6
        self.discriminant = (self.c4**3 - self.c6**2) // 1728
        self.f = fmpz_poly([b6, 2 * b4, b2, 4])
        self.g = fmpz_poly([-self.b8, -2 * b6, -b4, 0, 1])

    def polynomial(self) -> fmpq_mpoly:
        """In (x, y) = (u, v)."""
        a1, a2, a3, a4, a6 = self.coefficients
        return V**2 + a1 * U * V + a3 * V - (U**3 + a2 * U**2 + a4 * U + a6)

    def completed_y(self, point: tuple[Any, Any]) -> Any:
        return 2 * point[1] + self.coefficients[0] * point[0] + self.coefficients[2]

    def point_at(self, x: fmpq, completed_y: fmpq) -> tuple[fmpq, fmpq]:
        return x, (completed_y - self.coefficients[0] * x - self.coefficients[2]) / 2

    def negative(self, point: Point) -> Point:
        return point and (point[0], point[1] - self.completed_y(point))

    def add(self, first: Point, second: Point) -> Point:
        if first is None or second is None:
            return first or second
        a1, a2, a3, a4, _ = self.coefficients
        (x1, y1), (x2, y2) = first, second
        if first == second and self.completed_y(first) != 0:
            slope = (3 * x1 * x1 + 2 * a2 * x1 + a4 - a1 * y1) / self.completed_y(first)
        elif x1 == x2:
            return None
        else:
            slope = (y2 - y1) / (x2 - x1)
        x = slope * (slope + a1) - a2 - x1 - x2
        return x, slope * (x1 - x) - y1 - a1 * x - a3

    def multiple(self, times: int, point: Point) -> Point:
        if times < 0:
            return self.multiple(-times, self.negative(point))
        result = None
        for bit in f"{times:b}":
            result = self.add(result, result)
            if bit == "1":
                result = self.add(result, point)
        return result

    def combination(self, coefficients: Iterable[int], points: Iterable[Point]) -> Point:
        result = None
        for times, point in zip(coefficients, points, strict=True):
            result = self.add(result, self.multiple(times, point))
        return result

    def short_model(self) -> "Curve":
        """A model y² = x³ + ax + b on which S-integral points stay so: this one, or that of X = 36x + 3b₂."""
        return self if self.coefficients[:3] == (0, 0, 0) else Curve([0, 0, 0, -27 * self.c4, -54 * self.c6])

    def minimal_model(self) -> tuple["Curve", int]:
        """The minimal model, and the u with Δ = u¹²·Δ_min."""
        model, scale = self, 1
        for prime in prime_factors(fmpq(self.c4).gcd(fmpq(self.c6)).p):
            while smaller := with_invariants(fmpq(model.c4, prime**4), fmpq(model.c6, prime**6)):
                model, scale = smaller, scale * prime
        return model, scale

    def carry(self, point: Point, model: "Curve", scale: int) -> Point:
        """The point on another model. x + b₂/12 has weight 2, and Y has weight 3."""
        if point is None:
            return None
        x = (point[0] + fmpq(self.b2, 12)) / scale**2 - fmpq(model.b2, 12)
        return model.point_at(x, self.completed_y(point) / scale**3)


def with_invariants(c4: fmpq, c6: fmpq) -> Curve | None:
    """An integral model with these invariants, if there is one. A translation makes a₁, a₂ and a₃ this small."""
    for a1, a2, a3 in ((a1, a2, a3) for a1 in (0, 1) for a2 in (-1, 0, 1) for a3 in (0, 1)):
        b2 = a1**2 + 4 * a2
        b4 = (b2**2 - c4) / 24
        b6 = (-(b2**3) + 36 * b2 * b4 - c6) / 216
        a4, a6 = (b4 - a1 * a3) / 2, (b6 - a3**2) / 4
        if a4.q == a6.q == 1:
            return Curve([a1, a2, a3, int(a4.p), int(a6.p)])
    return None
