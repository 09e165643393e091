"""A stated family against its question: it holds only solutions, and it holds them all."""

from collections.abc import Iterator, Sequence
from copy import copy
from itertools import product

from flint import fmpq_mpoly

from ..certificate import Record
from ..formula import polynomial_of
from ..language import Unreadable, whole_number
from ..outcome import require
from ..problems.branches import ONE, Branch, branches_of, is_parity_of_unknown
from ..problems.cases import Cases
from ..problems.question import COMPARISONS, Question
from ..problems.reducer import reduced
from ..problems.system import UNKNOWNS, Stuck, System, distinct_factors, substituted
from ..typed_text import Expansion, read_typed
from .charts import charts_of, is_homogeneous
from .genus_one import RationalPoints
from .orbits import orbits_of, survey_of
from .parts import IntegerPart, RationalPart, Solution, Survey
from .rational import RationalSolver, takes


def equations_of(question: Question) -> list[System]:
    """The branches of its equations alone. Their conditions are that the denominators are not 0."""
    plain = copy(question)
    plain.clauses = [clause for clause in question.clauses if clause.relation == "="]
    if any(formula.kind in ("abs", "sqrt") for clause in plain.clauses for formula in clause.parts[0].walk()):
        raise Unreadable("an equation has an absolute value or a root")
    return [branch.system for branch in branches_of(plain)]


def check_conditions(question: Question, stated: Sequence[str]) -> None:
    """They are the clauses that are no equations, and that the denominators of the equations are not 0."""
    expansion, unknowns = Expansion(), dict(zip(question.names, UNKNOWNS, strict=False))
    clauses = read_typed(", ".join(stated), question.names, [], {}).clauses if stated else []
    domain = "rational" if question.is_rational else "an integer"
    own = [
        each
        for each in question.clauses
        if each.relation != "=" and (each.kind, each.parts[0].kind) != (domain, "name")
    ]
    keys = {expansion.key(each) for each in own}
    further = [each for each in clauses if expansion.key(each) not in keys]
    is_known = all(each.relation == "!=" and each.parts[0].names() <= unknowns.keys() for each in further)
    if not is_known or not keys <= set(map(expansion.key, clauses)):
        raise Unreadable("its conditions are not the clauses of the statement")
    nonzero = [
        each for each in clauses if each.relation == "!=" and not any(part.kind == "/" for part in each.parts[0].walk())
    ]
    factors = [
        {repr(f) for each in some for f in distinct_factors(polynomial_of(each.parts[0], ONE, unknowns))}
        for some in (further, nonzero)
    ]
    denominators = {
        repr(f)
        for system in equations_of(question)
        for each in system.conditions
        for f in distinct_factors(each.polynomial)
    }
    if not factors[0] <= denominators <= factors[1]:
        raise Unreadable("its conditions are not the denominators of the statement")


def check_parts(question: Question, parts: Sequence[RationalPart | IntegerPart]) -> None:
    systems = equations_of(question)
    for part in parts:
        is_true = any(all(map(part.satisfies, system.equations)) for system in systems)
        require(is_true, "family", "the values of a part do not satisfy the equations")


class IntegerFamily:
    """For a problem in integers that is not homogeneous."""

    def __init__(self, question: Question, parts: Sequence[Record]) -> None:
        self.question, self.size = question, len(question.names)
        self.parts = [IntegerPart(part, question.names) for part in parts]

    def has(self, solution: Solution) -> bool:
        return any(part.indices(solution) for part in self.parts)

    def finite(self, system: System) -> Survey:
        if (cover := reduced(system, Cases(), range(self.size))) is None:
            raise Stuck
        return Survey({tuple(point[i] for i in range(self.size)) for point in cover}, [])

    def quotients(self, branch: Branch) -> Iterator[fmpq_mpoly]:
        """Those that the congruences make integers."""
        for clause in self.question.clauses:
            if is_parity_of_unknown(clause):
                yield (branch.values[clause.parts[0].label] - int(clause.kind == "odd")) / 2
            elif clause.relation == "≡":
                difference, modulus = (polynomial_of(part, ONE, branch.values) for part in clause.parts)
                if not modulus:
                    raise Unreadable("a modulus is 0")
                yield difference / whole_number(modulus, 10**100)

    def component(self, branch: Branch, system: System) -> list[Survey]:
        try:
            return [self.finite(system)]
        except Stuck:
            orbits, exceptions = orbits_of(system)
        surveys = [self.finite(system.with_equations([each, *system.equations])) for each in exceptions]
        for orbit in orbits:
            for each in orbit.with_integers([*orbit.values, *map(orbit.on_states, self.quotients(branch))]):
                surveys.append(survey_of(each, system, self.parts, self.size))
        return surveys

    def surveys(self, branch: Branch) -> list[Survey]:
        choices = product(*map(distinct_factors, branch.system.equations))
        return [each for factors in choices for each in self.component(branch, branch.system.with_equations(factors))]

    def is_infinite(self, branch: Branch, survey: Survey, solutions: Sequence[Solution]) -> bool:
        """The end of an orbit has true solutions if its system says all that the question does."""
        is_left_out = any(clause.relation == "gcd" or clause.kind == "prime" for clause in self.question.clauses)
        return bool(survey.listings) and not is_left_out and not branch.roots


class RationalFamily:
    """For a problem in rationals, or with `weights` for the primitive solutions of a homogeneous one."""

    def __init__(
        self, question: Question, parts: Sequence[Record], weights: tuple[int, ...] | None, points: RationalPoints
    ) -> None:
        self.question, self.weights = question, weights
        self.parts = [RationalPart(part, question.names, points.groups) for part in parts]
        self.solver = RationalSolver(len(question.names), self.parts, points)

    def has(self, solution: Solution) -> bool:
        charts = (chart for chart, _ in charts_of(System(), self.weights))
        return any(takes(part, chart, solution) for chart in charts for part in self.parts)

    def is_open(self, system: System) -> bool:
        """Whether a point that is near to a solution at finitely many places is one too, if no comparison is tight.

        That is so for the parity of an unknown at a primitive point. It is so for a gcd of unknowns of weight 1, if an
        equation is c·zᵉ where they vanish, for the one other unknown z. A prime of the gcd then divides c, or the point
        is not primitive.
        """
        if self.weights and not all(is_homogeneous(each.polynomial, self.weights) for each in system.conditions):
            return False
        for clause in self.question.clauses:
            if clause.relation == "gcd" and self.weights and all(part.kind == "name" for part in clause.parts):
                inside = {self.question.names.index(part.label) for part in clause.parts}
                rests = (substituted(each, dict.fromkeys(inside, 0 * ONE)) for each in system.equations)
                outside = len(self.weights) - len(inside)
                if any(self.weights[i] > 1 for i in inside) or outside > 1 or (outside == 1 and not any(rests)):
                    return False
            elif self.weights and is_parity_of_unknown(clause):
                continue
            elif clause.relation not in COMPARISONS and clause.kind != "rational":
                return False
        return True

    def is_infinite(self, branch: Branch, survey: Survey, solutions: Sequence[Solution]) -> bool:
        """A rational point of a line, or of a curve of positive rank, is a limit of others at any finitely many places.
        So one solution on such a part is enough, if it meets the comparisons with room to spare."""
        rest, conditions = [0] * (len(UNKNOWNS) - len(self.question.names)), branch.system.conditions

        def is_strict(solution: Solution) -> bool:
            values = [each.polynomial(*solution, *rest) for each in conditions]
            return all(value != 0 and each.allows(value) for each, value in zip(conditions, values, strict=True))

        is_plain = not branch.roots and self.is_open(branch.system)
        return is_plain and any(is_strict(each) and survey.is_limit(each) for each in solutions)

    def surveys(self, branch: Branch) -> list[Survey]:
        return [
            each
            for chart, system in charts_of(branch.system, self.weights)
            for each in self.solver.surveys(chart, system)
        ]
