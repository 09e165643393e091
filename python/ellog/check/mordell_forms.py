"""The integral points of y² = x³ + k, from cubic forms. The certificate has no witness for these."""

from collections.abc import Iterator
from itertools import count, takewhile
from math import isqrt

from flint import fmpq, fmpq_poly, fmpz

from .curve import Curve
from .outcome import Undecided, require
from .plane import prime_factors, valuation
from .programs import Programs

# (a, b, c, d) stands for aX³ + 3bX²Y + 3cXY² + dY³.
Form = tuple[int, int, int, int]
LARGEST_K = 2**40


def forms_with_invariant(k: int) -> Iterator[Form]:
    """A form with a > 0 in each irreducible GL₂(ℤ)-class of discriminant −108k, and perhaps others.

    With H = b² − ac and G = a²d − 3abc + 2b³, the discriminant is right just if G² = 4H³ + 4ka². Over ℝ the form is
    s(X³ + Y³) with s⁴ = 4k if k > 0, and s(X³ − 3XY²) with s⁴ = −k if k < 0. The Hessian is then −s²XY, or s²(X² + Y²).
    By Hermite's bound some primitive vector has X² + Y² ≤ 2/√3 in these coordinates. Make it (1, 0). Then
    a⁴ ≤ s⁴·(4/3)³ and H² ≤ 4|k|/3. A shear gives |b| ≤ a/2, and Y ↦ −Y gives b ≥ 0.
    """
    hessian_bound = isqrt(4 * abs(k) // 3)
    for a in takewhile(lambda a: 27 * a**4 <= (256 * k if k > 0 else -64 * k), count(1)):
        for b in range(a // 2 + 1):
            for hessian in range(-hessian_bound + (b * b + hessian_bound) % a, hessian_bound + 1, a):
                square = fmpz(4 * hessian**3 + 4 * k * a * a)
                if square.is_square():
                    c, root = (b * b - hessian) // a, int(square.isqrt())
                    numerators = (g + 3 * a * b * c - 2 * b**3 for g in {root, -root})
                    yield from ((a, b, c, n // a**2) for n in numerators if n % a**2 == 0)


def hessian_at(form: Form, x: int, y: int) -> int:
    a, b, c, d = form
    return (b * b - a * c) * x * x + (b * c - a * d) * x * y + (c * c - b * d) * y * y


def reducible_abscissas(k: int) -> Iterator[fmpq]:
    """The x of the points whose form X³ − 3xXY² + 2yY³ has a rational root.

    The root is an integer e, with 2y = 3xe − e³. Then 4k = 4y² − 4x³ = (x − e²)²·(e² − 4x). So m = x − e² has m² | 4k,
    and 3e² = −4k/m² − 4m.
    """
    divisors = [1]
    for prime in prime_factors(4 * k):
        divisors = [d * prime**i for d in divisors for i in range(valuation(4 * k, prime) // 2 + 1)]
    for m in (sign * d for d in divisors for sign in (1, -1)):
        yield m + fmpq(-4 * k // m**2 - 4 * m, 3)


def mordell_abscissas(curve: Curve, k: int, programs: Programs) -> tuple[set[fmpq], int]:
    """Includes the x of each integral point of the curve. Also gives the number of Thue equations.

    A point of y² = x³ + k gives the form (1, 0, −x, 2y), which is 1 at (1, 0), where its Hessian is x. An equivalent
    form is 1 at another vector, where its Hessian is x too.
    """
    # X = u²(x + b₂/12) takes integral points to integral points.
    u = next(u for u in (1, 2, 3, 6) if u**2 * curve.b2 % 12 == u**6 * curve.c6 % 864 == 0)
    require(curve.c4 == 0 and u**6 * curve.c6 == -864 * k, "route", f"the curve does not give y² = x³ + {k}")
    if abs(k) > LARGEST_K:
        raise Undecided("k is too large for this checker to list the cubic forms")
    found = set(reducible_abscissas(k))
    forms = [f for f in forms_with_invariant(k) if not fmpq_poly([f[3], 3 * f[2], 3 * f[1], f[0]]).roots()]
    if forms:
        polynomials = [[a, 3 * b, 3 * c, d] for a, b, c, d in forms]
        solutions = programs.gp(f"[thue(thueinit(Pol(form), 1), 1) | form <- {polynomials}]")
        found |= {fmpq(hessian_at(form, *pair)) for form, pairs in zip(forms, solutions, strict=True) for pair in pairs}
    return {x / u**2 - fmpq(curve.b2, 12) for x in found}, len(forms)
