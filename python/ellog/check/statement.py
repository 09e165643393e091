"""Reads the `statement` of a certificate of format 3. It has one canonical form, and nothing else is accepted.

    statement = {sequence ", "} clause {", " clause} [", S = {" prime {", " prime} "}"]
    sequence  = name "(" integer ") = " sum ", " {name "(" integer ") = " sum ", "} name "(" name ") = " sum
    clause    = sum relation sum | sum " is " kind | "gcd(" sum ", " sum {", " sum} ") = 1"
              | sum " ≡ " sum " (mod " sum ")"
    sum       = product {sign product}
    product   = signed {("*" | "/") signed}
    signed    = sign signed | atom ["!"] ["^" signed]
    atom      = number | name | "(" sum ")" | function "(" sum ")"
              | "binomial(" sum ", " sum ")" | "sum(" sum ", " name "=" sum ".." sum ")"

No product is unwritten, so a run of letters, digits and underscores is one name.
A sequence is a function from its rule on.
"""

import re
from dataclasses import dataclass

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from .formula import Formula, difference, polynomial_of
from .language import Unreadable
from .recurrence import NAMED

NAME = r"[^\W\d]\w*(?:(?<=_)\{\w+\})?"
TOKEN = re.compile(rf" is [^,]*| \(mod |[0-9]+|{NAME}|[!<>]=|\.\.|[^ ]", re.DOTALL)
PRIMES = re.compile(r", S = \{([0-9]{1,20}(?:, [0-9]{1,20})*)\}\Z")
KIND = re.compile(
    r" is (an integer|rational|even|odd|prime|a square|a cube|a (fourth|fifth) power|a power of [0-9]+|[0-9]+-smooth"
    r"|an S-unit|an? (triangular|(pent|hex|hept|oct)agonal|tetrahedral"
    r"|square pyramidal|Fibonacci|Lucas|Pell) number)"
)
RELATIONS = ("=", "!=", "<", "<=", ">", ">=")
SIGNS = ("+", "-", "±", "∓")
RESERVED = (*NAMED, "sqrt", "abs", "sum", "binomial", "gcd")


@dataclass(frozen=True)
class Clause:
    """A relation between its one part and 0; "gcd"; "≡", with a difference and a modulus; or "is", with a `kind`."""

    relation: str
    parts: tuple[Formula, ...]
    kind: str = ""


@dataclass(frozen=True)
class Definition:
    """Of a sequence: its first terms by their indices, and its term at the `index`."""

    terms: dict[int, Formula]
    index: str
    rule: Formula


@dataclass(frozen=True)
class Statement:
    """The unknowns are sorted by name."""

    names: tuple[str, ...]
    sequences: dict[str, Definition]
    clauses: list[Clause]
    primes: tuple[int, ...]

    def polynomial(self) -> fmpq_mpoly:
        """Of a statement that is one polynomial equation and no more. The unknowns are in the order of `names`."""
        if [clause.relation for clause in self.clauses] != ["="] or self.sequences:
            raise Unreadable("it is not one equation without conditions")
        ring = fmpq_mpoly_ctx.get(("t", len(self.names)))
        return polynomial_of(
            self.clauses[0].parts[0], ring.constant(1), dict(zip(self.names, ring.gens(), strict=True))
        )


class Parser:
    """Recursive descent, with one method for each rule."""

    def __init__(self, text: str) -> None:
        self.tokens = [*TOKEN.findall(text), ""]
        self.position = 0
        self.sequences: dict[str, Definition] = {}

    def peek(self) -> str:
        return str(self.tokens[self.position])

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        self.position += found
        return found

    def take(self, *expected: str) -> str:
        token = self.peek()
        if not token:
            raise Unreadable("it ends too early")
        if expected and token not in expected:
            raise Unreadable(f"{token!r} is out of place")
        self.position += 1
        return token

    def starts_sequence(self) -> bool:
        name = self.peek()
        is_new = re.fullmatch(NAME, name) and name not in RESERVED and name not in self.sequences
        return bool(is_new) and self.tokens[self.position + 1] == "("

    def sequence(self) -> None:
        """The first terms of a recurrence, and then its rule. The index of the rule is no unknown."""
        name = self.peek()
        terms: dict[int, Formula] = {}
        while True:
            self.take(name), self.take("(")
            index = "-" * self.accept("-") + self.take()
            self.take(")"), self.take("=")
            if not re.fullmatch("-?[0-9]{1,20}", index):
                break
            if int(index) in terms:
                raise Unreadable(f"{name}({index}) is given twice")
            terms[int(index)], _ = self.sum(), self.take(",")
        if not terms or any(term.names() for term in terms.values()) or not re.fullmatch(NAME, index):
            raise Unreadable(f"{name} needs numbers as its first terms, and then a rule")
        # The rule speaks of the sequence itself.
        self.sequences[name] = Definition(terms, index, Formula("+"))
        self.sequences[name] = Definition(terms, index, rule := self.sum())
        if rule.names() - {index}:
            raise Unreadable(f"the rule of {name} has an unknown")

    def clause(self) -> Clause:
        if self.accept("gcd"):
            _, first, _, second = self.take("("), self.sum(), self.take(","), self.sum()
            parts = [first, second]
            while self.accept(","):
                parts.append(self.sum())
            self.take(")"), self.take("="), self.take("1")
            return Clause("gcd", tuple(parts))
        left = self.sum()
        if KIND.fullmatch(self.peek()):
            return Clause("is", (left,), self.take().removeprefix(" is "))
        if self.accept("≡"):
            right, _, modulus = self.sum(), self.take(" (mod "), self.closed()
            return Clause("≡", (difference(left, right), modulus))
        return Clause(self.take(*RELATIONS), (difference(left, self.sum()),))

    def sum(self) -> Formula:
        terms = [self.product()]
        while self.peek() in SIGNS:
            terms.append(self.product())
        return Formula("+", tuple(terms)) if len(terms) > 1 else terms[0]

    def product(self) -> Formula:
        result = self.signed()
        while self.peek() in ("*", "/"):
            result = Formula(self.take(), (result, self.signed()))
        return result

    def signed(self) -> Formula:
        if self.peek() in SIGNS:
            sign = self.take()
            return Formula("sign", (self.signed(),), sign)
        base = self.atom()
        if self.accept("!"):
            base = Formula("!", (base,))
        return Formula("^", (base, self.signed())) if self.accept("^") else base

    def atom(self) -> Formula:
        token = self.take()
        if re.fullmatch("[0-9]+", token):
            return Formula("number", label=token)
        if token == "(":
            return self.closed()
        if not re.fullmatch(NAME, token):
            raise Unreadable(f"{token!r} is out of place")
        if not self.accept("("):
            return Formula("name", label=token)
        if token == "sum":
            return self.summation()
        if token == "binomial":
            top, _, bottom = self.sum(), self.take(","), self.closed()
            return Formula(token, (top, bottom))
        if token in self.sequences or token in NAMED:
            return Formula("term", (self.closed(),), token)
        if token not in ("sqrt", "abs"):
            raise Unreadable(f"{token} is not a function")
        return Formula(token, (self.closed(),))

    def closed(self) -> Formula:
        inner = self.sum()
        self.take(")")
        return inner

    def summation(self) -> Formula:
        body, _, index = self.sum(), self.take(","), self.take()
        if not re.fullmatch(NAME, index):
            raise Unreadable(f"{index!r} is not a name")
        _, first, _, last = self.take("="), self.sum(), self.take(".."), self.closed()
        return Formula("sum", (body, first, last), index)


def read_statement(text: str) -> Statement:
    primes: tuple[int, ...] = ()
    if match := PRIMES.search(text):
        text, primes = text[: match.start()], tuple(map(int, match[1].split(", ")))
    parser = Parser(text)
    while parser.starts_sequence():
        parser.sequence()
        parser.take(",")
    clauses = [parser.clause()]
    while parser.peek():
        parser.take(",")
        clauses.append(parser.clause())
    names = {name for clause in clauses for part in clause.parts for name in part.names()}
    return Statement(tuple(sorted(names)), parser.sequences, clauses, primes)
