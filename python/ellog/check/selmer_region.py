"""The integers (a, h) that meet every class of the 2-Selmer group, on a curve with no rational point of order 2.

Each class has an integer quartic F with I = c₄ and J = 2c₆ that is a square modulo 4, and on which x = N/F with an
integer form N (Cremona, Fisher and Stoll, 2010). For each root e of f, N − eF is the square of a quadratic form G_e of
discriminant f′(e), and these three forms are orthogonal. By Hermite, a definite form of discriminant −δ has a primitive
vector at which its square is at most δ/3. There (a, h) = (F, N), and a³f(h/a) is a square.

With roots e₁ < e₂ < e₃, either all N − eF are squares of real forms, and G at e₂ is definite. Or the real points map to
the other component; then N − e₂F and N − e₃F are minus such squares, and the one at e₃ is definite.

With one real root e and another e′, write G/√f′(e′) = A + iB at e′. It is orthogonal to its conjugate, so A and B are
orthogonal with discriminants ½ and −½. Hence A² ≤ B² ≤ 1/6, and ζ = (h − e′a)/f′(e′) = (A + iB)² has Re ζ ≤ 0 and
|ζ| − Re ζ = 2B² ≤ ⅓. That is the inside of the parabola (Im ζ)² ≤ 1/9 + ⅔·Re ζ, which lies within its tangents.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from flint import acb, arb, fmpq, fmpz, fmpz_poly

from .balls import TooWide, ceiling_of_lower, floor_of_upper, maximum, value_at
from .curve import Curve
from .periods import Periods
from .plane import primes_up_to

BLOCK = 1 << 17
MODULI = [64, 63, 65, *(prime for prime in primes_up_to(130) if prime not in (2, 3, 5, 7, 13))]

# (α, β, γ) stands for αa + βh ≤ γ.
HalfPlane = tuple[arb, arb, arb]


def polygons(curve: Curve) -> list[list[HalfPlane]]:
    periods, zero, one = Periods(curve), arb(0), arb(1)
    if curve.discriminant > 0:
        e1, e2, e3 = periods.real_roots
        middle, top = (abs(value_at(curve.f.derivative(), root)) / 3 for root in (e2, e3))
        return [
            [(e1, -one, zero), (e3, -one, zero), (-e2, one, middle)],
            [(e1, -one, zero), (-e2, one, zero), (e3, -one, top)],
        ]
    real, root, conjugate = periods.roots
    by_h: acb = 1 / (4 * (root - real) * (root - conjugate))
    by_a = -root * by_h
    sides = [(by_a.real, by_h.real, zero)]
    for y in (fmpq(n, 6) for n in range(-2, 3)):
        # The tangent at Im ζ = y is 2y·Im ζ − ⅔·Re ζ ≤ 1/9 + y².
        alpha, beta = (2 * y * part.imag - 2 * part.real / 3 for part in (by_a, by_h))
        sides.append((alpha, beta, arb(fmpq(1, 9) + y * y)))
    return [sides]


def leading_upper(curve: Curve) -> int:
    """A bound for |a|. The corners of the triangles have |a| = 4·|eᵢ − eⱼ|/3, and |ζ| ≤ ⅓ gives |a| ≤ 8·|e′ − e|/3."""
    roots = Periods(curve).roots
    return floor_of_upper(maximum(abs(first - second) for first in roots for second in roots) * 8 / 3)


def predicted_seconds(curve: Curve) -> arb:
    """About 0.3·√|Δ| pairs, and some work for each a. This only steers."""
    return arb(abs(curve.discriminant)).sqrt() * 1e-10 + arb(leading_upper(curve)) * 2e-4


def rows_of(curve: Curve) -> Iterator[tuple[int, int, int]]:
    """Each a other than 0, with the least and the greatest h. If a = 0 the class is trivial."""
    bound = leading_upper(curve)
    for sides in polygons(curve):
        for a in (a for a in range(-bound, bound + 1) if a != 0 and a % 4 in (0, 1)):
            lows = [ceiling_of_lower((gamma - alpha * a) / beta) for alpha, beta, gamma in sides if beta < 0]
            highs = [floor_of_upper((gamma - alpha * a) / beta) for alpha, beta, gamma in sides if beta > 0]
            if not lows or not highs:
                raise TooWide
            if max(lows) <= min(highs):
                yield a, max(lows), min(highs)


def square_pairs(curve: Curve) -> Iterator[tuple[int, int, int]]:
    """Includes each (a, h, w) of the region with a³f(h/a) = w². An h is discarded only by a congruence."""

    def cubic(a: int) -> fmpz_poly:
        return fmpz_poly([curve.b6 * a**3, 2 * curve.b4 * a**2, curve.b2 * a, 4])

    @cache
    def pattern(modulus: int, a: int) -> fmpz:
        squares, values = {w * w % modulus for w in range(modulus)}, cubic(a)
        period = sum(1 << h for h in range(modulus) if int(values(h) % modulus) in squares)
        return period * (((fmpz(1) << modulus * (BLOCK // modulus + 2)) - 1) // ((1 << modulus) - 1))

    rows_by_block = defaultdict(list)
    for a, low, high in rows_of(curve):
        for block in range(low // BLOCK, high // BLOCK + 1):
            rows_by_block[block * BLOCK].append((a, low, high))
    whole_block = (fmpz(1) << BLOCK) - 1
    for start, rows in rows_by_block.items():
        shifted = cache(lambda modulus, a, start=start: pattern(modulus, a) >> start % modulus)
        for a, low, high in rows:
            alive = whole_block
            if low > start or high < start + BLOCK - 1:
                alive = (fmpz(1) << min(high + 1 - start, BLOCK)) - (fmpz(1) << max(low - start, 0))
            for modulus in MODULI:
                alive &= shifted(modulus, a % modulus)
                if not alive:
                    break
            while alive:
                offset = alive.bit_length() - 1
                alive -= fmpz(1) << offset
                value = cubic(a)(start + offset)
                if value.is_square():
                    yield a, start + offset, int(value.isqrt())
