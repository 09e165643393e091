"""The cubic forms of Mordell's equation y² = x³ + k.

A point gives the form X³ − 3xXY² + 2yY³, which is 1 at (1, 0), where its Hessian is x. An equivalent form is 1 at
another vector, where its Hessian is x too.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, product, takewhile
from math import isqrt, prod

from flint import fmpq, fmpq_mpoly, fmpq_poly

from .discs import top_discs
from .forms import SMALL_PRIMES, ThueEquation, changed, form_of, takes_one_modulo
from .plane import U, V, prime_factors, primitive, valuation
from .search import search_strip


def equation_of(a: int, b: int, c: int, d: int) -> ThueEquation:
    return ThueEquation(form_of([a, 3 * b, 3 * c, d]), form_of([b * b - a * c, b * c - a * d, c * c - b * d]))


def irreducible_with_invariant(invariant: int) -> Iterator[ThueEquation]:
    """A form aX³ + 3bX²Y + 3cXY² + dY³ in each irreducible GL₂(ℤ)-class of discriminant −27D.

    With H = b² − ac and w = a²d − 3abc + 2b³, the discriminant is right just if w² = 4H³ + Da². Over ℝ the form is
    s(X³ + Y³) with s⁴ = D if D > 0, and s(X³ − 3XY²) with s⁴ = −D/4 if D < 0. The Hessian is then −s²XY, or
    s²(X² + Y²). By Hermite's bound some primitive vector has X² + Y² ≤ 2/√3 in these coordinates. Make it (1, 0), with
    a > 0. Then a⁴ ≤ s⁴·(4/3)³ and H² ≤ |D|/3. A shear gives |b| ≤ a/2, and Y ↦ −Y gives b ≥ 0.
    """
    for a in takewhile(lambda a: 27 * a**4 <= (64 if invariant > 0 else -16) * invariant, count(1)):
        curve = U**2 - 4 * V**3 - invariant * a * a if invariant % 4 else U**2 - V**3 - invariant // 4 * a * a
        for root, hessian in search_strip(curve, isqrt(abs(invariant) // 3)):
            w = int(root.p) * (1 if invariant % 4 else 2)
            for b in (b for b in range(a // 2 + 1) if (b * b - hessian.p) % a == 0):
                c = int(b * b - hessian.p) // a
                d, remainder = divmod(w + 3 * a * b * c - 2 * b**3, a * a)
                if remainder == 0 and not fmpq_poly([d, 3 * c, 3 * b, a]).roots():
                    yield equation_of(a, b, c, d)


def irreducible_equations(k: int) -> Iterator[ThueEquation]:
    return irreducible_with_invariant(4 * k)


def square_divisor_roots(number: int) -> list[int]:
    divisors = [1]
    for prime in prime_factors(number):
        divisors = [d * prime**i for d in divisors for i in range(valuation(number, prime) // 2 + 1)]
    return divisors


def reducible_with_invariant(invariant: int) -> Iterator[ThueEquation]:
    """Move a rational root to (1, 0). Then a = 0 and D = b²(4bd − 3c²). Signs and a shear give 0 ≤ c ≤ b."""
    for b in square_divisor_roots(invariant):
        for c in range(b + 1):
            d, remainder = divmod(invariant // (b * b) + 3 * c * c, 4 * b)
            if remainder == 0:
                yield equation_of(0, b, c, d)


def is_not_maximal(form: fmpq_mpoly, prime: int) -> bool:
    """Whether p² divides the form on a lattice of index p."""
    changes = (disc.basis() for disc in top_discs([primitive(form)], prime))
    is_multiple = all(c.p % prime == 0 for c in form.coeffs())
    candidates = chain(changes, ([[prime, r], [0, 1]] for r in range(prime if is_multiple else 0)))
    return any(all(c.p % prime**2 == 0 for c in changed(form, change).coeffs()) for change in candidates)


def exponents_in_invariant(prime: int, exponent: int) -> list[int]:
    """The table of docs/thue-route.md, for a prime of S with this exponent in 4k."""
    if exponent % 2:
        return [3 if prime == 2 else 1]
    return [0, 2] if prime == 2 or exponent % 6 else [0]


def abscissas_with_primes(
    k: int, primes: Sequence[int], solve: Callable[[fmpq_mpoly], Iterable[tuple[int, int]]]
) -> Iterator[fmpq]:
    """Includes the x of each S-integral point. `solve` gives the pairs at which a form is an S-unit.

    For Dm² = 4k, the syzygy w² = 4N³ + DF² at a pair with F = mt³ is a point with x = N/t². The pair over mt has
    m²F = 1, which is tested modulo powers of primes outside S.
    """
    moduli = [16, 27, *SMALL_PRIMES[2:], *(prime for prime in prime_factors(k) if 29 < prime < 2**16)]
    moduli = [modulus for modulus in moduli if all(modulus % prime for prime in primes)]
    own = [valuation(4 * k, prime) for prime in primes]
    for exponents in product(*map(exponents_in_invariant, primes, own)):
        m = prod(prime ** ((old - new) // 2) for prime, old, new in zip(primes, own, exponents, strict=True))
        invariant = 4 * k // m**2
        for each in chain(reducible_with_invariant(invariant), irreducible_with_invariant(invariant)):
            if any(invariant % prime**2 == 0 and is_not_maximal(each.form, prime) for prime in primes):
                continue
            if all(takes_one_modulo(m * m * each.form, modulus) for modulus in moduli):
                for pair in solve(each.form):
                    for t, _ in fmpq_poly([-each.form(*pair), 0, 0, m]).roots():
                        yield each.abscissa(*pair) / t**2


def reducible_abscissas(k: int) -> Iterator[fmpq]:
    """Includes the x of the points whose form has a rational root.

    The root is an integer e, with 2y = 3xe − e³. Then 4k = 4y² − 4x³ = (x − e²)²·(e² − 4x). So m = x − e² has m² | 4k,
    and 3e² = −4k/m² − 4m.
    """
    for m in (sign * d for d in square_divisor_roots(4 * k) for sign in (1, -1)):
        yield m + fmpq(-4 * k // m**2 - 4 * m, 3)
