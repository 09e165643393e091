"""The canonical height ĥ(P) = lim h(x(2ⁿP))/4ⁿ, and its pairing."""

from collections.abc import Sequence
from typing import Any

from flint import arb, arb_mat, fmpz

from .balls import finite
from .curve import Curve, Point

DOUBLINGS = 40


def doubled(curve: Curve, a: Any, b: Any) -> tuple[Any, Any]:
    """The forms G and F of degree 4 with x(2P) = G/F at x(P) = a/b."""
    b2, b4, b6, b8 = curve.b2, curve.b4, curve.b6, curve.b8
    aa, ab, bb = a * a, a * b, b * b
    return aa * aa - bb * (b4 * aa + 2 * b6 * ab + b8 * bb), 4 * aa * ab + bb * (b2 * aa + 2 * b4 * ab + b6 * bb)


def coefficient_sum(curve: Curve) -> int:
    """A, the larger sum of the absolute coefficients of f and g."""
    return max(sum(abs(int(coefficient)) for coefficient in form.coeffs()) for form in (curve.f, curve.g))


def excess_upper(curve: Curve) -> arb:
    """A bound for ĥ(P) − h(x(P)) on all algebraic points: each doubling adds at most log A to 4h, and Σ 4⁻ⁿ = ⅓."""
    return arb(coefficient_sum(curve)).log() / 3


def canonical_height(curve: Curve, point: Point) -> arb:
    """h(x(2ᴺP))/4ᴺ, widened by the tail of the limit.

    The resultant Δ² of F and G times a⁷, or b⁷, is a combination of F and G whose 8 coefficients are minors of order 7
    of Sylvester's matrix, each at most A⁷. So for coprime a and b, gcd(F, G) divides Δ², and
    max(|F|, |G|)/gcd ≥ max(|a|, |b|)⁴/(8A⁷). Hence |h(2P) − 4h(P)| ≤ log 8A⁷, and the tail is at most that over 3·4ᴺ.

    The coprime pair of x(2ⁿP) is held twice: in balls for its size, and modulo a power of Δ² for the gcd.
    """
    if point is None:
        return arb(0)
    resultant = fmpz(curve.discriminant) ** 2
    modulus = resultant**DOUBLINGS
    residues = point[0].p, point[0].q
    balls = arb(point[0].p), arb(point[0].q)
    for _ in range(DOUBLINGS):
        residues, balls = doubled(curve, *residues), doubled(curve, *balls)
        common = resultant.gcd(residues[0]).gcd(residues[1])
        modulus //= resultant
        residues = residues[0] // common % modulus, residues[1] // common % modulus
        balls = balls[0] / common, balls[1] / common
    tail = arb(8 * coefficient_sum(curve) ** 7).log() / 3
    return finite((abs(balls[0]).max(abs(balls[1])).log() + tail.union(-tail)) / 4**DOUBLINGS)


def height_pairing(curve: Curve, points: Sequence[Point]) -> arb_mat:
    """The matrix G with ĥ(Σ nᵢPᵢ + T) = nᵀGn."""
    pairing = arb_mat(len(points), len(points))
    for i, point in enumerate(points):
        pairing[i, i] = canonical_height(curve, point)
        for j in range(i):
            both = canonical_height(curve, curve.add(point, points[j]))
            pairing[i, j] = pairing[j, i] = (both - pairing[i, i] - pairing[j, j]) / 2
    return pairing
