"""What a model says about the points of E that come from solutions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from flint import arb

from .periods import Periods


@dataclass(frozen=True)
class Limit:
    """A point Q₀ of E(ℝ), up to sign, which wanted points of large height approach."""

    turn: Callable[[Periods], arb]
    # Of a number field that holds both coordinates.
    degree: int
    height_upper: arb
    is_origin: bool = False


ORIGIN = Limit(lambda periods: arb(0), 1, arb(0), is_origin=True)


class Wanted(Protocol):
    """Each wanted point P = (a/d², …) has ĥ(P) ≤ `floor`, or it belongs to a limit Q₀ and satisfies

        ĥ(P) ≤ real_share(gap) + Σ_{p ∈ primes} 2·ord_p d·log p

    for each gap > 0 that is at most the distance of Re(ψ(P) − ψ(Q₀)) from ℤω. Here P may have to be replaced by −P,
    which has the same x.
    """

    primes: Sequence[int]
    limits: Sequence[Limit]
    floor: arb
    # For gap ≤ 1, real_share(gap) ≤ real_share_offset + slope·log(1/gap), and the offset is not negative.
    slope: int
    real_share_offset: arb

    def real_share(self, gap: arb) -> arb: ...
