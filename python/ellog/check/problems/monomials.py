"""An equation as a sum of products of powers, each times a polynomial in the other unknowns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from math import prod

from flint import fmpq_mpoly

from .system import RING, UNKNOWNS, Stuck, System

MOST_CLASSES = 5000

# The degree of each unknown that is a power.
Monomial = Mapping[int, int]


@dataclass(frozen=True)
class Summand:
    coefficient: fmpq_mpoly
    monomial: Monomial


def polynomial_of(monomial: Monomial) -> fmpq_mpoly:
    return prod((UNKNOWNS[i] ** degree for i, degree in monomial.items()), start=RING.constant(1))


def terms_of(system: System) -> list[Summand]:
    """Of a system of one equation, each term on its own. Any other system has none."""
    terms = []
    for powers, c in system.equations[0].terms() if len(system.equations) == 1 else ():
        monomial = {i: int(powers[i]) for i in system.powers if powers[i]}
        terms.append(Summand(RING.from_dict({powers: c}) / polynomial_of(monomial), monomial))
    return terms


def summands_of(system: System) -> list[Summand]:
    """The terms with the same product of powers are joined."""
    sums: dict[str, Summand] = {}
    for term in terms_of(system):
        before = sums[key].coefficient if (key := repr(term.monomial)) in sums else 0
        sums[key] = Summand(term.coefficient + before, term.monomial)
    return list(sums.values())


def primes_in(system: System, *monomials: Monomial) -> set[int]:
    return {prime for monomial in monomials for i in monomial for prime in system.powers[i].primes()}


def has_unit(system: System) -> bool:
    return any(system.powers[i].is_unit for term in terms_of(system) for i in term.monomial)


def by_exponent(system: System, monomial: Monomial) -> dict[int | tuple[int, int], list[tuple[int, int]]]:
    """For each exponent, its bases with their degrees. Each prime of a smooth number has an exponent of its own."""
    found: dict[int | tuple[int, int], list[tuple[int, int]]] = {}
    for i, degree in monomial.items():
        for base in (power := system.powers[i]).bases:
            found.setdefault((i, base) if power.exponent is None else power.exponent, []).append((base, degree))
    return found


def residue_classes(system: System, monomial: Monomial, modulus: int) -> Iterator[list[tuple[int, int]]]:
    """The bases with their exponents, as each unknown exponent runs from 0 to the modulus."""
    groups = list(by_exponent(system, monomial).values())
    if modulus ** len(groups) > MOST_CLASSES:
        raise Stuck
    for residues in product(range(modulus), repeat=len(groups)):
        yield [(base, degree * r) for group, r in zip(groups, residues, strict=True) for base, degree in group]


def classes_of(system: System, monomial: Monomial, modulus: int) -> list[int]:
    """The monomial is one of these times a power of a product of the bases, to the modulus."""
    classes = residue_classes(system, monomial, modulus)
    return sorted({prod(base ** (exponent % modulus) for base, exponent in each) for each in classes})
