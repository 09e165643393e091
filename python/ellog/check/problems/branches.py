"""From a question to systems, one for each choice of signs. Each solution gives a solution of one of them.

A power, a term of a recurrence and the k in "is a square" become unknowns. A clause that cannot be put so is left out,
which loses no solution.
"""

import operator
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import product
from math import gcd, isqrt, prod

from flint import fmpq, fmpq_mpoly, fmpz

from .. import language
from ..formula import Formula, polynomial_of
from ..language import Unreadable, whole_number
from ..plane import is_integral, prime_factors, valuation
from ..recurrence import Recurrence
from ..statement import Clause
from .kinds import COUNTED, POWERS, SEQUENCES, base_of, smooth_primes
from .question import COMPARISONS, Question
from .system import RING, UNKNOWNS, Power, SequenceTerm, System, constant_of, unknowns_of

ONE = RING.constant(1)
MOST_SIGNS = 10


@dataclass(frozen=True)
class Quotient:
    """Wherever its formula has a value, the bottom is not 0."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly = field(default_factory=lambda: ONE)

    def __add__(self, other: "Quotient") -> "Quotient":
        return cancelled(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other: "Quotient") -> "Quotient":
        return cancelled(language.product(self.top, other.top), language.product(self.bottom, other.bottom))

    def __pow__(self, exponent: int) -> "Quotient":
        top, bottom = (language.power(part, abs(exponent) * ONE) for part in (self.top, self.bottom))
        return cancelled(top, bottom) if exponent >= 0 else cancelled(bottom, top)

    def polynomial(self) -> fmpq_mpoly:
        return language.quotient(self.top, self.bottom)


def cancelled(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Quotient:
    if bottom.is_zero():
        raise Unreadable("it divides by zero")
    common = top.gcd(bottom)
    return Quotient(top / common, bottom / common)


def is_parity_of_unknown(clause: Clause) -> bool:
    return clause.kind in ("even", "odd") and clause.parts[0].kind == "name"


class Branch:
    """The system for one choice of signs. A sign that is not given is +1, and is noted in `signs`."""

    def __init__(self, question: Question, signs: Mapping[object, int]) -> None:
        self.question, self.signs, self.system = question, dict(signs), System()
        self.names: list[str] = []
        # Whether the system says just what the question does.
        self.is_exact = True
        # Each square root as an unknown, with its equation. It need not be rational, so it is eliminated at once.
        self.roots: dict[int, fmpq_mpoly] = {}
        self.known: dict[Formula, Quotient] = {}
        self.values: dict[str, fmpq_mpoly] = {}
        for name in question.names:
            unknown = self.new(name, () if name in question.natural else question.primes)
            self.values[name] = unknown
            if name in question.natural:
                self.demand(unknown, ">=")
            if name in question.fixed:
                self.values[name] = ONE * question.fixed[name]
                self.equate(unknown - question.fixed[name])
        for clause in question.clauses:
            self.add(clause)

    def new(self, name: str, primes: tuple[int, ...] = ()) -> fmpq_mpoly:
        self.system, unknown = self.system.with_unknown(primes)
        self.names.append(name + "'" * sum(other.rstrip("'") == name for other in self.names))
        return UNKNOWNS[unknown]

    def sign(self, key: object) -> int:
        return self.signs.setdefault(key, 1)

    def equate(self, polynomial: fmpq_mpoly) -> None:
        for root, equation in reversed(self.roots.items()):
            if root in unknowns_of(polynomial):
                polynomial = polynomial.resultant(equation, root)
        self.system = self.system.with_equations([*self.system.equations, polynomial])

    def demand(self, polynomial: fmpq_mpoly, relation: str) -> None:
        if self.roots.keys().isdisjoint(unknowns_of(polynomial)):
            self.system = self.system.with_condition(polynomial, relation)

    def new_power(self, name: str, power: Power) -> fmpq_mpoly:
        unknown = self.new(name, power.bases if power.is_unit else ())
        self.system = replace(self.system, powers={**self.system.powers, self.system.size - 1: power})
        return unknown

    def raised(self, base: int, exponent: int) -> Quotient:
        """For a positive base. One that is itself a power gives way to its root, so that 4ⁿ is (2ⁿ)²."""
        if base == 1:
            return Quotient(ONE)
        orders = {prime: valuation(base, prime) for prime in prime_factors(base)}
        times = gcd(*orders.values())
        power = Power((prod(prime ** (order // times) for prime, order in orders.items()),), exponent)
        known = [UNKNOWNS[i] for i, other in self.system.powers.items() if other == power]
        return (
            Quotient(known[0] if known else self.new_power(f"({power.bases[0]}^{self.names[exponent]})", power))
            ** times
        )

    def power(self, base: Quotient, exponent: fmpq_mpoly) -> Quotient:
        if (start := whole_number(ONE * constant_of(exponent), language.LARGEST_BITS)) < 0:
            self.demand(base.top, "!=")
        result = base**start
        for unknown in unknowns_of(exponent):
            number, times = constant_of(base.polynomial()), whole_number(exponent.derivative(unknown), 64)
            if number == 0 or unknowns_of(base.top) or self.names[unknown] not in self.question.natural:
                raise Unreadable("an unknown exponent needs a number other than 0 as its base")
            self.is_exact &= number > 0
            sign = Quotient(ONE * (1 if number > 0 else self.sign(("parity", unknown))))
            size = self.raised(abs(int(number.p)), unknown) * self.raised(int(number.q), unknown) ** -1
            result *= (sign * size) ** times
        return result

    def term(self, name: str, recurrence: Recurrence, index: fmpq_mpoly) -> fmpq_mpoly:
        """With its companion, as in `Recurrence.norm`."""
        if not recurrence.grows() or not is_integral(index) or (recurrence.start < 0 and abs(recurrence.q) > 1):
            raise Unreadable(f"{name} is not a recurrence that this checker solves")
        self.is_exact = False
        if index not in UNKNOWNS:
            self.equate((unknown := self.new("j")) - index)
            index = unknown
        term, companion, [place] = self.new(name), self.new("w"), unknowns_of(index)
        link = SequenceTerm(unknowns_of(term)[0], recurrence, place)
        self.system = replace(self.system, terms=(*self.system.terms, link))
        norm = recurrence.norm * fmpq(abs(recurrence.q)) ** -recurrence.start
        norm *= self.sign(link) if recurrence.q > 0 else 1
        self.equate(companion**2 - recurrence.discriminant * term**2 - norm * self.raised(abs(recurrence.q), place).top)
        if fmpz(recurrence.discriminant).is_square():
            self.equate((Quotient(-term) + self.closed_form(recurrence, place)).top)
        return term

    def closed_form(self, recurrence: Recurrence, index: int) -> Quotient:
        """With integer roots α and β, (α − β)uₖ = (u₁ − βu₀)·αᵏ − (u₁ − αu₀)·βᵏ, where k counts from the first term."""
        gap, result = isqrt(recurrence.discriminant), Quotient(0 * ONE)
        for sign in (1, -1):
            root, other = (recurrence.p + sign * gap) // 2, (recurrence.p - sign * gap) // 2
            weight = fmpq(recurrence.second - other * recurrence.first, sign * gap) * fmpq(root) ** -recurrence.start
            weight *= self.sign(("parity", index)) if root < 0 else 1
            result += Quotient(weight * ONE) * self.raised(abs(root), index)
        return result

    def quotient(self, formula: Formula) -> Quotient:
        if formula not in self.known:
            self.known[formula] = self.translated(formula)
        return self.known[formula]

    def translated(self, formula: Formula) -> Quotient:
        kind, label = formula.kind, formula.label
        if kind in ("number", "name", "sum", "!"):
            return Quotient(polynomial_of(formula, ONE, self.values))
        if kind in ("sqrt", "term") and not formula.names():
            with suppress(Unreadable):
                return Quotient(polynomial_of(formula, ONE, {}))
        parts = [self.quotient(part) for part in formula.parts]
        first, last = parts[0], parts[-1]
        match kind:
            case "+" | "*":
                return reduce(operator.add if kind == "+" else operator.mul, parts)
            case "/":
                self.demand(last.top, "!=")
                return first * last**-1
            case "^":
                return self.power(first, last.polynomial())
            case "sign":
                sign = (1 if label in "+±" else -1) * (self.sign("±") if label in "±∓" else 1)
                return first * Quotient(sign * ONE)
            case "abs":
                self.demand(self.sign(formula) * first.top * first.bottom, ">=")
                return first * Quotient(self.sign(formula) * ONE)
            case "binomial":
                return Quotient(language.binomial(first.polynomial(), last.polynomial()))
            case "term":
                return Quotient(self.term(label, self.question.sequences[label], first.polynomial()))
        self.is_exact = False
        root = self.new("sqrt")
        self.roots[self.system.size - 1] = root**2 * first.bottom - first.top
        return Quotient(root)

    def general_member(self, clause: Clause) -> fmpq_mpoly | None:
        """Of the kind of number that the clause names, in new unknowns."""
        kind = clause.kind
        if kind in POWERS:
            return self.new("k", self.question.primes) ** POWERS[kind]
        if kind in ("an integer", "even", "odd"):
            return self.new("k") if kind == "an integer" else 2 * self.new("k") + int(kind == "odd")
        if kind in COUNTED or kind in SEQUENCES or base_of(kind):
            self.demand(index := self.new("k"), ">=")
            if kind in COUNTED:
                return sum((c * index**i for i, c in enumerate(COUNTED[kind].coeffs())), 0 * ONE)
            base = base_of(kind)
            return self.raised(base, *unknowns_of(index)).top if base else self.term("u", SEQUENCES[kind], index)
        primes = self.question.primes if kind == "an S-unit" else smooth_primes(kind)
        if primes is None:
            return None
        size = self.new_power("W", Power(tuple(primes), is_unit=kind == "an S-unit")) if primes else ONE
        return self.sign(clause) * size

    def note_coprime(self, clause: Clause) -> None:
        """Of a gcd of unknowns; or of one unknown that is odd, prime to a number, or in such a residue class."""
        if clause.relation == "gcd" and all(part.kind == "name" for part in clause.parts):
            unknowns = frozenset(self.question.names.index(part.label) for part in clause.parts)
            self.system = replace(self.system, coprime=(*self.system.coprime, unknowns))
        elif clause.kind == "odd" or (clause.relation in ("gcd", "≡") and len(clause.parts) == 2):
            with suppress(Unreadable):
                first, *rest = (polynomial_of(part, ONE, self.values) for part in clause.parts)
                number, residue = whole_number(rest[0], 2**64) if rest else 2, constant_of(first)
                is_prime_to = (
                    residue.q == 1 and gcd(int(residue.p), number) == 1 if clause.relation == "≡" else residue == 0
                )
                if first - residue in UNKNOWNS and is_prime_to:
                    self.system = replace(
                        self.system, prime_to=(*self.system.prime_to, (unknowns_of(first)[0], number))
                    )

    def add(self, clause: Clause) -> None:
        relation = clause.relation
        self.is_exact &= relation in COMPARISONS or clause.kind == "rational"
        self.note_coprime(clause)
        if relation in ("gcd", "≡") or is_parity_of_unknown(clause):
            return
        value = self.quotient(clause.parts[0])
        if relation == "=":
            self.equate(value.top)
        elif relation == "!=":
            self.demand(value.top, relation)
        elif relation != "is":
            self.demand(value.top * value.bottom * (-1 if "<" in relation else 1), relation.replace("<", ">"))
        elif (member := self.general_member(clause)) is not None:
            self.equate(value.top - member * value.bottom)

    def __str__(self) -> str:
        text = ", ".join(f"{each} = 0" for each in self.system.equations) or "the conditions"
        return re.sub("t([0-9]+)", lambda match: self.names[int(match[1])], text)


def branches_of(question: Question) -> Iterator[Branch]:
    keys = list(Branch(question, {}).signs)
    if len(keys) > MOST_SIGNS:
        raise Unreadable("it has too many choices of a sign")
    for signs in product((1, -1), repeat=len(keys)):
        branch = Branch(question, dict(zip(keys, signs, strict=True)))
        assert len(branch.signs) == len(keys)
        yield branch
