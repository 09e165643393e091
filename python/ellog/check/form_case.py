"""A case that is a Thue–Mahler equation. Its pairs are tested, and nothing here shows that there are no others.

case  = form " = ±" value ", gcd(U, V) = 1" {", gcd(" form ", " prime ") = 1"}
value = number | [number "*"] prime "^e_1" {"*" prime "^e_" place}
"""

import re

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from .certificate import Record
from .language import Unreadable
from .outcome import Outcome, Rejected, require
from .statement import read_statement

NUMBER = "[1-9][0-9]*"
FORM = "[-+*^ 0-9UV]+"
POWER = rf"({NUMBER})\^e_({NUMBER})"
EXCLUSION = re.compile(rf", gcd\(({FORM}), ({NUMBER})\) = 1")
CASE = re.compile(rf"({FORM}) = ±([0-9*^e_]+), gcd\(U, V\) = 1((?:{EXCLUSION.pattern})*)")


def read_form(text: str) -> fmpq_mpoly:
    statement = read_statement(f"{text} = 0")
    if not set(statement.names) <= {"U", "V"}:
        raise Unreadable("a form has unknowns other than U and V")
    ring = fmpq_mpoly_ctx.get(("t", 2))
    form = statement.equations[0]({"": ring.constant(1), **dict(zip("UV", ring.gens(), strict=True))})
    if len({sum(powers) for powers in form.monoms()}) != 1 or any(value.q != 1 for value in form.coeffs()):
        raise Unreadable(f"{text} is not a form with integer coefficients")
    return form


def read_value(text: str) -> tuple[fmpz, list[fmpz]]:
    """The multiplier and the primes."""
    factors, primes = text.split("*"), []
    multiplier = fmpz(factors.pop(0) if re.fullmatch(NUMBER, factors[0]) else 1)
    for place, factor in enumerate(factors, 1):
        power = re.fullmatch(POWER, factor)
        if not power or power[2] != str(place) or fmpz(power[1]) >= 2**64 or not fmpz(power[1]).is_prime():
            raise Unreadable(f"{factor!r} is not a prime to the power e_{place}")
        primes.append(fmpz(power[1]))
    return multiplier, primes


def is_product_of(value: fmpq, primes: list[fmpz]) -> bool:
    """Whether it is ±1 times powers of the primes with exponents of at least 0."""
    rest = abs(value.p)
    for prime in primes:
        while rest and rest % prime == 0:
            rest //= prime
    return bool(rest == 1 and value.q == 1)


def check_form_case(case: Record, outcome: Outcome) -> None:
    try:
        if not (parts := CASE.fullmatch(case.statement)):
            raise Unreadable("it is not a Thue–Mahler equation in coprime U and V")
        form, (multiplier, primes) = read_form(parts[1]), read_value(parts[2])
        exclusions = [(read_form(factor), fmpz(prime)) for factor, prime in EXCLUSION.findall(parts[3])]
    except Unreadable as why:
        raise Rejected("statement", f"it is not in the canonical form: {why}") from why
    for u, v in case.solutions:
        is_allowed = fmpz(u).gcd(v) == 1 and all(factor(u, v).p.gcd(prime) == 1 for factor, prime in exclusions)
        is_solution = is_allowed and is_product_of(form(u, v) / multiplier, primes)
        require(is_solution, "solutions", f"({fmpz(u)}, {fmpz(v)}) is not one")
    require(len(set(case.solutions)) == len(case.solutions), "solutions", "one of them is repeated")
    outcome.checked.append("that each listed pair solves the equation, as this checker reads it")
    outcome.not_checked.append("the completeness of the list of this Thue–Mahler equation")
