"""What the checked cases prove, and the maps that the certificate's `reduction` suggests."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq_mat, fmpq_mpoly, fmpq_poly, fmpz

from ..certificate import Record
from ..factor_witnesses import Witnesses
from ..form_case import FormCase
from ..form_reduction import Vector
from ..language import names_in, read_formula
from ..outcome import Rejected
from ..plane import Pair, U, V, coefficients_in_u, primitive, swapped
from ..thue_mahler import Exclusion, Solved, Solver
from .system import Stuck, distinct_factors


@dataclass(frozen=True)
class Map:
    """Polynomials that take the points of a curve to the target."""

    coordinates: tuple[fmpq_mpoly, fmpq_mpoly]
    target: fmpq_mpoly


def read_map(definitions: str, equation: str, known: Sequence[str]) -> Map | None:
    """The definitions give the new unknowns in the old, or else the old as affine functions of the new."""
    sides = {name: formula for name, _, formula in (each.partition(" = ") for each in definitions.split(", "))}
    new, used = names_in(equation, known), {name for formula in sides.values() for name in names_in(formula, known)}
    kept = set(new) - sides.keys()
    is_forward = sides.keys() <= set(new)
    old = sorted(used | kept) if is_forward else [*sides, *kept][:2]
    if len(old) != 2 or len(new) != 2:
        return None
    target = read_formula(equation, new)
    first, second = (
        read_formula(sides.get(name, name), old if is_forward else new) for name in (new if is_forward else old)
    )
    if is_forward:
        return Map((first, second), target)
    matrix = fmpq_mat([[each[1, 0], each[0, 1]] for each in (first, second)])
    if matrix.det() == 0:
        return None
    (a, b), (c, d) = matrix.inv().tolist()
    u, v = U - first[0, 0], V - second[0, 0]
    return Map((a * u + b * v, c * u + d * v), target)


class Cases:
    """Each curve is known by its primitive polynomial, in both orders of its unknowns."""

    def __init__(self) -> None:
        self.points: dict[str, list[tuple[frozenset[int], list[Pair]]]] = defaultdict(list)
        self.maps: dict[str, list[Map]] = defaultdict(list)
        # The q of each curve u² = q(v) that is a case or has a map, by its monic multiple.
        self.squares: dict[str, list[fmpq_poly]] = defaultdict(list)
        self.forms: set[str] = set()
        self.witnesses = Witnesses()
        self.solved: Solved = {}
        # The witnesses of a case also serve forms that are only equivalent to its own. That costs a second search.
        self.allows_other_forms = False

    def note_square(self, curve: fmpq_mpoly) -> None:
        rest, *higher = coefficients_in_u(curve)
        if len(higher) == 2 and higher[0].is_zero() and higher[1].degree() == 0 and rest.degree() > 0:
            q = -rest / higher[1][0]
            self.squares[repr(q / q.leading_coefficient())] += [q] if q.denom() == 1 else []

    def add_curve(self, curve: fmpq_mpoly, primes: Sequence[int], points: Sequence[Pair]) -> None:
        """The points are all the S-integral ones. With a square-free a, au² = q(v) has the points of (au)² = a·q(v)."""
        for each, listed in (
            (primitive(curve), list(points)),
            (primitive(swapped(curve)), [(v, u) for u, v in points]),
        ):
            self.points[repr(each)].append((frozenset(primes), listed))
            self.note_square(each)
            a = each[2, 0]
            if a > 1 and (each - a * U * U).degrees()[0] <= 0 and fmpz(a.p).moebius_mu() != 0:
                self.points[repr(monic := a * each.compose(U / a, V))].append(
                    (frozenset(primes), [(a * u, v) for u, v in listed])
                )
                self.note_square(monic)

    def add_form(self, case: FormCase) -> None:
        self.forms.add(repr(primitive(case.form)))
        self.witnesses.include(case.witnesses)

    def add_maps(self, steps: Sequence[Record], known: Sequence[str]) -> None:
        """Nothing is trusted: a map is filed under the factors of its own target, as it pulls that back."""
        for step in steps:
            if step.rule in ("change", "weierstrass") and len(step.formulas) >= 2:
                with suppress(Rejected):
                    if found := read_map(step.formulas[-2], step.formulas[-1], known):
                        self.add_map(found)

    def add_map(self, found: Map) -> None:
        first, second = found.coordinates
        for coordinates in ((first, second), (swapped(first), swapped(second))):
            for source in distinct_factors(found.target.compose(*coordinates)):
                self.maps[repr(source)].append(Map(coordinates, found.target))
                self.note_square(source)

    def points_of(self, curve: fmpq_mpoly, primes: frozenset[int]) -> list[Pair]:
        for allowed, points in self.points.get(repr(primitive(curve)), ()):
            if primes <= allowed:
                return points
        raise Stuck

    def pairs_of(
        self, form: fmpq_mpoly, multiplier: int, primes: Sequence[int], exclusions: Sequence[Exclusion]
    ) -> set[Vector]:
        """As `Solver.solve`. The equation of a case has been solved already, and is remembered."""
        is_allowed = self.allows_other_forms or repr(primitive(form)) in self.forms
        try:
            solver = Solver(self.witnesses if is_allowed else Witnesses(), primes, self.solved)
            return solver.solve(form, multiplier, exclusions)
        except Rejected as missing:
            raise Stuck from missing


def without_products(text: str) -> str:
    """A step writes a case as its statement does, but for the signs of products."""
    return re.sub("[* ]", "", text)
