"""The cells at the real place. With θᵢ = t·turn(Pᵢ) and θ₀ = t·turn(Q₀), the cell of level ℓ holds the n for which

    |Σ nᵢθᵢ + n₀ − θ₀| ≤ 2^−ℓ   for some integer n₀.

The torsion drops out, since t is its exponent.
"""

from collections.abc import Sequence
from math import prod

from flint import arb, arb_mat, ctx, fmpz_mat

from .balls import distance_to_integers_lower, total
from .ellipsoid import Vector, combine_rows, ellipsoid_points
from .group import Group
from .outcome import require
from .periods import Periods, centred
from .wanted import Limit


class RealPlace:
    def __init__(self, group: Group, limits: Sequence[Limit], extra_bits: int) -> None:
        self.group = group
        self.bits = ctx.prec + extra_bits
        with ctx.workprec(self.bits):
            periods = Periods(group.curve)
            self.turns = [centred(group.exponent * periods.turn(point)) for point in group.generators]
            self.centres = [group.exponent * limit.turn(periods) for limit in limits]
        # A distance of the linear form from ℤ, times this, is a gap in the sense of `Wanted`.
        self.unit = periods.omega / group.exponent

    def gap_outside(self, level: int) -> arb:
        return self.unit / arb(2) ** level

    def gap_lower(self, vector: Vector) -> arb:
        """A gap for ±Σ nᵢPᵢ + T at all the limits. It is of no use unless it is positive."""
        with ctx.workprec(self.bits):
            form = total(turn * n for turn, n in zip(self.turns, vector, strict=True))
            offsets = [form + sign * centre for centre in self.centres for sign in (1, -1)]
        return self.unit * min(distance_to_integers_lower(offset) for offset in offsets)

    def cell_vectors(self, branch: int, level: int, basis: Sequence[Vector], height: arb) -> list[Vector]:
        """Includes the n of the cell with ĥ ≤ H. For them, (n, n₀) lies in the ellipsoid

            r·ĥ/H + 4^ℓ·(Σ nᵢθᵢ + n₀ − θ₀)² ≤ r + 1,

        whose centre is (0, θ₀). Any basis of ℤʳ⁺¹ gives the same points, and a reduced one gives them quickly.
        """
        rank = self.group.rank
        matrix = fmpz_mat(basis)
        require(abs(matrix.det()) == 1, "shells", f"a real basis of level {level} is not unimodular")
        with ctx.workprec(self.bits):
            free = arb_mat([row[:rank] for row in basis])
            linear = arb_mat(matrix) * arb_mat([[turn] for turn in [*self.turns, arb(1)]]) * arb(2) ** level
            form = free * self.group.pairing * free.transpose() * (rank / height) + linear * linear.transpose()
            # The ratio is at most 2^(r(r+1)/2) after LLL. No proof rests on this test.
            is_skew = prod(form[i, i] for i in range(rank + 1)) > form.det() * 2 ** (rank * rank + 40)
            require(not is_skew, "shells", f"a real basis of level {level} is far from reduced")
            centre = [self.centres[branch] * entry for entry in matrix.inv().tolist()[rank]]
            return [combine_rows(point, basis)[:rank] for point in ellipsoid_points(form, arb(rank + 1), centre)]
