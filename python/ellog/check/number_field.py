"""The witnesses of a number field: units, and generators of ideals. They are checked exactly."""

from collections.abc import Sequence
from functools import cached_property
from math import lcm

from flint import acb, acb_poly, arb, arb_mat, fmpq, fmpq_mat, fmpq_poly, fmpz_mat

from .balls import TooWide, complex_roots, real_roots
from .certificate import Record
from .outcome import require

# The list β₁, …, βₖ stands for the product of the βᵢ to the powers 2ᵏ⁻ⁱ.
Product = Sequence[fmpq_poly]
# In Hermite's normal form, so that equal lattices are equal lists.
Lattice = list[fmpq_poly]


def bits_of(elements: Sequence[fmpq_poly]) -> int:
    return max((element.numer().height_bits() + element.denom().bit_length() for element in elements), default=0)


class NumberField:
    """K = ℚ[t]/g, with a lattice O of full rank and O·O = O. Then O is integral, and O·O_K = O_K. So an identity
    γ·𝔞·O = O of lattices shows that γ·𝔞 is the unit ideal of the maximal order, whether or not O is that."""

    def __init__(self, stated: Record) -> None:
        self.polynomial = fmpq_poly(list(stated.polynomial))
        self.degree = self.polynomial.degree()
        is_field = self.degree >= 1 and [power for _, power in self.polynomial.factor()[1]] == [1]
        is_monic = stated.polynomial[-1:] == (1,)
        require(is_field and is_monic, "fields", "a polynomial is not monic and irreducible")
        self.real_places = len(real_roots(self.polynomial))

        self.order = self.lattice([self.element(row) for row in stated.order])
        is_order = (
            len(stated.order) == len(self.order) == self.degree and self.product(self.order, self.order) == self.order
        )
        require(is_order, "fields", "an order is not a ring of full rank")
        self.units = [[self.element(factor) for factor in unit] for unit in stated.units]
        rank = (self.degree + self.real_places) // 2 - 1
        require(len(self.units) == rank, "fields", f"a field needs {rank} units")
        require(all(self.generates_inverse(unit, fmpq_poly([1]), 0) for unit in self.units), "fields", "a unit is none")

    def element(self, stated: Sequence[int], may_be_zero: bool = False) -> fmpq_poly:
        is_proper = len(stated) == self.degree + 1 and stated[0] > 0 and (may_be_zero or any(stated[1:]))
        require(is_proper, "fields", "an element is 0, or not a positive denominator and its coefficients")
        return fmpq_poly(list(stated[1:]), stated[0])

    def lattice(self, generators: Sequence[fmpq_poly]) -> Lattice:
        denominator = lcm(*(int(element.denom()) for element in generators))
        rows = [[(element[i] * denominator).p for i in range(self.degree)] for element in generators]
        return [fmpq_poly(row, denominator) for row in (fmpz_mat(rows).hnf().tolist() if rows else []) if any(row)]

    def product(self, first: Sequence[fmpq_poly], second: Sequence[fmpq_poly]) -> Lattice:
        return self.lattice([a * b % self.polynomial for a in first for b in second])

    def generates_inverse(self, factors: Product, root: fmpq_poly, exponent: int, first: int = 1) -> bool:
        """Whether γ·(first, θ)ᵐ·O = O. After each factor, the lattice is that of the leading factors and digits of m.

        Read backwards from O, each lattice is a square root of the next one over a factor. So on a true witness they
        stay about as small as the factors, and one that outgrows them by far is wrong.
        """
        largest = 100 * (bits_of([*factors, root, self.polynomial]) + bits_of(self.order) + first.bit_length())
        lattice = self.order
        for digit, factor in zip(reversed(range(len(factors))), factors, strict=True):
            multipliers = [factor * first, factor * root] if exponent >> digit & 1 else [factor]
            lattice = self.product(self.product(lattice, lattice), multipliers)
            if bits_of(lattice) > largest:
                return False
        return exponent >> len(factors) == 0 and lattice == self.order

    @cached_property
    def to_order(self) -> fmpq_mat:
        return self.rows_of(self.order).inv()

    def rows_of(self, elements: Sequence[fmpq_poly]) -> fmpq_mat:
        return fmpq_mat([[element[i] for i in range(self.degree)] for element in elements])

    def coordinates(self, elements: Sequence[fmpq_poly]) -> fmpq_mat:
        """A row for each element, on the basis of O."""
        return self.rows_of(elements) * self.to_order

    def multiplication(self, element: fmpq_poly) -> fmpq_mat:
        """A row of coordinates times this matrix is the row of the product."""
        return self.coordinates([element * each % self.polynomial for each in self.order])

    def places(self) -> list[acb]:
        """The value of t at each real place in rising order, and then at one of each complex pair."""
        upper = [root for root in complex_roots(self.polynomial) if root.imag > 0]
        if 2 * len(upper) + self.real_places != self.degree:
            raise TooWide
        return [acb(root) for root in real_roots(self.polynomial)] + upper


def embedded(element: fmpq_poly, place: acb) -> acb:
    return acb_poly([acb(coefficient) for coefficient in element.coeffs()])(place)


def logarithm(number: acb) -> acb:
    """Modulo πi. The sign keeps a ball away from the cut."""
    result = (-number if number.real < 0 else number).log()
    if not result.is_finite():
        raise TooWide
    return result


def product_logarithm(factors: Product, place: acb) -> acb:
    result = acb(0)
    for factor in factors:
        result = 2 * result + logarithm(embedded(factor, place))
    return result


def regulator_upper(field: NumberField, places: Sequence[acb]) -> arb:
    """Of the stated units. It is 0 or above 0.2, since it is a multiple of the field's regulator (Friedman, 1989)."""
    if not field.units:
        return arb(1)
    weights = [1 if index < field.real_places else 2 for index in range(1, len(places))]
    rows = [
        [w * product_logarithm(unit, p).real for w, p in zip(weights, places[1:], strict=True)] for unit in field.units
    ]
    regulator = abs(arb_mat(rows).det())
    require(not regulator < fmpq(1, 5), "fields", "the units are not independent")
    if not regulator > 0:
        raise TooWide
    return regulator.upper()
