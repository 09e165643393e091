"""The curve modulo a prime."""

from collections.abc import Iterator
from math import isqrt

from flint import fmpz, nmod, nmod_poly

from .curve import Curve, Point
from .local import volume, zeros_modulo
from .plane import valuation


def reduce_point(point: Point, prime: int) -> Point:
    if point is None or point[0].q % prime == 0:
        return None
    x, y = (nmod(coordinate.p, prime) / nmod(coordinate.q, prime) for coordinate in point)
    return x, y


def points_modulo(curve: Curve, prime: int) -> Iterator[Point]:
    """The affine points."""
    a1, a2, a3, a4, a6 = curve.coefficients
    for x in range(prime):
        for y, _ in nmod_poly([-(x**3 + a2 * x**2 + a4 * x + a6), a1 * x + a3, 1], prime).roots():
            yield nmod(x, prime), y


def count_nonsingular(curve: Curve, prime: int) -> int:
    """N_p, with the origin. For p ≥ 5, the tangents at a node are rational just if −c₆ is a square."""
    if prime < 5:
        return 1 + sum(is_smooth for _, _, is_smooth in zeros_modulo(curve.polynomial(), prime))
    if curve.discriminant % prime == 0:
        return prime - int(fmpz(-curve.c6).jacobi(prime))
    roots = [0] * prime
    for y in range(prime):
        roots[y * y % prime] += 1
    a, b = -27 * curve.c4 % prime, -54 * curve.c6 % prime
    return 1 + sum(roots[(x * x * x + a * x + b) % prime] for x in range(prime))


def annihilator(curve: Curve, point: Point, prime: int) -> int:
    """An n ≥ 1 with nP = O modulo a good prime, by baby steps and giant steps through Hasse's interval."""
    point = reduce_point(point, prime)
    stride = isqrt(4 * isqrt(prime) + 4) + 1
    babies: dict[Point, int] = {}
    baby = None
    for j in range(stride):
        babies[baby] = j
        baby = curve.add(baby, point)
    n = prime + stride - 2 * isqrt(prime) - 1
    giant = curve.multiple(n, point)
    while giant not in babies or n <= babies[giant]:
        n, giant = n + stride, curve.add(giant, baby)
    return n - babies[giant]


def tamagawa_number(minimal: Curve, prime: int) -> int:
    """c_p = [E(ℚₚ) : E₀].

    At 2 and 3 it is a ratio of volumes: the kernel of reduction has volume 1/p, and E₀ has N_p/p. From 5 on, Tate's
    algorithm on y² = x³ + ax + b comes down to these cases: Iₙ; I₀*; Iₙ*; IV and IV*; III and III*; II and II*.
    """
    order = valuation(minimal.discriminant, prime)
    if order == 0:
        return 1
    if prime < 5:
        return int((prime * volume(minimal.polynomial(), prime) + 1).p) // count_nonsingular(minimal, prime)
    a, b = -27 * minimal.c4, -54 * minimal.c6
    if a % prime != 0:
        return order if fmpz(-minimal.c6).jacobi(prime) == 1 else 2 - order % 2
    if order == 6:
        return 1 + len(nmod_poly([b // prime**3, a // prime**2, 0, 1], prime).roots())
    if order > 6 and a % prime**3 != 0:
        unit = minimal.discriminant // prime**order * (minimal.c6 // prime**3 if order % 2 == 1 else 1)
        return 3 + int(fmpz(unit).jacobi(prime))
    if order in (4, 8):
        return 3 if fmpz(b // prime ** (order // 2)).jacobi(prime) == 1 else 1
    return 2 if order in (3, 9) else 1
