"""The cells at a prime p. E_ℓ is the group of the points over ℚₚ with x = a/d² and p^ℓ | d.

The logarithm extends to a homomorphism on E(ℚₚ) that kills the torsion. On E₁ it has ord log P ≥ ord d, with equality
on E₁ if p is odd, and on E₂ if p = 2. Call that level the base. For ℓ at or above it, P is in E_ℓ just if P is in
E_base and ord log P ≥ ℓ.
"""

from collections.abc import Iterator, Sequence
from math import lcm

from flint import ctx, fmpz_mat, nmod_mat

from .adic import TERMS, Adic, formal_logarithm
from .curve import Point
from .ellipsoid import Vector, combine_rows
from .group import Group
from .outcome import require
from .plane import prime_factors, without_primes
from .reduction import annihilator, count_nonsingular, tamagawa_number

# From here on, a cell is defined by the logarithm alone.
LARGE_PRIME = 2**17


class FinitePlace:
    def __init__(self, group: Group, prime: int, deepest_level: int) -> None:
        self.group = group
        self.prime = prime
        self.base = 2 if prime == 2 else 1
        self.spare_digits = ctx.prec // prime.bit_length() + 8
        self.levels: dict[Vector, int] = {}

        # `period` times each generator lies in E_base. How it is found does not matter, since the loop tests it.
        self.period = tamagawa_number(group.minimal, prime) * self.reduction_multiple()
        for point in group.generators:
            while self.level_of(group.curve.multiple(self.period, self.near(point, self.spare_digits))) < self.base:
                self.period *= prime
        self.logarithms: list[Adic] = [self.logarithm_of(point, deepest_level) for point in group.generators]

    def reduction_multiple(self) -> int:
        minimal, points = self.group.minimal, self.group.on_minimal(self.group.generators)
        if self.prime < LARGE_PRIME or minimal.discriminant % self.prime == 0:
            return count_nonsingular(minimal, self.prime)
        return lcm(*(annihilator(minimal, point, self.prime) for point in points))

    def near(self, point: Point, digits: int) -> Point:
        return point and (Adic.of(point[0], self.prime, digits), Adic.of(point[1], self.prime, digits))

    def level_of(self, point: Point) -> int:
        """ord d, but at most the base."""
        if point is None:
            return self.base
        return sum(not point[0].has_order_at_least(1 - 2 * level) for level in range(1, self.base + 1))

    def logarithm_of(self, point: Point, level: int) -> Adic:
        """Multiplying by a power of p first makes the series converge fast enough to pass the level."""
        depth = (level + self.spare_digits) // (TERMS - 8) + 1
        multiplier: int = self.period * self.prime**depth
        deep = self.group.curve.multiple(multiplier, self.near(point, level + self.spare_digits + 2 * depth))
        assert deep is not None
        return formal_logarithm(self.group.curve, deep) / multiplier

    def logarithm(self, vector: Vector) -> Adic:
        """Of Σ nᵢPᵢ + T, for n ≠ 0."""
        terms: list[Adic] = [logarithm * n for logarithm, n in zip(self.logarithms, vector, strict=True) if n != 0]
        return sum(terms[1:], terms[0])

    def denominator_order_upper(self, vector: Vector) -> int:
        """A bound for ord d on all the points Σ nᵢPᵢ + T, for n ≠ 0."""
        return max(0, self.logarithm(vector).exact_order())

    def best_level(self, vector: Vector) -> int:
        """The largest `level_of` among the points Σ nᵢPᵢ + T. It depends only on n modulo the period."""
        residues = tuple(n % self.period for n in vector)
        if residues not in self.levels:
            curve = self.group.curve
            free = curve.combination(residues, [self.near(point, self.spare_digits) for point in self.group.generators])
            points = (curve.add(free, self.near(point, self.spare_digits)) for point in self.group.torsion)
            self.levels[residues] = max(map(self.level_of, points))
        return self.levels[residues]

    def is_in_cell(self, vector: Vector, level: int) -> bool:
        """Whether Σ nᵢPᵢ + T is in E_ℓ for some T. At a large prime, whether its logarithm allows that."""
        if not self.logarithm(vector).has_order_at_least(level):
            return False
        return self.prime >= LARGE_PRIME or self.best_level(vector) >= min(level, self.base)

    def check_basis(self, basis: Sequence[Vector], level: int) -> None:
        """That the rows span the cell, which is a lattice whose index has only primes of p·period.

        They lie in it. If their span were smaller, some prime q would divide its index in the cell, and the cell would
        hold v/q for a combination v of the rows whose coefficients are not all multiples of q.
        """
        failure = f"a basis at {self.prime} does not span its cell of level {level}"
        determinant = fmpz_mat(basis).det()
        primes = prime_factors(self.period * self.prime)
        require(determinant != 0 and abs(without_primes(determinant, primes)) == 1, "shells", failure)
        require(all(self.is_in_cell(row, level) for row in basis), "shells", failure)
        for prime in primes:
            for relation in relations_modulo(basis, prime):
                vector = tuple(entry // prime for entry in combine_rows(relation, basis))
                require(not self.is_in_cell(vector, level), "shells", failure)


def relations_modulo(rows: Sequence[Vector], prime: int) -> Iterator[Vector]:
    """The nonzero relations between the rows modulo a prime, up to a factor."""
    columns, dimension = nmod_mat([list(row) for row in rows], prime).transpose().nullspace()
    kernel = [tuple(map(int, column)) for column in columns.transpose().tolist()[:dimension]]

    def extend(relation: Vector, others: Sequence[Vector]) -> Iterator[Vector]:
        if not others:
            yield relation
        for times in range(prime if others else 0):
            yield from extend(combine_rows((1, times), (relation, others[0])), others[1:])

    for first in range(dimension):
        yield from extend(kernel[first], kernel[first + 1 :])
