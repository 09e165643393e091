"""That a group of classes holds the whole 2-Selmer group."""

from collections.abc import Sequence
from math import gcd

from flint import fmpq, fmpq_poly

from .balls import floor_of_upper
from .curve import Curve
from .local_squares import is_locally_soluble
from .outcome import require
from .plane import prime_factors
from .programs import NoAnswer, Programs
from .quartics import Classes
from .selmer_region import predicted_seconds, square_pairs


def certifiable_discriminant(minimal: Curve) -> int:
    """Up to this size of a cubic field's discriminant D, certifying its class group is cheaper than the listing.

    That takes about √|D|/4 µs.
    """
    return floor_of_upper(predicted_seconds(minimal) * 4e6) ** 2


def quartic_of_pair(curve: Curve, a: int, h: int, w: int) -> fmpq_poly:
    """The quartic with F(1, 0) = a and N(1, 0) = h, after a rational shear that makes b = 0.

    Its Hessian gives −8ac = 48h + 4b₂a, its other covariant 8a²d = 32w, and then I = c₄ gives e.
    """
    c, d = fmpq(-12 * h - curve.b2 * a, 2 * a), fmpq(4 * w, a * a)
    return fmpq_poly([(curve.c4 - c * c) / (12 * a), d, c, 0, a])


def list_selmer_group(classes: Classes, group: Sequence[fmpq_poly], part: str, programs: Programs) -> None:
    """With no hypothesis: each pair of the region has its class in the group, or its quartic fails at some place."""
    minimal = classes.curve
    seconds = predicted_seconds(minimal)
    if seconds > programs.timeout:
        raise NoAnswer(f"without GRH it takes about {floor_of_upper(seconds)} s, more than the time for the rank")
    bad_primes = prime_factors(2 * minimal.discriminant)
    for a, h, w in square_pairs(minimal):
        quartic = quartic_of_pair(minimal, a, h, w)
        if is_locally_soluble(quartic.numer() * quartic.denom(), bad_primes + prime_factors(gcd(a, h))):
            is_known = any(classes.are_equal(fmpq_poly([4 * h, -a]), member) for member in group)
            require(is_known, part, f"the Selmer class of the pair ({a}, {h}) is missing")


def check_coverings(minimal: Curve, coverings: Sequence[Sequence[int]], under_grh: bool, programs: Programs) -> str:
    """That the quartics meet each class of the Selmer group but the trivial one. Says what showed this."""
    classes = Classes(minimal)
    stated = [fmpq_poly([1]), *map(classes.of_quartic, coverings)]
    dimension = len(coverings).bit_length()
    require(len(stated) == 2**dimension, "coverings", "their number is not a power of 2, less 1")
    group = classes.span([stated[2**i] for i in range(dimension)])
    require(all(map(classes.are_equal, stated, group)), "coverings", "their classes are not the sums of the basis")
    is_basis = not any(classes.are_equal(member, group[0]) for member in group[1:])
    require(is_basis, "coverings", "their classes are not distinct")

    can_list = classes.fields == 1 and not under_grh
    if not can_list or (programs.has("gp") and predicted_seconds(minimal) > 1):
        limit = certifiable_discriminant(minimal) if can_list else 0
        is_certified, basis = programs.descent(f"selmer_group({list(minimal.coefficients)}, {limit})")
        for quartic in basis:
            is_known = any(classes.are_equal(classes.of_quartic(quartic), member) for member in group)
            require(is_known, "coverings", f"the Selmer class of the quartic {quartic} is missing")
        require(len(basis) == dimension, "coverings", "they are more than the Selmer group")
        if is_certified or under_grh:
            return "a 2-descent that gp ran" + (" under GRH" if under_grh else ", with no hypothesis")
    list_selmer_group(classes, group, "coverings", programs)
    return "listing the quartics, with no hypothesis"
