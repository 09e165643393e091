"""What a problem asks, and the exact test of a point in it. docs/language.md gives the meaning of each clause."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from math import gcd

from flint import fmpq, fmpq_mpoly_ctx, fmpz

from ..certificate import Record
from ..formula import Formula, difference, factorial, polynomial_of
from ..language import Unreadable, whole_number
from ..plane import U, V, is_s_integer
from ..recurrence import NAMED, Recurrence
from ..statement import Clause, Definition, Statement
from .kinds import POWERS, is_integer_of_kind, roots_of
from .surds import Surd, Undefined

Values = Mapping[str, fmpq]
COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
LARGEST_EXPONENT = 10**6
ONE = U**0


def recurrence_of(name: str, definition: Definition) -> Recurrence:
    def with_unknown_terms(formula: Formula) -> Formula:
        if formula.kind != "term" or formula.label != name:
            return Formula(formula.kind, tuple(map(with_unknown_terms, formula.parts)), formula.label)
        lag = whole_number(U - polynomial_of(formula.parts[0], ONE, {definition.index: U}), 2)
        return Formula("name", label=f"lag {lag}")

    rule = with_unknown_terms(definition.rule)
    if rule.names() != {"lag 1", "lag 2"}:
        raise Unreadable(f"{name} is no binary recurrence")
    step = polynomial_of(rule, ONE, {"lag 1": U, "lag 2": V})
    p, q, start = step[1, 0], step[0, 1], min(definition.terms)
    terms = {index: whole_number(polynomial_of(term, ONE, {}), 10**4000) for index, term in definition.terms.items()}
    if step != p * U + q * V or p.q != 1 or q.q != 1 or start + 1 not in terms:
        raise Unreadable(f"{name} is no binary recurrence of integers")
    recurrence = Recurrence(int(p.p), int(q.p), terms[start], terms[start + 1], start)
    if any(recurrence.term(index) != term for index, term in terms.items()):
        raise Unreadable(f"the terms of {name} do not follow its rule")
    return recurrence


def fixed_values(clauses: Sequence[Clause]) -> dict[str, fmpq]:
    """The unknowns to which a linear equation in that one alone gives a value."""
    fixed = {}
    for clause in clauses:
        if clause.relation == "=" and len(names := clause.parts[0].names()) == 1:
            try:
                line = polynomial_of(clause.parts[0], ONE, dict.fromkeys(names, U))
            except Unreadable:
                continue
            if line.total_degree() == 1:
                fixed[min(names)] = -line[0, 0] / line[1, 0]
    return fixed


def whole(value: Surd) -> int:
    number = value.rational()
    if number is None or number.q != 1 or abs(number) > LARGEST_EXPONENT:
        raise Unreadable("an exponent, an index or a limit is no integer, or is too large")
    return int(number.p)


class Question:
    """A statement with the options of its certificate. `--positive` and `--coprime` become clauses."""

    def __init__(self, statement: Statement, certificate: Record) -> None:
        self.names, self.primes = statement.names, certificate.primes
        self.is_rational = getattr(certificate, "rationals", False)
        self.sequences = NAMED | {name: recurrence_of(name, each) for name, each in statement.sequences.items()}
        self.clauses = list(statement.clauses)
        self.fixed = fixed_values(self.clauses)
        self.exponents = {name for clause in self.clauses for part in clause.parts for name in part.exponents()}
        # The unknowns that range over 0, 1, 2, …
        self.natural = self.exponents - self.fixed.keys()
        unknowns = [Formula("name", label=name) for name in self.names]
        if certificate.positive:
            self.clauses += [Clause(">", (difference(unknown, Formula("number", label="0")),)) for unknown in unknowns]
        if certificate.coprime:
            others = tuple(unknown for unknown in unknowns if unknown.label not in self.exponents)
            if len(others) != 2:
                raise Unreadable("`coprime` needs two unknowns that are not exponents")
            self.clauses.append(Clause("gcd", others))
        formulas = [formula for clause in self.clauses for part in clause.parts for formula in part.walk()]
        self.signs = (1, -1) if any(formula.kind == "sign" and formula.label in "±∓" for formula in formulas) else (1,)

    def is_in_domain(self, number: fmpq) -> bool:
        return self.is_rational or is_s_integer(number, self.primes)

    def value(self, formula: Formula, values: Values, sign: int) -> Surd:
        """`sign` is that of each ±."""
        kind, label = formula.kind, formula.label
        if kind in ("number", "name"):
            return Surd.of(values[label] if kind == "name" else fmpq(fmpz(label)))
        if kind == "sum":
            return self.sum(formula, values, sign)
        parts = [self.value(part, values, sign) for part in formula.parts]
        first, last = parts[0], parts[-1]
        match kind:
            case "+" | "*":
                return reduce(operator.add if kind == "+" else operator.mul, parts)
            case "/":
                return first * last.inverse()
            case "^":
                return first ** whole(last)
            case "sign":
                return first * Surd.of({"+": 1, "-": -1, "±": sign, "∓": -sign}[label])
            case "abs":
                return first * Surd.of(first.sign())
            case "!":
                return Surd.of(int(factorial(whole(first))))
            case "binomial":
                factors = ((first + Surd.of(-i)) * Surd.of(fmpq(1, i + 1)) for i in range(whole(last)))
                return reduce(operator.mul, factors, Surd.of(int(whole(last) >= 0)))
            case "term":
                if not self.sequences[label].has(whole(first)):
                    raise Undefined
                return Surd.of(self.sequences[label].term(whole(first)))
        if (radicand := first.rational()) is None:
            raise Unreadable("a square root holds another")
        return Surd.root(radicand)

    def sum(self, formula: Formula, values: Values, sign: int) -> Surd:
        """Term by term between two numbers, and otherwise the polynomial that agrees with it."""
        body, *limits = formula.parts
        if not any(limit.names() & set(self.names) for limit in limits):
            low, high = (whole(self.value(limit, values, sign)) for limit in limits)
            if low <= high + 1:
                terms = (self.value(body, {**values, formula.label: fmpq(i)}, sign) for i in range(low, high + 1))
                return reduce(operator.add, terms, Surd.of(0))
        ring = fmpq_mpoly_ctx.get(("t", len(values)))
        unknowns = {
            name: ring.constant(value) if name in self.fixed else unknown
            for (name, value), unknown in zip(values.items(), ring.gens(), strict=True)
        }
        return Surd.of(polynomial_of(formula, ring.constant(1), unknowns)(*values.values()))

    def is_of_kind(self, number: fmpq, kind: str) -> bool:
        if kind in POWERS:
            return any(map(self.is_in_domain, roots_of(number, POWERS[kind])))
        if kind == "an S-unit":
            return number != 0 and is_s_integer(number, self.primes) and is_s_integer(1 / number, self.primes)
        return kind == "rational" or (number.q == 1 and is_integer_of_kind(number.p, kind))

    def holds(self, clause: Clause, values: Values, sign: int) -> bool:
        try:
            parts = [self.value(part, values, sign) for part in clause.parts]
        except Undefined:
            return False
        if clause.relation in COMPARISONS:
            return COMPARISONS[clause.relation](parts[0].sign(), 0)
        numbers = [number for part in parts if (number := part.rational()) is not None]
        if len(numbers) < len(parts):
            return False
        if clause.relation == "is":
            return self.is_of_kind(numbers[0], clause.kind)
        integers = [int(number.p) for number in numbers]
        is_met = gcd(*integers) == (1 if clause.relation == "gcd" else abs(integers[1]))
        return is_met and all(number.q == 1 for number in numbers)

    def is_solution(self, point: Sequence[fmpq]) -> bool:
        if len(point) != len(self.names) or not all(map(self.is_in_domain, point)):
            return False
        values = dict(zip(self.names, point, strict=True))
        if any(values[name].q != 1 or values[name] < 0 for name in self.natural):
            return False
        return any(all(self.holds(clause, values, sign) for clause in self.clauses) for sign in self.signs)
