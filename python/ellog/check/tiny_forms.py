"""Lattices that cap the closeness of a solution to one root. `relation.py` has the notation.

Let u be a zero of the root. If v is very near a multiple λu, then μⱼ(v) = λμⱼ(u)(1 + ηⱼ) at each other root, with small
ηⱼ. So wⱼ = log zⱼ + N·log μⱼ(u), which is linear in b, is a scalar but for N·log(1 + ηⱼ).
"""

from collections.abc import Sequence
from math import gcd, lcm
from typing import Protocol

from flint import acb, arb, arb_mat, fmpq, fmpq_mat, fmpq_poly, fmpz_mat

from .balls import TooWide, floor_of_upper, maximum, nearest_integer
from .ellipsoid import sum_of_squares
from .factor_witnesses import Factor
from .form_reduction import Vector, length_of
from .number_field import logarithm
from .plane import valuation
from .prime_ideals import PrimeIdeal
from .relation import Relation, Root


class TinyForms(Protocol):
    relation: Relation
    # A level stands for this number to its power.
    base: int

    def lattice(self, level: int, box: list[list[arb]]) -> tuple[fmpz_mat, arb_mat, int]:
        """A basis for b, the rows that b multiplies, and a bound for the square of the length of the result."""

    def cap(self, level: int) -> int:
        """b is in that lattice and within that bound if the distance to the root is at most base^−cap."""


class RealForms:
    """For a unit vector u and the distance δ ≤ ½, |ηⱼ| ≤ 2δ/g, with g the least distance to another root.

    If 8Nδ/g ≤ 2^−level, then N·|log(1 + ηⱼ)| ≤ 2N|ηⱼ| ≤ 2^−level/2. So the differences of the Re wⱼ, and the Im wⱼ
    modulo π, are at most 2^−level.
    """

    base = 2

    def __init__(self, relation: Relation, root: Root) -> None:
        """The root is one of the relation, unless it is rational."""
        self.relation = relation
        others = [other for other in relation.roots if other is not root]
        values = [
            (other.alpha * root.beta - other.beta * root.alpha) / length_of(root.alpha, root.beta) for other in others
        ]
        pairs = list(zip(others, values, strict=True))
        inverse_gap = maximum(length_of(other.alpha, other.beta) / abs(value) for other, value in pairs)
        self.shift = 1 + floor_of_upper((8 * relation.exponent * relation.multiplier * inverse_gap).log_base(2))
        self.angles = sum(not other.is_real for other in others)
        self.rows = []
        for row in range(len(relation.sizes)):
            w = [other.logarithms[row] + (acb(0) if row else relation.exponent * logarithm(v)) for other, v in pairs]
            angles = [value.imag for other, value in zip(others, w, strict=True) if not other.is_real]
            self.rows.append([value.real - w[0].real for value in w[1:]] + angles)

    def lattice(self, level: int, box: list[list[arb]]) -> tuple[fmpz_mat, arb_mat, int]:
        scale, width = arb(2) ** level, len(box[0]) + len(self.rows[0])
        rows = [sizes + [entry * scale for entry in tiny] for sizes, tiny in zip(box, self.rows, strict=True)]
        rows += [[arb.pi() * scale * int(i == j) for j in range(width)] for i in range(width - self.angles, width)]
        return fmpz_mat(len(rows), len(rows)) ** 0, arb_mat(rows), 2 + len(self.rows[0])

    def cap(self, level: int) -> int:
        return level + self.shift


def zero_at(factor: Factor, ideal: PrimeIdeal, digits: int) -> Vector:
    """Modulo p^digits, the primitive zero of μ at a prime ideal of degree 1. There an element is its trace.

    The ideal (α, β) = (1, θ) holds 1. So removing the content loses no more digits than the denominator has.
    """
    matrices = [factor.field.multiplication(element) for element in (factor.beta, -factor.alpha)]
    denominator = lcm(*(int(matrix.numer_denom()[1]) for matrix in matrices))
    lost = valuation(denominator, ideal.prime)
    products = (fmpq_mat(ideal.idempotent(digits + lost)) * matrix * denominator for matrix in matrices)
    x, y = (int(sum((product[i, i] for i in range(product.nrows())), fmpq(0)).p) for product in products)
    common, modulus = gcd(x, y, ideal.prime**lost), ideal.prime**digits
    return x // common % modulus, y // common % modulus


def congruent_rows(basis: list[list[int]], form: Sequence[fmpq], prime: int, level: int) -> list[list[int]]:
    """A basis of the sublattice on which the form has an order of at least this level."""
    denominator = lcm(*(int(entry.q) for entry in form))
    modulus = prime ** (level + valuation(denominator, prime))
    scaled = [int((entry * denominator).p) % modulus for entry in form]
    values = [sum(a * b for a, b in zip(row, scaled, strict=True)) % modulus for row in basis]
    common, pivot = min((gcd(value, modulus), index) for index, value in enumerate(values))
    modulus //= common
    inverse = pow(values[pivot] // common, -1, modulus)
    times = [1 - modulus if i == pivot else value // common * inverse % modulus for i, value in enumerate(values)]
    return [[a - t * b for a, b in zip(row, basis[pivot], strict=True)] for row, t in zip(basis, times, strict=True)]


class AdicForms:
    """Let v = λu + pᵏu′, with a unit λ and an integer vector u′. At another prime ideal, η = pᵏμ(u′)/(λμ(u)).

    So η is in p^level·O for k ≥ level + shift, where the shift is at least the order of μ(u) times a denominator of α
    and β. For level ≥ 1, so is log(1 + η). Hence the w are a scalar modulo p^level. The orders of z·μ(u)ᴺ are those of
    a rational, so they are equal: that too is used as a congruence, to a higher level.
    """

    def __init__(self, relation: Relation, factor: Factor, ideal: PrimeIdeal) -> None:
        self.relation, self.factor, self.ideal, self.base = relation, factor, ideal, ideal.prime
        self.others = [(f, other) for f, other in relation.above(self.base) if f is not factor or other is not ideal]
        self.digits = self.shift = 0
        self.orders: list[list[fmpq]] = []
        self.forms: list[list[fmpq]] = []

    def row_at(self, factor: Factor, ideal: PrimeIdeal, value: fmpq_poly) -> list[tuple[fmpq, fmpq_mat]]:
        """The order and the logarithm of γ·μ(u)ᵐ, and of each gᵢ."""
        relation, share = self.relation, self.relation.share(factor)
        order, of_value = ideal.logarithm([value], self.digits)
        denominator = lcm(*(int(factor.field.multiplication(e).numer_denom()[1]) for e in (factor.alpha, factor.beta)))
        self.shift = max(self.shift, int(order.ceil()) + valuation(denominator, self.base))
        first_order, first = ideal.logarithm(factor.witness.generator, self.digits)
        return [
            (share * first_order + relation.exponent * order, first * share + of_value * relation.exponent),
            *(
                ideal.logarithm(g, self.digits) if f is factor else (fmpq(0), first * 0)
                for f, g, _ in relation.generators
            ),
        ]

    def prepare(self, digits: int) -> None:
        self.digits, self.shift = digits, 0
        x, y = zero_at(self.factor, self.ideal, digits)
        orders, columns, scalar = [], [], []
        for factor in self.relation.factors:
            ideals = [ideal for owner, ideal in self.others if owner is factor]
            if (value := factor.alpha * x + factor.beta * y).is_zero():
                return self.prepare(2 * digits)
            rows = [self.row_at(factor, ideal, value) for ideal in ideals]
            orders += [[order for order, _ in row] for row in rows]
            for i in range(factor.field.degree if ideals else 0):
                columns.append([sum((part[0, i] for _, part in parts), fmpq(0)) for parts in zip(*rows, strict=True)])
                scalar.append(sum(int((ideal.one * ideal.idempotent(digits))[0, i]) for ideal in ideals))
        # The scalar is the logarithm of a unit of ℤₚ, so it is integral. One coordinate of 1 is a unit, and removes it.
        pivot = next(i for i, entry in enumerate(scalar) if entry % self.base)
        self.orders = [[a - b for a, b in zip(row, orders[0], strict=True)] for row in orders[1:]]
        self.forms = [
            [a * scalar[pivot] - b * entry for a, b in zip(column, columns[pivot], strict=True)]
            for column, entry in zip(columns, scalar, strict=True)
        ]
        return None

    def lattice(self, level: int, box: list[list[arb]]) -> tuple[fmpz_mat, arb_mat, int]:
        while self.digits < level + self.shift:
            self.prepare(3 * (level + self.shift) // 2 + 8)
        basis = [[int(i == j) for j in range(len(box))] for i in range(len(box))]
        for forms, depth in ((self.orders, 2 * level + 64), (self.forms, level)):
            for form in forms:
                basis = congruent_rows(basis, form, self.base, depth)
        return fmpz_mat(basis), arb_mat(box), 2

    def cap(self, level: int) -> int:
        return level + self.shift


def capped(forms: TinyForms, degree: int, log_size: arb) -> tuple[int, arb]:
    """A cap and a bound L. If log‖v‖ ≤ log_size, then the distance to the root is above base^−cap, or log‖v‖ ≤ L.

    A lattice vector whose last nonzero coefficient is the i-th is at least as long as the i-th Gram–Schmidt vector. The
    level rises until that leaves only the multiples of the first vector, and these give a small L.
    """
    relation = forms.relation
    box, length_bits = relation.box_rows(log_size), floor_of_upper(relation.length(log_size).log_base(2))
    rows = arb_mat(box)
    volume_bits = -floor_of_upper((rows * rows.transpose()).det().log_base(2)) // 2
    bits = max(volume_bits + len(box), 4) // int(degree - 2)
    for _ in range(40):
        level = 1 + nearest_integer(bits / arb(forms.base).log_base(2))
        basis, rows, radius = forms.lattice(level, box)
        scale = arb(2) ** (length_bits + 64)
        rounded = fmpz_mat([[nearest_integer(entry * scale) for entry in row] for row in rows.tolist()])
        if rounded.rank() < rounded.nrows():
            raise TooWide
        change = (basis * rounded).lll(True)[1]
        assert abs(change.det()) == 1
        basis = change * basis
        reduced = arb_mat(basis) * rows
        if (squares := sum_of_squares(reduced * reduced.transpose())) is None:
            raise TooWide
        shortest, *later = squares[0]
        if all(square > radius for square in later):
            if shortest > radius or basis[0, 0] == 0:
                return forms.cap(level), arb(0)
            exception = relation.log_size_on_line([int(entry) for entry in basis.tolist()[0]])
            if exception < bits // 2 + 8:
                return forms.cap(level), exception
        bits += 2 + bits // (4 if bits > 200 else 10)
    raise TooWide
