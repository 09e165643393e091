"""The cubic forms of Mordell's equation y² = x³ + k.

A point gives the form X³ − 3xXY² + 2yY³, which is 1 at (1, 0), where its Hessian is x. An equivalent form is 1 at
another vector, where its Hessian is x too.
"""

from collections.abc import Iterator
from itertools import count, takewhile
from math import isqrt

from flint import fmpq, fmpq_poly

from .forms import ThueEquation, form_of
from .plane import U, V, prime_factors, valuation
from .search import search_strip


def irreducible_equations(k: int) -> Iterator[ThueEquation]:
    """A form aX³ + 3bX²Y + 3cXY² + dY³ in each irreducible GL₂(ℤ)-class of discriminant −108k.

    With H = b² − ac and 2w = a²d − 3abc + 2b³, the discriminant is right just if w² = H³ + ka². Over ℝ the form is
    s(X³ + Y³) with s⁴ = 4k if k > 0, and s(X³ − 3XY²) with s⁴ = −k if k < 0. The Hessian is then −s²XY, or s²(X² + Y²).
    By Hermite's bound some primitive vector has X² + Y² ≤ 2/√3 in these coordinates. Make it (1, 0), with a > 0. Then
    a⁴ ≤ s⁴·(4/3)³ and H² ≤ 4|k|/3. A shear gives |b| ≤ a/2, and Y ↦ −Y gives b ≥ 0.
    """
    for a in takewhile(lambda a: 27 * a**4 <= (256 * k if k > 0 else -64 * k), count(1)):
        for w, hessian in search_strip(U**2 - V**3 - k * a * a, isqrt(4 * abs(k) // 3)):
            for b in (b for b in range(a // 2 + 1) if (b * b - hessian.p) % a == 0):
                c = int(b * b - hessian.p) // a
                d, remainder = divmod(int(2 * w.p) + 3 * a * b * c - 2 * b**3, a * a)
                if remainder == 0 and not fmpq_poly([d, 3 * c, 3 * b, a]).roots():
                    yield ThueEquation(
                        form_of([a, 3 * b, 3 * c, d]), form_of([b * b - a * c, b * c - a * d, c * c - b * d])
                    )


def reducible_abscissas(k: int) -> Iterator[fmpq]:
    """Includes the x of the points whose form has a rational root.

    The root is an integer e, with 2y = 3xe − e³. Then 4k = 4y² − 4x³ = (x − e²)²·(e² − 4x). So m = x − e² has m² | 4k,
    and 3e² = −4k/m² − 4m.
    """
    divisors = [1]
    for prime in prime_factors(4 * k):
        divisors = [d * prime**i for d in divisors for i in range(valuation(4 * k, prime) // 2 + 1)]
    for m in (sign * d for d in divisors for sign in (1, -1)):
        yield m + fmpq(-4 * k // m**2 - 4 * m, 3)
