"""The prime ideals above S, and logarithms in the completions at them."""

from collections.abc import Sequence
from functools import cache
from math import isqrt, lcm
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat, nmod_mat

from .certificate import Record
from .number_field import NumberField, Product
from .outcome import require
from .plane import valuation


@cache
def residues(prime: int, digits: int) -> Any:
    return fmpz_mod_ctx(fmpz(prime) ** digits)


def lifted(matrix: Any) -> fmpz_mat:
    return fmpz_mat([[int(entry) for entry in row] for row in matrix.tolist()])


def raised(matrix: Any, exponent: int) -> Any:
    result = matrix
    for digit in f"{exponent:b}"[1:]:
        result = result * result * matrix if digit == "1" else result * result
    return result


class PrimeIdeal:
    """𝔭 = (p, π) in the order O, with γ·𝔭ʰ = O. An element of O is held as its matrix of multiplication."""

    def __init__(self, field: NumberField, stated: Record) -> None:
        self.field, self.prime = field, stated.prime
        self.ramification, self.exponent = stated.ramification, stated.exponent
        is_proper = fmpz(self.prime).is_prime() and 1 <= self.ramification <= field.degree and self.exponent >= 1
        require(is_proper, "fields", "a prime ideal has no prime, or an impossible exponent")
        element = field.element(stated.element)
        self.matrix, denominator = field.multiplication(element).numer_denom()
        require(denominator == 1, "fields", f"the element of an ideal above {self.prime} is not in the order")
        self.lattice = field.product(field.order, [fmpq_poly([self.prime]), element])
        self.residue_degree = field.degree - nmod_mat(self.matrix, self.prime).rank()
        self.one = field.coordinates([fmpq_poly([1])]).numer_denom()[0]
        require(self.is_maximal(), "fields", f"an ideal above {self.prime} is not prime")
        self.generator = [field.element(factor) for factor in stated.generator]
        generates = field.generates_inverse(self.generator, element, self.exponent, self.prime)
        require(generates, "fields", f"the generator of an ideal above {self.prime} is wrong")
        self.projector: tuple[int, fmpz_mat] = 0, self.matrix
        self.logarithms: dict[str, tuple[int, fmpq, fmpq_mat]] = {}

    def is_maximal(self) -> bool:
        """A finite algebra over 𝔽ₚ is a field just if x ↦ xᵖ is onto, and fixes only a line."""
        field, prime = self.field, self.prime
        matrices = (nmod_mat(field.multiplication(each).numer_denom()[0], prime) for each in field.order)
        frobenius = [lifted(nmod_mat(self.one, prime) * raised(matrix, prime)).entries() for matrix in matrices]
        moved = [[entry - int(i == j) for j, entry in enumerate(row)] for i, row in enumerate(frobenius)]
        ranks = [nmod_mat(fmpz_mat(rows + self.matrix.tolist()), prime).rank() for rows in (frobenius, moved)]
        return ranks == [field.degree, field.degree - 1]

    def idempotent(self, digits: int) -> fmpz_mat:
        """Modulo p^digits, it is 1 at 𝔭 and 0 at the other primes above p.

        There π is a unit, so a power of it is 1 in each residue field. And E ↦ 3E² − 2E³ squares the error.
        """
        if self.projector[0] < digits:
            ring = residues(self.prime, 2 * digits)
            order = lcm(*(self.prime**degree - 1 for degree in range(1, self.field.degree + 1)))
            result = fmpz_mod_mat(self.matrix**0, ring) - raised(fmpz_mod_mat(self.matrix, ring), order)
            while (square := result * result) != result:
                result = square * 3 - square * result * 2
            self.projector = 2 * digits, lifted(result)
        return self.projector[1]

    def unit_part(self, element: fmpq_poly, digits: int) -> tuple[int, Any]:
        """For an element β: k = ord_𝔭 β, and βᵉ/pᵏ in the completion, modulo p^digits.

        The order of an integral element is at most that of its norm, which bounds the digits that division loses.
        """
        prime, ramification = self.prime, self.ramification
        matrix, denominator = self.field.multiplication(element).numer_denom()
        lost = valuation(matrix.det(), prime)
        power = self.idempotent(digits + lost) * matrix**ramification
        common = fmpz(prime) ** lost
        for entry in power.entries():
            common = common.gcd(entry)
        below = valuation(denominator, prime)
        inverse = pow(int(denominator // prime**below), -ramification, prime**digits)
        unit = fmpz_mat([[entry // common * inverse for entry in row] for row in power.tolist()])
        return valuation(common, prime) - ramification * below, fmpz_mod_mat(unit, residues(prime, digits))

    def logarithm(self, factors: Product, digits: int) -> tuple[fmpq, fmpq_mat]:
        """The order of a product, where p has 1; and coordinates of its logarithm, where p has 0, to within p^digits.

        A unit to the power N𝔭 − 1 is 1 modulo 𝔭. After t more p-th powers with pᵗ ≥ e it is 1 modulo p, and each
        further one adds a digit. For y in pˢO the j-th term of log(1 + y) has an order of at least js − log₂ j.
        """
        key, prime = repr(factors), self.prime
        if self.logarithms.get(key, (0,))[0] < digits:
            gain = 1 + isqrt(digits // prime.bit_length())
            times = (prime**self.residue_degree - 1) * prime ** ((self.ramification - 1).bit_length() + gain - 1)
            wanted = digits + valuation(times * self.ramification, prime)
            terms = (wanted + wanted.bit_length() + 4) // gain + 1
            multiple = lcm(*range(1, terms + 1))
            working = wanted + valuation(multiple, prime)
            one = fmpz_mod_mat(self.idempotent(working), residues(prime, working))
            order, unit = 0, one
            for factor in factors:
                factor_order, factor_unit = self.unit_part(factor, working)
                order, unit = 2 * order + factor_order, unit * unit * factor_unit
            small, term = raised(unit, times) - one, fmpz_mod_mat(self.one, residues(prime, working))
            series = term * 0
            for j in range(1, terms + 1):
                term = term * small
                series = series + term * ((-1) ** (j + 1) * (multiple // j))
            logarithm = fmpq_mat(lifted(series)) / (multiple * times * self.ramification)
            self.logarithms[key] = digits, fmpq(order, self.ramification), logarithm
        return self.logarithms[key][1:]


def primes_by_prime(field: NumberField, stated: Sequence[Record]) -> dict[int, list[PrimeIdeal]]:
    """Maximal ideals whose product is pO are invertible. So O is maximal at p, and they are all the primes above it."""
    above: dict[int, list[PrimeIdeal]] = {}
    for each in stated:
        above.setdefault(each.prime, []).append(PrimeIdeal(field, each))
    for prime, ideals in above.items():
        product = field.order
        for ideal in ideals:
            for _ in range(ideal.ramification):
                product = field.product(product, ideal.lattice)
        are_distinct = len({repr(ideal.lattice) for ideal in ideals}) == len(ideals)
        is_whole = product == field.product(field.order, [fmpq_poly([prime])])
        require(are_distinct and is_whole, "fields", f"the prime ideals above {prime} are not all there, each once")
    return above
