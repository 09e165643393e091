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
from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from .language import Term, Unreadable, binomial, combine, constant, power, product, quotient, summation, whole_number

NAME = r"[^\W\d]\w*(?:(?<=_)\{\w+\})?"
TOKEN = re.compile(rf" is [^,]*| \(mod |[0-9]+|{NAME}|[!<>]=|\.\.|[^ ]", re.DOTALL)
PRIMES = re.compile(r", S = \{([0-9]{1,20}(?:, [0-9]{1,20})*)\}\Z")
KIND = re.compile(
    r" is (an integer|even|odd|prime|a square|a cube|a (fourth|fifth) power|a power of [0-9]+|[0-9]+-smooth|an S-unit"
    r"|an? (triangular|(pent|hex|hept|oct)agonal|tetrahedral|square pyramidal|Fibonacci|Lucas|Pell) number)"
)
RELATIONS = ("=", "!=", "<", "<=", ">", ">=")
SIGNS = ("+", "-", "±", "∓")


def factorial(number: int) -> fmpz:
    return fmpz.fac_ui(fmpz(natural(number)))


def fibonacci(index: int) -> fmpz:
    return fmpz.fib_ui(fmpz(natural(index)))


def lucas(index: int) -> fmpz:
    return 2 * fibonacci(index + 1) - fibonacci(index)


def pell(index: int) -> fmpz:
    value, following = fmpz(0), fmpz(1)
    for _ in range(natural(index)):
        value, following = following, 2 * following + value
    return value


def square_root(number: int) -> fmpz:
    root = fmpz(natural(number)).isqrt()
    if root * root != number:
        raise Unreadable(f"{number} is not a square")
    return root


def natural(number: int) -> int:
    if number < 0:
        raise Unreadable(f"{number} is negative")
    return number


# In a polynomial these have a number for their argument.
FUNCTIONS: dict[str, Callable[[int], fmpz | int]] = {
    "sqrt": square_root,
    "abs": abs,
    "fibonacci": fibonacci,
    "lucas": lucas,
    "pell": pell,
}
RESERVED = (*FUNCTIONS, "sum", "binomial", "gcd")


def applied(function: Callable[[int], fmpz | int], argument: Term) -> Term:
    return lambda values: values[""] * function(whole_number(argument(values), 10_000))


def either_sign(values: dict[str, fmpq_mpoly]) -> fmpq_mpoly:
    raise Unreadable("it has a choice of sign")


def of_sequence(values: dict[str, fmpq_mpoly]) -> fmpq_mpoly:
    raise Unreadable("it has a term of a sequence")


@dataclass(frozen=True)
class Statement:
    """The unknowns sorted by name, the left side minus the right of each equation, and the number of other clauses."""

    names: tuple[str, ...]
    equations: list[Term]
    conditions: int
    primes: tuple[int, ...]

    def polynomial(self) -> fmpq_mpoly:
        """Of a statement that is one polynomial equation and no more. The unknowns are in the order of `names`."""
        if len(self.equations) != 1 or self.conditions:
            raise Unreadable("it is not one equation without conditions")
        ring = fmpq_mpoly_ctx.get(("t", len(self.names)))
        return self.equations[0]({"": ring.constant(1), **dict(zip(self.names, ring.gens(), strict=True))})


class Parser:
    """Recursive descent, with one method for each rule."""

    def __init__(self, text: str) -> None:
        self.tokens = [*TOKEN.findall(text), ""]
        self.position = 0
        # The unknowns that have occurred so far, without the indices of sums.
        self.names: list[str] = []
        self.sequences: set[str] = set()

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
        name, first_terms = self.peek(), set()
        while True:
            self.take(name), self.take("(")
            index = "-" * self.accept("-") + self.take()
            self.take(")"), self.take("=")
            if not re.fullmatch("-?[0-9]+", index):
                break
            if index in first_terms:
                raise Unreadable(f"{name}({index}) is given twice")
            first_terms.add(index)
            self.sum(), self.take(",")
        if self.names or not first_terms or not re.fullmatch(NAME, index):
            raise Unreadable(f"{name} needs numbers as its first terms, and then a rule")
        self.sequences.add(name)
        self.sum()
        if set(self.names) - {index}:
            raise Unreadable(f"the rule of {name} has an unknown")
        self.names.clear()

    def clause(self) -> Term | None:
        """The left side minus the right of an equation, or None for a condition."""
        if self.accept("gcd"):
            self.take("("), self.sum(), self.take(","), self.sum()
            while self.accept(","):
                self.sum()
            self.take(")"), self.take("="), self.take("1")
            return None
        left = self.sum()
        if KIND.fullmatch(self.peek()):
            self.take()
            return None
        if self.accept("≡"):
            self.sum(), self.take(" (mod "), self.closed()
            return None
        relation, right = self.take(*RELATIONS), self.sum()
        return combine(fmpq_mpoly.__sub__, left, right) if relation == "=" else None

    def sum(self) -> Term:
        terms = [self.product()]
        while self.peek() in SIGNS:
            terms.append(self.product())
        return lambda values: sum((term(values) for term in terms), 0 * values[""])

    def product(self) -> Term:
        result = self.signed()
        while self.peek() in ("*", "/"):
            result = combine(product if self.take() == "*" else quotient, result, self.signed())
        return result

    def signed(self) -> Term:
        if self.peek() in SIGNS:
            sign = {"+": constant(1), "-": constant(-1)}.get(self.take(), either_sign)
            return combine(product, sign, self.signed())
        base = self.atom()
        if self.accept("!"):
            base = applied(factorial, base)
        return combine(power, base, self.signed()) if self.accept("^") else base

    def atom(self) -> Term:
        token = self.take()
        if re.fullmatch("[0-9]+", token):
            return constant(int(fmpz(token)))
        if token == "(":
            return self.closed()
        if not re.fullmatch(NAME, token):
            raise Unreadable(f"{token!r} is out of place")
        if not self.accept("("):
            self.names.append(token)
            return lambda values: values[token]
        if token == "sum":
            return self.summation()
        if token == "binomial":
            top, _, bottom = self.sum(), self.take(","), self.closed()
            return combine(binomial, top, bottom)
        if token in self.sequences:
            self.closed()
            return of_sequence
        if token not in FUNCTIONS:
            raise Unreadable(f"{token} is not a function")
        return applied(FUNCTIONS[token], self.closed())

    def closed(self) -> Term:
        inner = self.sum()
        self.take(")")
        return inner

    def summation(self) -> Term:
        start = len(self.names)
        body, _, index = self.sum(), self.take(","), self.take()
        if not re.fullmatch(NAME, index):
            raise Unreadable(f"{index!r} is not a name")
        self.names[start:] = [name for name in self.names[start:] if name != index]
        _, first, _, last = self.take("="), self.sum(), self.take(".."), self.closed()
        return summation(body, index, first, last)


def read_statement(text: str) -> Statement:
    primes: tuple[int, ...] = ()
    if match := PRIMES.search(text):
        text, primes = text[: match.start()], tuple(map(int, match[1].split(", ")))
    parser = Parser(text)
    clauses: list[Term | None] = []
    while parser.starts_sequence():
        parser.sequence()
        parser.take(",")
        clauses.append(None)
    clauses.append(parser.clause())
    while parser.peek():
        parser.take(",")
        clauses.append(parser.clause())
    equations = [clause for clause in clauses if clause is not None]
    return Statement(tuple(sorted(set(parser.names))), equations, len(clauses) - len(equations), primes)
