"""Binary recurrences uₙ₊₁ = puₙ + quₙ₋₁."""

from dataclasses import dataclass
from itertools import count

from flint import arb, ctx, fmpz_mat

from .outcome import Undecided

LARGEST_INDEX = 10**6


@dataclass(frozen=True)
class Recurrence:
    """`first` and `second` are the terms at `start` and after it. There are none before, unless it `is_two_sided`."""

    p: int
    q: int
    first: int
    second: int
    start: int = 0
    is_two_sided: bool = False

    def has(self, index: int) -> bool:
        return self.is_two_sided or index >= self.start

    def term(self, index: int) -> int:
        """A sequence with two sides has q = 1."""
        if abs(index) > LARGEST_INDEX:
            raise Undecided("an index of a sequence is too large")
        steps = index - self.start
        step = fmpz_mat([[0, 1], [self.q, self.p]] if steps >= 0 else [[-self.p, 1], [1, 0]])
        return int((step ** abs(steps) * fmpz_mat([[self.first], [self.second]]))[0, 0])

    @property
    def discriminant(self) -> int:
        return self.p**2 + 4 * self.q

    @property
    def norm(self) -> int:
        """The companion w = 2uₙ₊₁ − puₙ has w² − (p² + 4q)uₙ² = 4(uₙ₊₁² − puₙ₊₁uₙ − quₙ²), and each step multiplies
        that by −q. This is its first value."""
        return (2 * self.second - self.p * self.first) ** 2 - self.discriminant * self.first**2

    def grows(self) -> bool:
        """Whether the roots are real, of distinct sizes and not 0, and both occur in the terms."""
        return self.discriminant > 0 and self.p * self.q * self.norm != 0

    def indices(self, value: int) -> list[int]:
        """Includes those with this term, if it `grows`. The named sequences have |u₋ₙ| = |uₙ|.

        With roots |α| > |β|, (α − β)uₖ = Aαᵏ − Bβᵏ for A = u₁ − βu₀ and B = u₁ − αu₀. As |αβ| ≥ 1, |α| > 1. So once
        |Aαᵏ|/2 exceeds both |Bβᵏ| and |(α − β)·value|, it does so for good, and the terms are too large.
        """
        found, term, following = [], self.first, self.second
        with ctx.workprec(128 + 4 * max(abs(each).bit_length() for each in (self.p, self.q, term, following))):
            gap = arb(self.discriminant).sqrt() * (1 if self.p > 0 else -1)
            alpha, beta = (self.p + gap) / 2, (self.p - gap) / 2
            large, small = abs(following - beta * term) / 2, abs(following - alpha * term)
            for index in count(self.start):
                if large > small and large > abs(gap * value):
                    break
                if abs(term) == abs(value):
                    found += [index, -index] if self.is_two_sided else [index]
                term, following = following, self.p * following + self.q * term
                large, small = large * abs(alpha), small * abs(beta)
        return [index for index in found if self.term(index) == value]


NAMED = {
    "fibonacci": Recurrence(1, 1, 0, 1, is_two_sided=True),
    "lucas": Recurrence(1, 1, 2, 1, is_two_sided=True),
    "pell": Recurrence(2, 1, 0, 1, is_two_sided=True),
}
