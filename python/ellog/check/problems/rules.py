"""The rules of scaling that a certificate states. Each must take solutions to solutions, and nothing else to them."""

from collections.abc import Sequence
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ..certificate import Record
from ..language import read_formula
from ..outcome import Rejected, require
from .bounds import ranges_of
from .branches import Branch
from .question import Question
from .system import UNKNOWNS, Scaling, Stuck, constant_of


def check_text(rule: Record, names: Sequence[str]) -> None:
    """A reader sees the text, while the lists are checked."""
    before, _, after = rule.rule.partition(" -> ")
    require(len(rule.multiply) == len(rule.add) == len(names), "scalings", "a rule has not an entry for each unknown")
    unknowns = fmpq_mpoly_ctx.get(("t", len(names))).gens()
    images = [times * unknown + add for unknown, times, add in zip(unknowns, rule.multiply, rule.add, strict=True)]
    try:
        is_same = [read_formula(each, names) for each in after[1:-1].split(", ")] == images
    except Rejected:
        is_same = False
    require(is_same and before == f"({', '.join(names)})", "scalings", f"{rule.rule} is not what its lists say")


def image_of(rule: Record, point: Sequence[fmpq]) -> tuple[fmpq, ...]:
    return tuple(value * times + add for value, times, add in zip(point, rule.multiply, rule.add, strict=True))


def is_image(question: Question, rule: Record, point: Sequence[fmpq]) -> bool:
    """Of another solution."""
    return question.is_solution(
        [(x - add) / times for x, times, add in zip(point, rule.multiply, rule.add, strict=True)]
    )


def scaling_of(branch: Branch, rule: Record) -> tuple[int, Scaling]:
    """The rule multiplies all terms of each equation and condition by one positive number, which keeps their signs. The
    exponent itself may only have lower bounds."""
    system, raised = branch.system, [i for i, add in enumerate(rule.add) if add]
    if not branch.is_exact or len(raised) != 1 or branch.names[raised[0]] not in branch.question.natural:
        raise Stuck
    [exponent], multiply = raised, {i: times for i, times in enumerate(rule.multiply) if times != 1}
    powers = {i: each.bases[0] ** rule.add[exponent] for i, each in system.powers.items() if each.exponent == exponent}
    factors, unknown = multiply | powers, UNKNOWNS[exponent]

    def is_kept(polynomial: fmpq_mpoly) -> bool:
        sizes = {prod(times ** int(each[i]) for i, times in factors.items()) for each in polynomial.monoms()}
        return len(sizes) <= 1 and polynomial.degrees()[exponent] <= 0

    def is_lower_bound(polynomial: fmpq_mpoly, relation: str) -> bool:
        slope = polynomial.derivative(exponent)
        return (
            relation != "!="
            and slope.is_constant()
            and (polynomial - slope * unknown).is_constant()
            and constant_of(slope) > 0
        )

    conditions = (
        is_kept(each.polynomial) or is_lower_bound(each.polynomial, each.relation) for each in system.conditions
    )
    is_proper = all(branch.names[i] not in branch.question.exponents for i in multiply)
    if not (is_proper and all(map(is_kept, system.equations)) and all(conditions)):
        raise Stuck
    least = ranges_of(system)[repr(unknown)].low
    assert least is not None
    return exponent, Scaling(int(least.p), rule.add[exponent], multiply)
