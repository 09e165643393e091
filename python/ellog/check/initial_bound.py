"""The three theorems that bound ĥ on the wanted points. docs/method.md states them."""

from collections.abc import Sequence
from math import lcm, prod

from flint import arb, fmpq

from .balls import TooWide, maximum, total
from .curve import Curve
from .group import Group
from .heights import excess_upper
from .outcome import require
from .periods import Periods
from .wanted import Limit, Wanted


def hajdu_herendi(curve: Curve, primes: Sequence[int]) -> arb:
    """Their bound for h(x) on y² = x³ + ax + b, as Pethő, Zimmer, Gebel and Herrmann quote it in their section 2."""
    short = curve.short_model()
    a, b = short.coefficients[3:]
    root = arb(abs(4 * a**3 + 27 * b**2)).sqrt()
    c3 = 32 * root * (8 + root.log()) ** 4 / 3
    c4 = 10**4 * (256 * root**3).max(16 * a**2)
    if not primes:
        return 5 * 10**64 * c3 * c3.log() * (c3 + c4.log()) + excess_upper(short)
    s, largest = len(primes) + 1, arb(max(primes))
    factor = 7 * arb(10) ** (38 * s + 49) * arb(s) ** (20 * s + 15) * largest**24 * largest.log().max(1) ** (4 * s - 2)
    return factor * c3 * c3.log() ** 2 * (c3 + 20 * (s - 1) * c3 + 1 + c4.log()) + excess_upper(short)


def von_kaenel_matschke(curve: Curve, primes: Sequence[int]) -> arb:
    """On y² = x³ + k, h(x) ≤ ½ log|k| + N log N for N = 1728·Π_{p∈S} p²·Π_{p∉S} p^min(2, ord_p k), or any larger N."""
    require(curve.c4 == 0, "initial bound", "the theorem of von Känel and Matschke needs j = 0")
    short = curve.short_model()
    k = abs(short.coefficients[4])
    level = arb(1728 * k * prod(primes) ** 2)
    return arb(k).log() / 2 + level * level.log() + excess_upper(short)


def projective_height(*numbers: fmpq) -> arb:
    """h(1 : x₁ : …)."""
    denominator = lcm(*(int(number.q) for number in numbers))
    return arb(max(fmpq(denominator), *(abs(number) * denominator for number in numbers))).log()


def david_constant(k: int) -> arb:
    return arb("2.9") * arb(10) ** (6 * k + 6) * arb(4) ** (2 * k * k) * arb(k + 1) ** (2 * k * k + 9 * k + arb("12.3"))


def david(group: Group, wanted: Wanted, limit: Limit) -> arb:
    """A bound for ĥ on the wanted points of one limit Q₀, when S is empty.

    Let γ run over the generators and Q₀. If E(ℝ) has two components, double each γ, so that its logarithm is real,
    and let m = 2t; otherwise m = t. For P = Σ nᵢPᵢ + T, let L be the real logarithm of m(P − Q₀) that is nearest to
    0. It is a combination of ω and the ψ(γ), with coefficients n₀, t·nᵢ and −t. If L = 0, then ĥ(P) = ĥ(Q₀).
    Otherwise David's theorem gives |L| > exp(−E(B)), for B a bound of the coefficients. So |L|/m is a gap, and

        ĥ(P) ≤ F(ĥ(P)),   F(H) = offset + slope·(log m + E(B(H))).

    Here |nᵢ| ≤ √(H·(G⁻¹)ᵢᵢ), and each |ψ(γ)| ≤ ω/2 bounds n₀. With log B ≥ k, F(H)/H falls as H rises. So if
    F(H) < H, no wanted point has a height above H.
    """
    curve, periods, t = group.curve, Periods(group.curve), group.exponent
    doubling = 2 if curve.discriminant > 0 else 1
    heights = [group.rows[i][i] for i in range(group.rank)] + ([] if limit.is_origin else [limit.height_upper])
    # The period is a logarithm of the origin.
    heights = [doubling**2 * height for height in heights] + [arb(0)]
    k, degree = len(heights), arb(limit.degree)

    invariants = projective_height(fmpq(curve.c4, 12), fmpq(curve.c6, 216))
    curve_height = maximum([arb(1), invariants, projective_height(fmpq(curve.c4**3, curve.discriminant))])
    # David's height is 3ĥ/2. Each logarithm is at most ω in size, and the period lattice has the area ω²·Im τ.
    log_v = [maximum([3 * height / 2, curve_height, 3 * arb.pi() / periods.imaginary_tau]) for height in heights]
    factor = david_constant(k) * degree ** (2 * k + 2) * prod(log_v, start=arb(1))
    least_log_b = maximum([arb.const_e() * curve_height, maximum(log_v), arb(k)])
    inverse = group.pairing.inv()
    spread = total(inverse[i, i].sqrt() for i in range(group.rank))

    def consequence(height: arb) -> arb:
        # Each coefficient is at most t·(Σ|nᵢ| + 2).
        log_b = least_log_b.max((t * (spread * height.sqrt() + 2)).log())
        exponent = factor * (log_b + 1 + degree.log()) * (log_b.log() + curve_height + 1 + degree.log()) ** (k + 1)
        return wanted.real_share_offset + wanted.slope * (arb(doubling * t).log() + exponent)

    height = arb(1)
    for _ in range(20):
        height = consequence(height).upper()
    height *= 1 + fmpq(1, 10**6)
    if not consequence(height) < height:
        raise TooWide
    return height.max(limit.height_upper)
