"""2-coverings y² = q(X, Y) of the curve: their map and their class."""

from collections.abc import Sequence
from itertools import count

from flint import fmpq, fmpq_poly

from .curve import Curve
from .forms import form_of
from .outcome import require
from .plane import U, V, in_u, in_v


class Quartic:
    """x = N/D maps it to the curve, as in docs/thue-route.md."""

    def __init__(self, coefficients: Sequence[int], curve: Curve) -> None:
        a, b, c, d, e = coefficients
        i = 12 * a * e - 3 * b * d + c * c
        j = 72 * a * c * e + 9 * b * c * d - 27 * a * d * d - 27 * b * b * e - 2 * c**3
        twelfth = abs(fmpq(4 * i**3 - j * j, 4 * 1728 * curve.discriminant))
        r, s = int(twelfth.p.root(12)), int(twelfth.q.root(12))
        covers = r != 0 and i * s**4 == r**4 * curve.c4 and j * s**6 == 2 * r**6 * curve.c6
        require(covers, "coverings", f"the quartic {list(coefficients)} does not cover the curve")

        form = form_of(coefficients)
        by_x, by_y = form.derivative(0), form.derivative(1)
        hessian = (by_x.derivative(1) ** 2 - by_x.derivative(0) * by_y.derivative(1)) / 3
        self.numerator = 3 * s * s * hessian - 12 * curve.b2 * r * r * form
        self.denominator = 144 * r * r * form
        # The resultant of the Hessian and q is the square of the discriminant, up to 2 and 3.
        self.bad_multiple = 6 * r * s


class Classes:
    """The algebra A = ℚ[t]/(t³ + b₂t² + 8b₄t + 16b₆), and its units modulo squares. A point has the class of 4x − t."""

    def __init__(self, curve: Curve) -> None:
        self.curve = curve
        self.modulus = fmpq_poly([16 * curve.b6, 8 * curve.b4, curve.b2, 1])
        self.fields = len(self.modulus.factor()[1])

    def of_quartic(self, coefficients: Sequence[int]) -> fmpq_poly:
        """4N − tD is a constant of A times a square, so any (X, Y) at which it is a unit gives the class."""
        quartic = Quartic(coefficients, self.curve)
        values = (fmpq_poly([4 * quartic.numerator(1, y), -quartic.denominator(1, y)]) for y in count())
        return next(value for value in values if value.gcd(self.modulus).is_one())

    def span(self, basis: Sequence[fmpq_poly]) -> list[fmpq_poly]:
        """The binary digits of an index say which product it is."""
        products = [fmpq_poly([1])]
        for element in basis:
            products += [product * element % self.modulus for product in products]
        return products

    def are_equal(self, first: fmpq_poly, second: fmpq_poly) -> bool:
        """For two units: whether z² − first·second splits over each field of A.

        Once the norm of (z + kt)² − first·second has no repeated factor, its factors are those over A (Trager).
        """
        modulus, product = (in_u(element) for element in (self.modulus, first * second % self.modulus))
        for k in count(1):
            factors = in_v(modulus.resultant((V + k * U) ** 2 - product, 0)).factor()[1]
            if all(power == 1 for _, power in factors):
                break
        return len(factors) == 2 * self.fields
