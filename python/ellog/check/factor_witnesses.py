"""Finds the stated witnesses for an irreducible factor of a form, through a unimodular change."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import isqrt

from flint import fmpq_mpoly, fmpq_poly

from .certificate import Record
from .form_reduction import IDENTITY, SMALL_CHANGES, composed, equivalence, inverted, reduction_of
from .forms import Change, changed, coefficients_of, dehomogenised
from .number_field import NumberField
from .outcome import Rejected, require
from .plane import primitive
from .prime_ideals import PrimeIdeal, primes_by_prime
from .thue import Witnessed

LONGEST_CYCLE = 20_000

Ideals = dict[int, list[PrimeIdeal]]


@dataclass(frozen=True)
class Factor:
    """A factor ±R(pX + qY, rX + sY), for the primitive form R of the witness. Its zero is that of μ = αX + βY."""

    witness: Witnessed
    ideals: Ideals
    alpha: fmpq_poly
    beta: fmpq_poly

    @property
    def field(self) -> NumberField:
        return self.witness.field


def cycle_of(form: fmpq_mpoly) -> Iterator[Change]:
    """The steps of the continued fraction of a root of an indefinite quadratic form, until a form comes again."""
    a, b, c = coefficients_of(form)
    root, change, seen = isqrt(b * b - 4 * a * c), IDENTITY, set()
    while (a, b, c) not in seen:
        seen.add((a, b, c))
        yield change
        whole = (root + (a < 0) - b) // (2 * a)
        # The change exchanges the roots, and the sign changes them back.
        a, b, c = -(a * whole + b) * whole - c, -2 * a * whole - b, -a
        change = composed(change, [[whole, 1], [1, 0]])


def near_reduced(form: fmpq_mpoly) -> Iterator[Change]:
    """Changes that lead to the small forms of the class of an irreducible form, the likeliest first."""
    if form.total_degree() == 1:
        a, b = coefficients_of(form)
        x = pow(a, -1, abs(b)) if b else a
        yield [[x, -b], [(1 - a * x) // b if b else 0, a]]
        return
    reduction = reduction_of(form)
    yield from (composed(reduction, small) for small in SMALL_CHANGES)
    if is_indefinite_quadratic(form):
        for mirror in (IDENTITY, [[1, 0], [0, -1]]):
            yield from (composed(mirror, step) for step in islice(cycle_of(changed(form, mirror)), LONGEST_CYCLE))


def is_indefinite_quadratic(form: fmpq_mpoly) -> bool:
    c = coefficients_of(form)
    return len(c) == 3 and c[1] ** 2 > 4 * c[0] * c[2]


def key_of(form: fmpq_mpoly, change: Change) -> tuple[int, ...]:
    return coefficients_of(primitive(changed(form, change)))


def discriminant_of(form: fmpq_mpoly) -> tuple[int, int]:
    """With the degree. The first coefficient is not 0."""
    return int(form.total_degree()), int(dehomogenised(form).discriminant())


class Witnesses:
    """The checked witnesses of one or more `thue` records."""

    def __init__(self) -> None:
        self.by_form: dict[tuple[int, ...], list[tuple[Witnessed, Ideals, Change]]] = defaultdict(list)
        self.by_discriminant: dict[tuple[int, int], list[tuple[Witnessed, Ideals]]] = defaultdict(list)

    def add(self, fields: Sequence[Record], primes: Sequence[int]) -> "Witnesses":
        for stated in fields:
            field = NumberField(stated)
            ideals = primes_by_prime(field, stated.primes or ())
            require(set(ideals) <= set(primes), "fields", "a prime ideal is not above S")
            for equation in stated.equations:
                witness = Witnessed(field, equation)
                is_unimodular = all(abs(p * s - q * r) == 1 for (p, q), (r, s) in equation.changes)
                require(equation.changes and is_unimodular, "fields", "a form has no change, or one is not unimodular")
                changes = [IDENTITY, next(near_reduced(witness.form))]
                if is_indefinite_quadratic(witness.form):
                    changes += islice(cycle_of(witness.form), 64)
                for change in changes:
                    self.by_form[key_of(witness.form, change)].append((witness, ideals, change))
                self.by_discriminant[discriminant_of(witness.form)].append((witness, ideals))
        return self

    def include(self, other: "Witnesses") -> None:
        for key, entries in other.by_form.items():
            self.by_form[key] += entries
        for discriminant, pairs in other.by_discriminant.items():
            self.by_discriminant[discriminant] += pairs

    def equivalent_to(self, form: fmpq_mpoly) -> Iterator[tuple[Witnessed, Ideals, Change]]:
        """With the change from the witness's form to this one. Reduction is quick, but may end at another form."""
        for change in near_reduced(form):
            for witness, ideals, stated in self.by_form.get(key_of(form, change), ()):
                yield witness, ideals, composed(stated, inverted(change))
        if form.total_degree() > 2:
            for witness, ideals in self.by_discriminant.get(discriminant_of(form), ()):
                if found := equivalence(witness.form, form):
                    yield witness, ideals, found

    def factor(self, form: fmpq_mpoly, primes: Sequence[int]) -> Factor:
        for witness, ideals, change in self.equivalent_to(form):
            if all(prime in ideals for prime in primes):
                assert primitive(changed(witness.form, change)) == primitive(form)
                (p, q), (r, s) = change
                return Factor(witness, ideals, p - r * witness.root, q - s * witness.root)
        above = f", with the prime ideals above {', '.join(map(str, primes))}" if primes else ""
        raise Rejected("fields", f"the form {list(coefficients_of(form))} has no witnesses{above}")
