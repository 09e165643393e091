"""Real balls. `a < b` is true only if it holds for all points of both balls, so `not a < b` proves nothing."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, TypeVar

from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from .outcome import Undecided

Result = TypeVar("Result")


class TooWide(Exception):
    """A real or p-adic ball cannot decide a question. A higher precision may."""


def with_rising_precision(bits: int, step: Callable[[], Result]) -> Result:
    for doublings in range(5):
        try:
            with ctx.workprec(bits << doublings):
                return step()
        except TooWide:
            continue
    raise Undecided(f"a ball is still too wide at {bits << 4} bits")


def finite(ball: arb) -> arb:
    if not ball.is_finite():
        raise TooWide
    return ball


def maximum(balls: Iterable[arb]) -> arb:
    return finite(reduce(arb.max, balls))


def total(balls: Iterable[arb]) -> arb:
    return sum(balls, arb(0))


def floor_of_upper(ball: arb) -> int:
    """No integer at or below a point of the ball exceeds this."""
    return int(finite(ball).upper().fmpq().floor())


def ceiling_of_lower(ball: arb) -> int:
    return -floor_of_upper(-ball)


def nearest_integer(ball: arb) -> int:
    """To the midpoint. It is a choice, on which no proof rests."""
    return int((finite(ball).mid().fmpq() + fmpq(1, 2)).floor())


def distance_to_integers_lower(ball: arb) -> arb:
    """The distance is 1-Lipschitz, and the midpoint is exact. The result may be negative."""
    offset = finite(ball).mid().fmpq() - nearest_integer(ball)
    return (arb(abs(offset)) - ball.rad()).lower()


def complex_roots(polynomial: fmpz_poly | fmpq_poly) -> list[acb]:
    """Each once. FLINT isolates the roots, and gives the real ones an exactly zero imaginary part."""
    with_multiplicities: Any = fmpq_poly(polynomial).numer().complex_roots()
    return [root for root, _ in with_multiplicities]


def real_roots(polynomial: fmpz_poly | fmpq_poly) -> list[arb]:
    """In rising order."""
    roots = (root.real for root in complex_roots(polynomial) if root.imag.is_zero())
    return sorted(roots, key=lambda root: root.mid().fmpq())


def value_at(polynomial: fmpz_poly | fmpq_poly, point: arb) -> arb:
    result = arb(0)
    for coefficient in reversed(fmpq_poly(polynomial).coeffs()):
        result = result * point + coefficient
    return result
