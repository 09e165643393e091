"""The methods that need nothing but algebra: roots, factors and resultants."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from flint import fmpq_mpoly

from .method import Cover, Reducer, cover_of
from .system import UNKNOWNS, Condition, Stuck, System, constant_of, distinct_factors, on_line, substituted, unknowns_of

LARGEST_RESULTANT = 256


def by_roots(system: System, reducer: Reducer) -> Iterator[Cover]:
    for equation in system.equations:
        if len(unknowns := unknowns_of(equation)) == 1:
            yield cover_of(unknowns[0], (root for root, _ in on_line(equation, unknowns[0]).roots()))
            return


def by_factors(system: System, reducer: Reducer) -> Iterator[Cover]:
    for place, equation in enumerate(system.equations):
        if (factors := distinct_factors(equation)) != [equation]:
            others = system.equations[:place] + system.equations[place + 1 :]
            parts = (system.with_equations([factor, *others]) for factor in factors)
            yield [point for part in parts for point in reducer.solve(part, unknowns_of(equation))]
            return


def resultant(first: fmpq_mpoly, second: fmpq_mpoly, unknown: int) -> fmpq_mpoly:
    """If both have the unknown, it is in their ideal, and so vanishes at their common zeros."""
    if first.total_degree() * second.total_degree() > LARGEST_RESULTANT:
        raise Stuck
    return first.resultant(second, unknown)


def is_solved_for(equation: fmpq_mpoly, unknown: int) -> bool:
    return equation.derivative(unknown).is_constant()


def eliminated(system: System, pivot: fmpq_mpoly, unknown: int) -> System:
    """Consequences that lack the unknown. If the pivot gives its value, the conditions take that in too."""
    others = (each for each in system.equations if each is not pivot)
    system = system.with_equations(
        resultant(pivot, each, unknown) if each.degrees()[unknown] else each for each in others
    )
    if not is_solved_for(pivot, unknown):
        return system
    image = {unknown: UNKNOWNS[unknown] - pivot / constant_of(pivot.derivative(unknown))}
    return replace(
        system,
        conditions=tuple(Condition(substituted(each.polynomial, image), each.relation) for each in system.conditions),
    )


def by_elimination(system: System, reducer: Reducer) -> Iterator[Cover]:
    """Substitutions come first. An unknown that only one equation has takes that equation with it."""

    def cost(choice: tuple[fmpq_mpoly, int]) -> tuple[bool, bool, bool, int]:
        pivot, unknown = choice
        is_shared = sum(each.degrees()[unknown] > 0 for each in system.equations) > 1
        return unknown in system.powers, not is_solved_for(pivot, unknown), is_shared, int(pivot.degrees()[unknown])

    for pivot, unknown in sorted(((each, i) for each in system.equations for i in unknowns_of(each)), key=cost):
        with suppress(Stuck):
            rest = eliminated(system, pivot, unknown)
            if rest.equations:
                yield reducer.solve(rest)
            elif is_solved_for(pivot, unknown):
                yield reducer.solve(rest, set(unknowns_of(pivot)) - {unknown})


def by_one_equation(system: System, reducer: Reducer) -> Iterator[Cover]:
    for equation in system.equations if len(system.equations) > 1 else ():
        with suppress(Stuck):
            yield reducer.solve(system.with_equations([equation]))
