"""The solutions of one Thue equation F(X, Y) = ±1, of degree n = 3 or 4 and with no repeated root.

Let θ be the root of F(t, 1) that is nearest to X/Y. Each other root has |X − θⱼY| ≥ ½·|θ − θⱼ|·|Y|, and so

    |X − θY| ≤ c/|Y|ⁿ⁻¹,   c = 2ⁿ⁻¹/|F′(θ)|.

If θ is not real, then |Y|ⁿ ≤ c/|Im θ|. If it is real and |Y|ⁿ⁻² > 2c, then X/Y is a convergent of θ, by Legendre.
"""

from collections.abc import Iterator
from functools import partial

from flint import acb, arb, arb_mat, fmpq, fmpq_mpoly, fmpq_poly

from .balls import TooWide, complex_roots, floor_of_upper, maximum, with_rising_precision
from .certificate import Record
from .forms import changed, dehomogenised, form_of
from .lattice_reduction import reducing_change
from .linear_forms import log_y_upper
from .number_field import NumberField, bits_of, embedded
from .outcome import require
from .plane import Pair, common_zeros, primitive
from .search import search_strip


def solve_reducible(form: fmpq_mpoly) -> set[Pair]:
    """By Gauss's lemma, each primitive factor is ±1."""
    first, second, *_ = (primitive(factor) for factor, _ in form.factor()[1])
    return {point for a in (1, -1) for b in (1, -1) for point in common_zeros(first - a, second - b)}


def closeness(form: fmpq_mpoly, root: acb) -> arb:
    return arb(2) ** (form.total_degree() - 1) / abs(embedded(fmpq_poly(dehomogenised(form)).derivative(), root))


def small_solutions(form: fmpq_mpoly) -> set[Pair]:
    """Of an irreducible form: all that are not convergents of a real root."""
    degree = form.total_degree()
    radius = maximum(
        (2 * closeness(form, root)).root(degree - 2)
        if root.imag.is_zero()
        else (closeness(form, root) / abs(root.imag)).root(degree)
        for root in complex_roots(dehomogenised(form))
    )
    return search_strip(form - 1, floor_of_upper(radius)) | search_strip(form + 1, floor_of_upper(radius))


def solve_definite(form: fmpq_mpoly) -> set[Pair]:
    """With no real root all solutions are small, once the form is reduced so that Σ |X − θY|² is."""
    roots = complex_roots(dehomogenised(form))
    rows = [[arb(1), arb(0)] * len(roots), [-part for root in roots for part in (root.real, root.imag)]]
    bits = 64 + dehomogenised(form).height_bits()
    (p, r), (q, s) = ([int(entry) for entry in row] for row in reducing_change(arb_mat(rows), bits).tolist())
    return {(p * x + q * y, r * x + s * y) for x, y in small_solutions(changed(form, [[p, q], [r, s]]))}


def convergents(number: arb, limit: arb) -> Iterator[Pair]:
    """Of an irrational number, until the denominator is past the limit."""
    before, current = (fmpq(0), fmpq(1)), (fmpq(1), fmpq(0))
    while not limit < current[1]:
        whole = number.floor().unique_fmpz()
        if whole is None:
            raise TooWide
        before, current = current, (whole * current[0] + before[0], whole * current[1] + before[1])
        number = 1 / (number - whole)
        yield current


class Witnessed:
    """An irreducible form with a root in a field, and a generator for a power of the ideal (1, θ)."""

    def __init__(self, field: NumberField, stated: Record) -> None:
        require(len(stated.form) == field.degree + 1 and stated.form[0] != 0, "fields", "a form has the wrong degree")
        self.field, self.form, self.exponent = field, primitive(form_of(stated.form)), stated.exponent
        self.root = field.element(stated.root, may_be_zero=True)
        self.generator = [field.element(factor) for factor in stated.generator]
        polynomial = dehomogenised(self.form)
        is_irreducible = [power for _, power in polynomial.factor()[1]] == [1]
        is_root = (fmpq_poly(polynomial)(self.root) % field.polynomial).is_zero()
        require(is_irreducible and is_root, "fields", f"the form {list(stated.form)} is not irreducible with this root")
        generates = self.exponent >= 1 and field.generates_inverse(self.generator, self.root, self.exponent)
        require(generates, "fields", f"the generator for the form {list(stated.form)} is wrong")

    def near_root(self, index: int, initial: arb) -> list[Pair]:
        root = embedded(self.root, self.field.places()[index])
        c = closeness(self.form, root)
        limit = log_y_upper(self.field, self.root, self.generator, self.exponent, index, c, initial).exp()
        return [point for point in convergents(root.real, limit) if abs(self.form(*point)) == 1]

    def solve(self, initial: arb) -> set[Pair]:
        """Up to sign, includes the solutions with log|Y| ≤ initial."""
        products = [self.generator, *self.field.units]
        bits = 256 + 4 * floor_of_upper(initial.log_base(2)) + 4 * max(len(p) + bits_of(p) for p in products)
        found = small_solutions(self.form)
        for index in range(self.field.real_places):
            found.update(with_rising_precision(bits, partial(self.near_root, index, initial)))
        return found
