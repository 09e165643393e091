"""The check of a whole certificate.

The checker solves the equation again, with the certificate as its guide. Each stage returns a set that includes every
solution. At the end that set is tested in the equation of the claim, and what remains must be the stated list.
"""

from collections.abc import Callable

from flint import fmpq, fmpq_mpoly, fmpz

from .balls import with_rising_precision
from .certificate import Record, is_form_case
from .families.answer import check_answer
from .form_case import check_form_case
from .language import Unreadable, read_equation
from .lists import compare_lists
from .models import solve_model
from .outcome import Malformed, Outcome, Rejected, Undecided, require
from .plane import Pair, is_s_integer
from .problems.cases import Cases
from .problems.problem import check_complete, check_listed, check_rules, check_steps
from .problems.question import Question
from .programs import NoAnswer, Programs
from .statement import Statement, read_statement
from .steps import check_step, equation_of


def subject_of(certificate: Record) -> str:
    """What the claim is about. Where there is a statement, the text as it was typed is never looked at."""
    if certificate.statement is not None:
        return str(certificate.statement)
    return str(certificate.problem if hasattr(certificate, "problem") else certificate.equation)


def claim_of(certificate: Record) -> str:
    size = len(certificate.solutions)
    numbers = (
        "S-integers" if certificate.primes else "rationals" if getattr(certificate, "rationals", False) else "integers"
    )
    adjectives = "positive " * certificate.positive + "coprime " * getattr(certificate, "coprime", False)
    claim = f"the list of {size} solution{'s' * (size != 1)} in {adjectives}{numbers}"
    claim += f" of {subject_of(certificate)}"
    is_infinite = getattr(certificate, "family", None) is not None
    claim += " is the first by height of infinitely many, which the family gives" if is_infinite else " is complete"
    if rules := getattr(certificate, "scalings", ()):
        claim += f" up to the scaling {' and '.join(rule.rule for rule in rules)}"
    if certificate.primes:
        claim += f", for S = {{{', '.join(map(str, certificate.primes))}}}"
    return claim + (f", assuming {' and '.join(certificate.assumes)}" if certificate.assumes else "")


def check_header(certificate: Record) -> None:
    primes = list(certificate.primes)
    is_proper = primes == sorted(set(primes)) and all(fmpz(prime).is_prime() for prime in primes)
    require(is_proper, "primes", "these are not primes in rising order")
    status = "conditional" if certificate.assumes else "complete"
    require(certificate.status == status, "status", f"with these hypotheses it must be {status}")


def check_statement(certificate: Record) -> Statement:
    try:
        statement = read_statement(certificate.statement)
    except Unreadable as why:
        raise Rejected("statement", f"it is not in the canonical form: {why}") from why
    require(statement.names == certificate.variables, "variables", f"the statement has {', '.join(statement.names)}")
    require(set(statement.primes) <= set(certificate.primes), "primes", "a prime of the statement is missing")
    return statement


def claimed_equation(certificate: Record) -> tuple[list[str], fmpq_mpoly]:
    try:
        if certificate.statement is None:
            return read_equation(certificate.equation)
        statement = check_statement(certificate)
        return list(statement.names), statement.polynomial()
    except Unreadable as why:
        what = "the equation as it was typed" if certificate.statement is None else "the statement as a polynomial"
        raise Undecided(f"this checker cannot read {what}: {why}") from why


def check_equation(certificate: Record, programs: Programs, outcome: Outcome) -> None:
    outcome.assumes = list(certificate.assumes)
    check_header(certificate)
    names, polynomial = claimed_equation(certificate)
    require(tuple(names) == certificate.variables, "variables", f"the equation has {' and '.join(names)}")
    last = equation_of(names, polynomial, "equation")

    def is_solution(point: Pair) -> bool:
        is_allowed = all(is_s_integer(value, certificate.primes) for value in point)
        return is_allowed and polynomial(*point) == 0 and (min(point) > fmpq(0) or not certificate.positive)

    compare_lists(certificate.solutions, set(filter(is_solution, certificate.solutions)))
    steps = []
    for stated in certificate.model.steps:
        steps.append(check_step(last, stated))
        last = steps[-1].new
    outcome.checked.append("that each listed pair solves the equation, as this checker reads it")
    if steps:
        outcome.checked.append(f"the changes of unknowns ({len(steps)})")
    checked = list(outcome.checked)

    def solve() -> set[Pair]:
        outcome.checked, outcome.not_checked = list(checked), []
        return solve_model(last, certificate, programs, outcome)

    try:
        points = with_rising_precision(256 + 4 * max(abs(a).bit_length() for a in certificate.curve or [0]), solve)
    except NoAnswer as why:
        outcome.not_checked.append(f"the Thue equations, and so the completeness of the list: {why}")
        return
    for step in reversed(steps):
        points = step.pull_back(point for point in points if all(is_s_integer(v, certificate.primes) for v in point))
    compare_lists(certificate.solutions, set(filter(is_solution, points)))
    outcome.checked.append("that the list is exactly what these steps give")


def check_cases(certificate: Record, programs: Programs, outcome: Outcome) -> Cases:
    needed = {hypothesis for case in certificate.cases if not is_form_case(case) for hypothesis in case.assumes}
    require(needed == set(certificate.assumes), "assumes", "these are not the hypotheses of the cases")
    cases = Cases()
    for case in certificate.cases:
        inner, subject = Outcome(), subject_of(case)
        try:
            if is_form_case(case):
                cases.add_form(check_form_case(case, cases.solved, inner))
            else:
                check_equation(case, programs, inner)
                require(not case.positive, "cases", "it lists only the positive solutions")
                cases.add_curve(claimed_equation(case)[1], case.primes, case.solutions)
        except Rejected as rejection:
            raise Rejected(rejection.part, f"in the case {subject}, {rejection.reason}") from rejection
        outcome.checked += [f"for {subject}, {line}" for line in inner.checked]
        outcome.not_checked += [f"for {subject}, {line}" for line in inner.not_checked]
    return cases


def check_problem(certificate: Record, programs: Programs, outcome: Outcome) -> None:
    """A problem was reduced to equations in two unknowns."""
    check_header(certificate)
    statement = None if certificate.statement is None else check_statement(certificate)
    cases = check_cases(certificate, programs, outcome)
    if statement is None:
        outcome.not_checked.append("the reduction of the problem to its cases, and its list: it has no statement")
        return
    require(all(clause.kind != "rational" for clause in statement.clauses), "statement", "it has rational unknowns")
    question = Question(statement, certificate)
    check_steps(certificate)
    check_listed(question, certificate, outcome)
    check_rules(question, certificate)
    cases.add_maps(certificate.reduction, question.names)
    check_complete(question, certificate, cases, outcome)


def check_certificate(certificate: Record, programs: Programs, outcome: Outcome) -> None:
    outcome.claim, outcome.assumes = claim_of(certificate), list(certificate.assumes)
    if hasattr(certificate, "torsors"):
        statement = check_statement(certificate)
        is_said = any(clause.kind == "rational" for clause in statement.clauses)
        require(certificate.rationals or not is_said, "statement", "it has rational unknowns, and the answer has not")
        check_answer(Question(statement, certificate), certificate, programs, outcome)
    else:
        (check_problem if hasattr(certificate, "problem") else check_equation)(certificate, programs, outcome)


def concluded(steps: Callable[[Outcome], None]) -> Outcome:
    outcome = Outcome()
    try:
        steps(outcome)
        outcome.verdict = "incomplete" if outcome.not_checked else "verified"
    except Malformed as error:
        outcome.verdict, outcome.reason = "error", str(error)
    except Rejected as rejection:
        outcome.verdict, outcome.part, outcome.reason = "rejected", rejection.part, rejection.reason
    except Undecided as limit:
        outcome.verdict, outcome.reason = "undecided", str(limit)
    except Unreadable as why:
        outcome.verdict, outcome.reason = "undecided", f"this checker cannot evaluate the statement: {why}"
    except RecursionError:
        outcome.verdict, outcome.reason = "undecided", "a formula or a recursion is too deep for this checker"
    return outcome
