"""The invariants of a plane cubic, and its 3-covering of the Jacobian y² = x³ − 27c₄x − 54c₆."""

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from .plane import PLANE, U, V

SPACE = fmpq_mpoly_ctx.get(("t", 4))
MU = SPACE.gens()[3]


def cofactors(form: fmpq_mpoly) -> list[list[fmpq_mpoly]]:
    """Of the matrix of second derivatives."""
    m = [[form.derivative(i % 3).derivative(j % 3) for j in range(5)] for i in range(5)]
    return [[m[i][j] * m[i + 1][j + 1] - m[i][j + 1] * m[i + 1][j] for j in (1, 2, 3)] for i in (1, 2, 3)]


def hessian(form: fmpq_mpoly) -> fmpq_mpoly:
    row = zip(range(3), cofactors(form)[0], strict=True)
    return sum((form.derivative(0).derivative(j) * cofactor for j, cofactor in row), 0 * form) / -2


class TernaryCubic:
    """With H the Hessian of F, that of F + μH is H + 3c₄F·μ + (6c₆F − 3c₄H)·μ² + …"""

    def __init__(self, curve: fmpq_mpoly) -> None:
        self.form = SPACE.from_dict({(i, j, 3 - i - j, 0): c for (i, j), c in curve.terms()})
        self.hessian = hessian(self.form)
        slope = hessian(self.form + MU * self.hessian).derivative(3)
        first, second = slope.subs({3: 0}), slope.derivative(3).subs({3: 0}) / 2
        self.c4: fmpq = (first / self.form)(0, 0, 0, 0) / 3
        self.c6: fmpq = ((second + 3 * self.c4 * self.hessian) / self.form)(0, 0, 0, 0) / 6

    def is_singular(self) -> bool:
        return bool(self.c4**3 == self.c6**2)

    def charts(self) -> list[fmpq_mpoly]:
        """Each point over ℚₚ is a p-adic integer point of one of them."""
        one = U**0
        return [self.form.compose(*chart, one, ctx=PLANE) for chart in ((U, V, one), (U, one, V), (one, U, V))]

    def abscissa(self) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Θ/H². On the curve, the covariant Θ is a multiple of the form of the cofactors at the gradient of H."""
        gradient, matrix = [self.hessian.derivative(i) for i in range(3)], cofactors(self.form)
        theta = sum((matrix[i][j] * gradient[i] * gradient[j] for i in range(3) for j in range(3)), 0 * self.form)
        top, bottom = (each.compose(U, V, U**0, U**0, ctx=PLANE) for each in (-1 * theta, self.hessian**2))
        return top, bottom
