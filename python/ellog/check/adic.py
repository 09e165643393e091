"""p-adic balls, and the logarithm of the formal group."""

from functools import cache, lru_cache

from flint import fmpq, fmpz, fmpz_poly

from .balls import TooWide
from .curve import Curve
from .plane import valuation

TERMS = 48


@lru_cache(maxsize=4096)
def power(prime: int, exponent: int) -> fmpz:
    return fmpz(prime) ** exponent


class Adic:
    """The numbers p^order·(unit + p^digits·ℤₚ). With no digits, only `order` is known, as a lower bound.

    A ball equals itself alone. So `Curve.add` doubles only the very same point, and otherwise divides by a difference
    that must be surely not 0.
    """

    __slots__ = ("digits", "order", "prime", "unit")

    def __init__(self, prime: int, order: int, value: fmpz, digits: int) -> None:
        value %= power(prime, digits)
        zeros = valuation(value, prime) if value != 0 else digits
        self.prime = prime
        self.order = order + zeros
        self.unit = value // power(prime, zeros)
        self.digits = digits - zeros

    @staticmethod
    def of(number: fmpq | int, prime: int, digits: int) -> "Adic":
        """Around an exact number."""
        exact = fmpq(number)
        top, bottom = (valuation(part, prime) if part != 0 else 0 for part in (exact.p, exact.q))
        inverse = pow(exact.q // power(prime, bottom), -1, power(prime, digits))
        return Adic(prime, top - bottom, exact.p // power(prime, top) * inverse, digits)

    def lift(self, other: "Adic | int") -> "Adic":
        return other if isinstance(other, Adic) else Adic.of(other, self.prime, self.digits + abs(self.order) + 1)

    def __add__(self, other: "Adic | int") -> "Adic":
        low, high = sorted((self, self.lift(other)), key=lambda ball: ball.order)
        gap = high.order - low.order
        value = low.unit + high.unit * power(self.prime, gap)
        return Adic(self.prime, low.order, value, min(low.digits, high.digits + gap))

    def __mul__(self, other: "Adic | int") -> "Adic":
        other = self.lift(other)
        return Adic(self.prime, self.order + other.order, self.unit * other.unit, min(self.digits, other.digits))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Adic":
        return Adic(self.prime, self.order, -self.unit, self.digits)

    def __sub__(self, other: "Adic | int") -> "Adic":
        return self + -other

    def __truediv__(self, other: "Adic | int") -> "Adic":
        other = self.lift(other)
        order = other.exact_order()
        return self * Adic(self.prime, -order, pow(other.unit, -1, power(self.prime, other.digits)), other.digits)

    def exact_order(self) -> int:
        if self.digits == 0:
            raise TooWide
        return self.order

    def has_order_at_least(self, order: int) -> bool:
        """Both answers are sure."""
        return self.order >= order or self.exact_order() >= order


@cache
def differential_series(coefficients: tuple[int, ...]) -> fmpz_poly:
    """The invariant differential over dz, for z = −x/y, to `TERMS` terms.

    With w = −1/y the curve is w = G(z, w), and the differential is dz/(1 − ∂G/∂w). Each round fixes one more term.
    """
    a1, a2, a3, a4, a6 = coefficients
    z, w, series = fmpz_poly([0, 1]), fmpz_poly(), fmpz_poly()
    for _ in range(TERMS):
        w = (z**3 + w * (a1 * z + a2 * z**2 + w * (a3 + a4 * z + a6 * w))).truncate(TERMS)
    derivative = a1 * z + a2 * z**2 + w * (2 * a3 + 2 * a4 * z + 3 * a6 * w)
    for _ in range(TERMS):
        series = (1 + derivative * series).truncate(TERMS)
    return series


def formal_logarithm(curve: Curve, point: tuple[Adic, Adic]) -> Adic:
    """Σ cₙzⁿ/n with integers cₙ, for a point in the kernel of reduction.

    The n-th term has order at least n·ord z − log₂ n, which rises with n. That bounds the tail.
    """
    z = -point[0] / point[1]
    assert z.exact_order() >= 1
    series = differential_series(curve.coefficients)
    result = Adic(z.prime, (TERMS + 1) * z.order - (TERMS + 1).bit_length(), fmpz(0), 0)
    term = z
    for n in range(1, TERMS + 1):
        result += term * Adic.of(fmpq(series[n - 1], n), z.prime, z.digits)
        term *= z
    return result
