"""The coprime pairs at which a power of a prime divides a form, as a tree of discs in the projective line over ℚₚ."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product

from flint import fmpq_mpoly, fmpz_mat, fmpz_poly

from .forms import Change, coefficients_of
from .local_squares import roots_modulo
from .plane import prime_factors, valuation
from .quartic_forms import hermite_intersection


class Disc:
    """The unit multiples of (centre + p^depth·s, 1) for s in ℤₚ, or of its mirror image if it `is_mirrored`.

    There the i-th form is p^exponents[i] times a primitive polynomial in s. That is a unit unless s is one of its
    roots modulo p, which are the `children`. So outside the children, the exponents are exact.
    """

    def __init__(self, prime: int, forms: Sequence[fmpz_poly], is_mirrored: bool, centre: int, depth: int) -> None:
        self.prime, self.forms, self.is_mirrored, self.centre, self.depth = prime, forms, is_mirrored, centre, depth
        self.index = prime**depth
        moved = [form(fmpz_poly([centre, self.index])) for form in forms]
        self.exponents = tuple(valuation(each.content(), prime) for each in moved)
        self.exponent = sum(self.exponents)
        self.rest = [each // prime**exponent for each, exponent in zip(moved, self.exponents, strict=True)]
        self.vector = (1, centre) if is_mirrored else (centre, 1)

    @cached_property
    def children(self) -> list["Disc"]:
        roots = sorted({root for each in self.rest for root in roots_modulo(each, self.prime)})
        centres = (self.centre + root * self.index for root in roots)
        return [Disc(self.prime, self.forms, self.is_mirrored, centre, self.depth + 1) for centre in centres]

    def is_ray(self) -> bool:
        """Whether the product of the polynomials is linear modulo p. By Hensel's lemma the disc then holds one root,
        and each step towards it adds 1 to the depth and to the exponent."""
        degrees = (max(i for i, c in enumerate(each.coeffs()) if c % self.prime) for each in self.rest)
        return sum(degrees) == 1

    def basis(self) -> list[list[int]]:
        """The columns span a lattice whose vectors outside pℤ² are those of the disc."""
        return [[1, 0], [self.centre, self.index]] if self.is_mirrored else [[self.index, self.centre], [0, 1]]


def top_discs(forms: Sequence[fmpq_mpoly], prime: int) -> list[Disc]:
    """Of depth 1, for primitive forms. At every other coprime pair the prime divides none of them."""
    falling = [list(coefficients_of(form)) for form in forms]
    discs = Disc(prime, [fmpz_poly(each[::-1]) for each in falling], False, 0, 0).children
    if any(each[0] % prime == 0 for each in falling):
        return [*discs, Disc(prime, [fmpz_poly(each) for each in falling], True, 0, 1)]
    return discs


def down_to_rays(discs: Sequence[Disc]) -> Iterator[Disc]:
    """These and the discs within them, but none within a ray. With no repeated root they are finitely many."""
    for disc in discs:
        yield disc
        if not disc.is_ray():
            yield from down_to_rays(disc.children)


def largest_exponent(discs: Sequence[Disc], level: int) -> int:
    """At the pairs of these discs that agree with no root modulo p^level."""
    steps = ((disc, max(level - 1 - disc.depth, 0) if disc.is_ray() else 0) for disc in down_to_rays(discs))
    return max((disc.exponent + further for disc, further in steps), default=0)


def first_with_exponent(discs: Sequence[Disc], exponent: int) -> Iterator[Disc]:
    """Discs with just this positive exponent, which hold all the pairs that have it."""
    for disc in discs:
        if disc.exponent == exponent:
            yield disc
        elif disc.exponent < exponent:
            yield from first_with_exponent(disc.children, exponent)


def lattices_with(form: fmpq_mpoly, divisor: int) -> Iterator[Change]:
    """On each, a primitive form has this content. They hold the coprime pairs at which it is the divisor times a number
    that is prime to the divisor."""
    choices = (first_with_exponent(top_discs([form], p), valuation(divisor, p)) for p in prime_factors(divisor))
    for discs in product(*choices):
        yield hermite_intersection([fmpz_mat([[1, 0], [0, 1]]), *(fmpz_mat(disc.basis()) for disc in discs)])


def exponent_patterns(forms: Sequence[fmpq_mpoly], prime: int, largest: int) -> set[tuple[int, ...]]:
    """The exponents of the prime in the forms at all coprime pairs, as far as their sum is at most `largest`."""
    discs = top_discs(forms, prime)
    patterns = {(0,) * len(forms)} if len(discs) <= prime else set()
    while discs := [disc for disc in discs if disc.exponent <= largest]:
        patterns |= {disc.exponents for disc in discs if len(disc.children) < prime}
        discs = [child for disc in discs for child in disc.children]
    return patterns
