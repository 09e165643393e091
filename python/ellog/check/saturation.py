"""That the span of the generators and the torsion is all of E(ℚ), given that the rank is right."""

from collections.abc import Sequence
from itertools import count
from math import prod

from flint import fmpz, nmod_mat

from .certificate import Record
from .curve import Curve, Point
from .group import Group
from .index_bound import component_orders, index_is_at_most
from .outcome import Undecided, require
from .plane import prime_factors, valuation
from .reduction import count_nonsingular, points_modulo, reduce_point

LARGEST_WITNESS = 10**8


def coordinates_modulo(curve: Curve, points: Sequence[Point], witness: int, prime: int) -> list[list[int]]:
    """The coordinates of the points in E(𝔽ₗ)/p, as one row for each dimension.

    Multiplying by the cofactor maps E(𝔽ₗ)/p onto S/pS, where S is the Sylow p-subgroup, and S is small enough to list.
    """
    order = count_nonsingular(curve, witness)
    cofactor = order // prime ** valuation(order, prime)

    sylow: set[Point] = {None}
    for point in points_modulo(curve, witness):
        if len(sylow) * cofactor == order:
            break
        step = curve.multiple(cofactor, point)
        coset = {curve.add(member, step) for member in sylow}
        while not coset <= sylow:
            sylow |= coset
            coset = {curve.add(member, step) for member in coset}

    coordinates: dict[Point, list[int]] = {curve.multiple(prime, member): [] for member in sylow}
    images = [curve.multiple(cofactor, reduce_point(point, witness)) for point in points]
    for image in images:
        if image not in coordinates:
            wider = {}
            for member, known in coordinates.items():
                for multiple in range(prime):
                    wider[member] = [*known, multiple]
                    member = curve.add(member, image)
            coordinates = wider
    return [list(row) for row in zip(*(coordinates[image] for image in images), strict=True)]


def is_saturated(group: Group, prime: int, witnesses: Sequence[int]) -> bool:
    """Let M be the span with the torsion. If pQ ∈ M for a rational Q, then pQ vanishes in each E(𝔽ₗ)/p. If M/p embeds
    in their product, pQ ∈ pM, so Q ∈ M. The dimension of M/p is the rank plus that of the points of order p."""
    for witness in witnesses:
        is_good = witness > 2 and fmpz(witness).is_prime() and group.minimal.discriminant % witness != 0
        require(is_good, "saturation", f"the witness {witness} is not an odd prime of good reduction")
        if witness > LARGEST_WITNESS:
            raise Undecided(f"the witness {witness} is too large for this checker")
    killed = sum(group.curve.multiple(prime, point) is None for point in group.torsion)
    points = group.on_minimal([*group.generators, *group.torsion])
    rows = [row for witness in witnesses for row in coordinates_modulo(group.minimal, points, witness, prime)]
    return bool(rows) and nmod_mat(rows, prime).rank() == group.rank + valuation(killed, prime)


def check_saturation(group: Group, stated: Record) -> list[int]:
    """Returns the primes at which the span was shown to be saturated."""
    listed = [entry.prime for entry in stated.primes]
    is_proper = listed == sorted(set(listed)) and all(fmpz(prime).is_prime() for prime in listed)
    require(is_proper, "saturation", "these are not primes in rising order")
    least_missing = next(n for n in count(2) if fmpz(n).is_prime() and n not in listed)
    require(least_missing > stated.index_bound, "saturation", f"the prime {least_missing} has no witnesses")

    orders = component_orders(group.minimal)
    component_primes = prime_factors(prod(orders))
    for prime in component_primes:
        require(prime in listed, "saturation", f"{prime} divides the order of a component group, and has no witnesses")
    is_needed = all(prime <= stated.index_bound or prime in component_primes for prime in listed)
    require(is_needed, "saturation", "a prime is listed that the index bound excludes")
    holds = stated.index_bound > 0 and index_is_at_most(group, orders, stated.index_bound)
    require(holds, "saturation", f"the index bound {stated.index_bound} does not follow from the heights")

    for entry in stated.primes:
        holds = is_saturated(group, entry.prime, entry.witnesses)
        require(holds, "saturation", f"the witnesses at {entry.prime} do not give full rank")
    return listed
