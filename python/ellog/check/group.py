"""The points that a certificate gives for E(ℚ)."""

from collections.abc import Sequence

from flint import arb, fmpq

from .balls import total
from .curve import Curve, Point
from .ellipsoid import Vector, sum_of_squares
from .heights import height_pairing
from .outcome import require
from .plane import Pair
from .torsion import exponent_of, torsion_points


class Group:
    """The whole torsion group, and independent points. That they generate E(ℚ) is checked elsewhere."""

    def __init__(self, curve: Curve, torsion: Sequence[Pair], generators: Sequence[Pair]) -> None:
        self.curve = curve
        self.torsion = torsion_points(curve)
        is_whole = list(torsion) == sorted(point for point in self.torsion if point)
        require(is_whole, "torsion", "these are not the points of finite order, in rising order")
        self.exponent = exponent_of(curve, self.torsion)

        self.generators = generators
        self.rank = len(generators)
        require(all(curve.polynomial()(*point) == 0 for point in generators), "generators", "one is not on the curve")
        self.pairing = height_pairing(curve, generators)
        require(sum_of_squares(self.pairing), "generators", "their height pairing is not positive definite")
        self.rows: list[list[arb]] = self.pairing.tolist()

        self.minimal, self.scale = curve.minimal_model()

    def on_minimal(self, points: Sequence[Point]) -> list[Point]:
        return [self.curve.carry(point, self.minimal, self.scale) for point in points]

    def height(self, vector: Vector) -> arb:
        return total(self.rows[i][j] * (m * n) for i, m in enumerate(vector) for j, n in enumerate(vector))

    def abscissas(self, vector: Vector) -> set[fmpq]:
        """The x of the affine points ±Σ nᵢPᵢ + T."""
        free = self.curve.combination(vector, self.generators)
        return {point[0] for torsion in self.torsion if (point := self.curve.add(free, torsion))}
