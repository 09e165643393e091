"""The list of a problem, once its cases are checked.

The checker reduces the statement by itself. Of the certificate's `reduction` it takes only changes of unknowns, which
it checks. All that its reduction leaves is tested in the statement, and what remains must be the stated list.
"""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from ..certificate import Record
from ..language import Unreadable
from ..lists import compare_lists
from ..outcome import Outcome, require
from .branches import Branch, branches_of
from .cases import Cases, without_products
from .question import Question
from .reducer import reduced
from .rules import check_text, image_of, is_image, scaling_of
from .system import Stuck, System


def check_steps(certificate: Record) -> None:
    stated = {without_products(case.statement) for case in certificate.cases}
    named = {text for step in certificate.reduction if step.rule == "case" for text in step.formulas[:1]}
    for text in sorted(named):
        require(without_products(text) in stated, "cases", f"the case {text} has no certificate")


def check_listed(question: Question, certificate: Record, outcome: Outcome) -> None:
    compare_lists(certificate.solutions, set(filter(question.is_solution, certificate.solutions)))
    outcome.checked.append("that each listed solution satisfies the statement, as this checker reads it")


def check_rules(question: Question, certificate: Record) -> None:
    for rule in certificate.scalings:
        check_text(rule, question.names)
        is_proper = min(rule.multiply) >= 1 and min(rule.add) >= 0 and 1 <= max(rule.add) <= 1000
        require(is_proper, "scalings", f"{rule.rule} is no scaling")
        is_kept = all(question.is_solution(image_of(rule, point)) for point in certificate.solutions)
        require(is_kept, "scalings", f"{rule.rule} takes a solution to a point that is none")


def with_rules(branch: Branch, rules: Sequence[Record]) -> System | None:
    try:
        return replace(branch.system, scalings=dict(scaling_of(branch, rule) for rule in rules))
    except Stuck:
        return None


def check_complete(question: Question, certificate: Record, cases: Cases, outcome: Outcome) -> None:
    """A branch that cannot be reduced is named. The others must still give no solution that is not listed."""
    unknowns, rules, open_parts = range(len(question.names)), certificate.scalings, []
    found: set[tuple[fmpq, ...]] = set()
    try:
        for branch in branches_of(question):
            if (system := with_rules(branch, rules)) is None:
                open_parts.append(f"that the scalings keep the solutions of {branch}, and the reduction of that")
            elif (cover := reduced(system, cases, unknowns)) is None:
                open_parts.append(f"the reduction of {branch} to the cases: this checker finds none")
            else:
                found |= {tuple(point[i] for i in unknowns) for point in cover}
    except (Unreadable, Stuck) as why:
        open_parts.append(f"the reduction of the problem to its cases: {str(why) or 'it has too many unknowns'}")
    if open_parts:
        found.update(certificate.solutions)
    solutions = filter(question.is_solution, found)
    compare_lists(
        certificate.solutions, {x for x in solutions if not any(is_image(question, rule, x) for rule in rules)}
    )
    outcome.not_checked += open_parts
    if not open_parts:
        if rules:
            outcome.checked.append("that the scalings take solutions to solutions, and give all that are not listed")
        outcome.checked.append("that the cases cover the problem, by a reduction of its own, and give exactly the list")
