"""The check of a certificate with `torsors`: its groups, its family, and its list.

For each branch of the statement the checker makes *surveys*. Together they hold every solution: finitely many points,
and stated parts. Whatever it cannot survey is named as not checked.
"""

from collections.abc import Sequence
from math import lcm

from flint import fmpz

from ..balls import with_rising_precision
from ..certificate import Record
from ..curve import Curve
from ..group import Group
from ..language import Unreadable, read_formula
from ..lists import compare_lists
from ..logarithm_route import check_group, check_upper_rank
from ..outcome import Outcome, Rejected, require
from ..problems.branches import Branch, branches_of
from ..problems.problem import check_listed
from ..problems.question import Question
from ..problems.system import Stuck
from ..programs import Programs
from .charts import is_homogeneous, weights_of
from .family import IntegerFamily, RationalFamily, check_conditions, check_parts
from .genus_one import RationalPoints
from .parts import Solution, Survey


def height_of(solution: Solution) -> int:
    denominator = lcm(*(int(value.q) for value in solution))
    return max(denominator, *(abs(int((value * denominator).p)) for value in solution))


def check_groups(certificate: Record, programs: Programs, outcome: Outcome) -> list[Group]:
    needed = {hypothesis for stated in certificate.groups for hypothesis in stated.assumes}
    require(needed == set(certificate.assumes), "assumes", "these are not the hypotheses of the groups")
    groups = []
    for stated in certificate.groups:
        curve, inner = Curve(stated.curve), Outcome(assumes=list(stated.assumes))
        require(curve.discriminant != 0, "groups", "a curve is singular")

        def check(stated: Record = stated, curve: Curve = curve, inner: Outcome = inner) -> Group:
            inner.checked = []
            return check_group(curve, stated.group, inner)

        groups.append(with_rising_precision(256 + 4 * max(abs(a).bit_length() for a in stated.curve), check))
        check_upper_rank(groups[-1], stated.group, programs, inner)
        outcome.checked += [f"for the curve {list(stated.curve)}, {line}" for line in inner.checked]
        outcome.not_checked += [f"for the curve {list(stated.curve)}, {line}" for line in inner.not_checked]
    return groups


def obstructing_primes(torsors: Sequence[Record]) -> list[int]:
    """Of the verdicts only these are used, as places to look at. The checker decides its own curves."""
    for torsor in torsors:
        verdict, content = torsor.verdict
        is_true = verdict != "point" or read_formula(torsor.torsor, "uv")(*content) == 0
        require(is_true, "torsors", f"the point is not on {torsor.torsor}")
        require(verdict != "no-point-at" or fmpz(content).is_prime(), "torsors", "a place is no prime")
    return sorted({torsor.verdict[1] for torsor in torsors if torsor.verdict[0] == "no-point-at"})


def check_rule(rule: Record, names: Sequence[str], weights: Sequence[int]) -> None:
    letter = rule.rule.removesuffix(" > 0").rpartition(" ")[2]
    factors = [letter if weight == 1 else f"{letter}^{weight}" for weight in weights]
    images = ", ".join(f"{factor}*{name}" for factor, name in zip(factors, names, strict=True))
    own = f"({', '.join(names)}) -> ({images}), for any integer {letter} > 0", factors, ["0"] * len(names)
    is_same = (rule.rule, list(rule.multiply), list(rule.add)) == own and letter.isalpha() and letter not in names
    require(is_same, "scalings", "the rule is not that of the weights")


def homogeneous_weights(question: Question, branches: Sequence[Branch], certificate: Record) -> tuple[int, ...] | None:
    """If the answer is to be read by its primitive solutions.

    With a gcd of unknowns, all solutions are primitive. Otherwise the conditions must be homogeneous too, and then the
    solutions are the multiples of the primitive ones. A list without the rule must be empty, or hold only 0.
    """
    stated = certificate.family.weights if certificate.family else None
    equations = [each for branch in branches for each in branch.system.equations]
    weights = None if question.is_rational else weights_of(equations, len(question.names))
    is_coprime = all(branch.system.coprime for branch in branches)
    is_trivial = certificate.family is None and not any(map(any, certificate.solutions))
    if weights is None or not (stated or certificate.scalings or is_trivial or (is_coprime and not certificate.family)):
        if stated or certificate.scalings:
            raise Unreadable("this checker does not find it homogeneous")
        return None
    require(stated == (weights if certificate.family else None), "family", "these are not the weights of the equations")
    is_kept = all(is_homogeneous(each.polynomial, weights) for branch in branches for each in branch.system.conditions)
    if not is_coprime and not (is_kept and all(branch.is_exact for branch in branches)):
        raise Unreadable("scaling may not keep its conditions")
    is_needed = not is_coprime and not is_trivial
    require(
        len(certificate.scalings) in ((1,) if is_needed else (0,) if is_coprime else (0, 1)),
        "scalings",
        "a rule is missing, or out of place",
    )
    for rule in certificate.scalings:
        check_rule(rule, question.names, weights)
    return weights


def check_first(question: Question, certificate: Record, surveys: Sequence[Survey], outcome: Outcome) -> None:
    if certificate.family.described:
        raise Unreadable("some are only described")
    require(len(certificate.solutions) == certificate.count > 0, "solutions", f"they are not {certificate.count}")
    height = max(map(height_of, certificate.solutions))
    found = {point for survey in surveys for point in survey.points}
    found |= {
        point
        for survey in surveys
        for listing in survey.listings
        for point in listing(height)
        if height_of(point) <= height
    }
    ordered = sorted(filter(question.is_solution, found), key=lambda point: (height_of(point), point))
    first = set(ordered[: certificate.count])
    for point in sorted(first - set(certificate.solutions))[:1]:
        raise Rejected("solutions", f"({', '.join(map(str, point))}) is missing")
    compare_lists(certificate.solutions, first)
    outcome.checked.append("that the listed solutions are the first by height")


def check_infinite(
    question: Question,
    certificate: Record,
    family: IntegerFamily | RationalFamily,
    surveyed: Sequence[tuple[Branch, Survey]],
    outcome: Outcome,
) -> None:
    stated, surveys = certificate.family, [survey for _, survey in surveyed]
    for point in sorted({point for survey in surveys for point in survey.points}):
        is_there = not question.is_solution(point) or point in stated.others or family.has(point)
        require(is_there, "family", f"({', '.join(map(str, point))}) is a solution that it lacks")
    outcome.checked.append("that the family holds every solution, by a reduction of its own")
    try:
        check_first(question, certificate, surveys, outcome)
    except (Unreadable, Stuck) as why:
        outcome.not_checked.append(
            f"that the listed solutions are the first by height: {str(why) or 'there are too many to list'}"
        )
    if any(family.is_infinite(branch, survey, certificate.solutions) for branch, survey in surveyed):
        outcome.checked.append("that there are infinitely many solutions")
    else:
        outcome.not_checked.append("that there are infinitely many solutions: this checker finds no proof")


def check_solutions(question: Question, certificate: Record, points: RationalPoints, outcome: Outcome) -> None:
    branches, stated = list(branches_of(question)), certificate.family
    if any(branch.system.powers or branch.system.terms for branch in branches):
        raise Unreadable("it has a power or a sequence")
    weights, parts = homogeneous_weights(question, branches, certificate), stated.parts if stated else ()
    is_rational = question.is_rational or weights is not None
    family = RationalFamily(question, parts, weights, points) if is_rational else IntegerFamily(question, parts)
    if stated:
        require(stated.variables == question.names, "family", "its unknowns are not those of the statement")
        require(all(map(question.is_solution, stated.others)), "family", "one of the others is no solution")
        check_parts(question, family.parts)
        check_conditions(question, stated.conditions)
        outcome.checked.append("that each value of the family that meets its conditions is a solution")
    surveyed = []
    for branch in branches:
        try:
            surveyed += [(branch, survey) for survey in family.surveys(branch)]
        except Stuck as why:
            raise Unreadable(f"this checker cannot show that for {branch}") from why
    if stated:
        check_infinite(question, certificate, family, surveyed, outcome)
    else:
        found = {point for _, survey in surveyed for point in survey.points}
        compare_lists(certificate.solutions, set(filter(question.is_solution, found)))
        outcome.checked.append("that there are no others, by a reduction of its own")


def check_answer(question: Question, certificate: Record, programs: Programs, outcome: Outcome) -> None:
    status = "infinite" if certificate.family else "conditional" if certificate.assumes else "complete"
    require(certificate.status == status, "status", f"with this family and these hypotheses it must be {status}")
    check_listed(question, certificate, outcome)
    points = RationalPoints(check_groups(certificate, programs, outcome), obstructing_primes(certificate.torsors))
    try:
        check_solutions(question, certificate, points, outcome)
    except Unreadable as why:
        what = (
            "the family gives all solutions, infinitely many, and the list the first"
            if certificate.family
            else "there are no other solutions"
        )
        outcome.not_checked.append(f"that {what}: {why}")
