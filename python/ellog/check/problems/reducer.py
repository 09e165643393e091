"""Reduces a system to the checked cases, by trying each method in turn.

No method loses a solution, so any order that ends is a proof. It need not be the solver's. The values of a cover are
put into the system, and what is left is solved in the same way: so no method needs a way back.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from .binary_forms import by_directions, by_singular_point
from .bounds import by_bounds, by_signs, is_plainly_false
from .cases import Cases
from .curves import by_case, by_congruence, by_divisors, by_map
from .elimination import by_elimination, by_factors, by_one_equation, by_roots
from .exponentials import by_classes, by_fixed_power, by_orders, by_three_terms, by_values
from .method import Cover, Method
from .quadratic_field import by_completed_square, by_quadratic_field
from .scaling import by_scaling
from .squares import by_squares
from .system import Stuck, System, unknowns_of

MOST_FAILURES = 20_000
DEEPEST = 60
# The cheap ones first.
METHODS: list[Method] = [
    by_roots,
    by_case,
    by_orders,
    by_signs,
    by_factors,
    by_map,
    by_directions,
    by_divisors,
    by_values,
    by_three_terms,
    by_scaling,
    by_squares,
    by_classes,
    by_fixed_power,
    by_quadratic_field,
    by_completed_square,
    by_elimination,
    by_one_equation,
    by_singular_point,
    by_congruence,
    by_bounds,
]


class Exhausted(Exception):
    """Too many attempts have failed."""


class Search:
    def __init__(self, cases: Cases, methods: Sequence[Method]) -> None:
        self.cases, self.methods = cases, methods
        self.failed: set[str] = set()
        # The equations that are being solved, so that no method leads in a circle.
        self.open: set[str] = set()

    def solve(self, system: System, wanted: Iterable[int] | None = None) -> Cover:
        unknowns = set(unknowns_of(*system.equations) if wanted is None else wanted)
        if is_plainly_false(system):
            return []
        if not unknowns:
            return [{}]
        problem = repr(
            (system.equations, [(i, system.denominators[i]) for i in sorted(unknowns)], len(system.denominators))
        )
        key = repr((problem, system.conditions))
        if problem in self.open or key in self.failed or len(self.open) > DEEPEST:
            raise Stuck
        self.open.add(problem)
        try:
            for method in self.methods:
                with suppress(Stuck):
                    for cover in method(system, self):
                        with suppress(Stuck):
                            return self.extended(system, cover, unknowns)
        finally:
            self.open.remove(problem)
        self.failed.add(key)
        if len(self.failed) > MOST_FAILURES:
            raise Exhausted
        raise Stuck

    def extended(self, system: System, cover: Cover, wanted: set[int]) -> Cover:
        """The unknowns that a method brought in are dropped."""
        own = [{i: value for i, value in point.items() if i in system.denominators} for point in cover]
        if not all(own):
            raise Stuck
        distinct = {frozenset(point.items()): point for each in own for point in system.completed(each)}
        return [
            point | rest for point in distinct.values() for rest in self.solve(system.at(point), wanted - point.keys())
        ]


def reduced(system: System, cases: Cases, wanted: Iterable[int], methods: Sequence[Method] = METHODS) -> Cover | None:
    for allows_other_forms in (False, True) if cases.forms else (False,):
        cases.allows_other_forms = allows_other_forms
        with suppress(Stuck, Exhausted):
            return Search(cases, methods).solve(system, wanted)
    return None
