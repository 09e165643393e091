"""A case that is a Thue–Mahler equation. It is solved again, and the two lists are compared.

case  = form " = ±" value ", gcd(U, V) = 1" {", gcd(" form ", " prime ") = 1"}
value = number | [number "*"] prime "^e_1" {"*" prime "^e_" place}
"""

import re
from dataclasses import dataclass
from math import gcd

from flint import fmpq, fmpq_mpoly, fmpz

from .certificate import Record
from .factor_witnesses import Witnesses
from .formula import polynomial_of
from .language import Unreadable
from .lists import compare_lists
from .outcome import Outcome, Rejected
from .plane import U, V
from .statement import read_statement
from .thue_mahler import Exclusion, Solved, Solver

NUMBER = "[1-9][0-9]*"
FORM = "[-+*^ 0-9UV]+"
POWER = rf"({NUMBER})\^e_({NUMBER})"
EXCLUSION = re.compile(rf", gcd\(({FORM}), ({NUMBER})\) = 1")
CASE = re.compile(rf"({FORM}) = ±([0-9*^e_]+), gcd\(U, V\) = 1((?:{EXCLUSION.pattern})*)")


def read_form(text: str) -> fmpq_mpoly:
    statement = read_statement(f"{text} = 0")
    if not set(statement.names) <= {"U", "V"}:
        raise Unreadable("a form has unknowns other than U and V")
    form = polynomial_of(statement.clauses[0].parts[0], U**0, {"U": U, "V": V})
    if len({sum(powers) for powers in form.monoms()}) != 1 or any(value.q != 1 for value in form.coeffs()):
        raise Unreadable(f"{text} is not a form with integer coefficients")
    return form


def read_value(text: str) -> tuple[int, list[int]]:
    """The multiplier and the primes."""
    factors, primes = text.split("*"), []
    multiplier = int(fmpz(factors.pop(0) if re.fullmatch(NUMBER, factors[0]) else 1))
    for place, factor in enumerate(factors, 1):
        power = re.fullmatch(POWER, factor)
        if not power or power[2] != str(place) or fmpz(power[1]) >= 2**64 or not fmpz(power[1]).is_prime():
            raise Unreadable(f"{factor!r} is not a prime to the power e_{place}")
        primes.append(int(power[1]))
    if len(set(primes)) < len(primes):
        raise Unreadable("a prime is repeated")
    return multiplier, primes


def is_product_of(value: fmpq, primes: list[int]) -> bool:
    """Whether it is ±1 times powers of the primes with exponents of at least 0."""
    rest = abs(value.p)
    for prime in primes:
        while rest and rest % prime == 0:
            rest //= prime
    return bool(rest == 1 and value.q == 1)


@dataclass(frozen=True)
class FormCase:
    form: fmpq_mpoly
    multiplier: int
    primes: list[int]
    exclusions: list[Exclusion]
    witnesses: Witnesses

    def is_solution(self, pair: tuple[int, int]) -> bool:
        is_allowed = gcd(*pair) == 1 and all(factor(*pair).p.gcd(prime) == 1 for factor, prime in self.exclusions)
        return is_allowed and is_product_of(self.form(*pair) / self.multiplier, self.primes)


def check_form_case(stated: Record, solved: Solved, outcome: Outcome) -> FormCase:
    try:
        if not (parts := CASE.fullmatch(stated.statement)):
            raise Unreadable("it is not a Thue–Mahler equation in coprime U and V")
        form, (multiplier, primes) = read_form(parts[1]), read_value(parts[2])
        exclusions = [(read_form(factor), int(fmpz(prime))) for factor, prime in EXCLUSION.findall(parts[3])]
        if form.total_degree() < 3 or any(power > 1 for _, power in form.factor()[1]):
            raise Unreadable("the form has a degree below 3, or a repeated factor")
    except Unreadable as why:
        raise Rejected("statement", f"it is not in the canonical form: {why}") from why
    case = FormCase(form, multiplier, primes, exclusions, Witnesses().add(stated.thue.fields or (), primes))
    compare_lists(stated.solutions, set(filter(case.is_solution, stated.solutions)))
    outcome.checked.append("that each listed pair solves the equation, as this checker reads it")
    solver = Solver(case.witnesses, primes, solved)
    compare_lists(stated.solutions, set(filter(case.is_solution, solver.solve(form, multiplier, exclusions))))
    solver.finish(stated.thue, outcome)
    return case
