"""Reads a polynomial equation in the language of docs/language.md."""

import re
from collections.abc import Callable, Sequence
from math import comb, factorial

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from .outcome import Rejected
from .spelling import BINOMIALS, is_word, tokens_of, unwrapped

CLOSING = {"(": ")", "[": "]", "{": "}"}
LARGEST_DEGREE = 64
LARGEST_BITS = 200_000

# A parsed expression. It is evaluated later, since a sum gives its index many values. The argument holds the value
# of each name, and 1 under the empty name.
Term = Callable[[dict[str, fmpq_mpoly]], fmpq_mpoly]


class Unreadable(Exception):
    """The text is outside the language that this parser knows."""


def whole_number(value: fmpq_mpoly, largest: int) -> int:
    number = value(*[0] * value.context().nvars())
    if not value.is_constant() or number.q != 1 or abs(number) > largest:
        raise Unreadable(f"an integer of size at most {largest} is needed")
    return int(number.p)


def bounded(degree: int, bits: int) -> None:
    if degree > LARGEST_DEGREE or bits > LARGEST_BITS:
        raise Unreadable("it is too large")


def bits_of(value: fmpq_mpoly) -> int:
    return max((coefficient.height_bits() for coefficient in value.coeffs()), default=0)


def product(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    bounded(left.total_degree() + right.total_degree(), bits_of(left) + bits_of(right))
    return left * right


def quotient(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    if right.is_zero() or not right.is_constant():
        raise Unreadable("a divisor must be a number other than 0")
    return left / right.coefficient(0)


def power(base: fmpq_mpoly, exponent: fmpq_mpoly) -> fmpq_mpoly:
    times = whole_number(exponent, LARGEST_BITS)
    bounded(base.total_degree() * abs(times), bits_of(base) * abs(times))
    return base**times if times >= 0 else quotient(base**0, base**-times)


def binomial(top: fmpq_mpoly, bottom: fmpq_mpoly) -> fmpq_mpoly:
    size = whole_number(bottom, 10_000)
    result = top**0 if size >= 0 else 0 * top
    for step in range(size):
        result = product(result, (top - step) / (step + 1))
    return result


def summation(body: Term, index: str, first: Term, last: Term) -> Term:
    """With unknown limits: p(i) = Σ Δᵏp(0)·C(i, k), and C(i, k) sums to C(last + 1, k + 1) − C(first, k + 1)."""

    def evaluate(values: dict[str, fmpq_mpoly]) -> fmpq_mpoly:
        one, low, high = values[""], first(values), last(values)
        if low.is_constant() and high.is_constant() and (high - low + 1)(*[0] * one.context().nvars()) >= 0:
            indices = range(whole_number(low, 10**6), whole_number(high, 10**6) + 1)
            return sum((body(values | {index: i * one}) for i in indices), 0 * one)
        # The index as one more unknown: this shows that the body is a polynomial in it, and of what degree.
        wider = fmpq_mpoly_ctx.get(("t", one.context().nvars() + 1))
        *others, unknown = wider.gens()
        widened = {name: value.compose(*others, ctx=wider) for name, value in values.items()}
        degree = body(widened | {index: unknown}).degrees()[-1]
        total = 0 * one
        for k in range(degree + 1):
            difference = sum((-1) ** (k - i) * comb(k, i) * body(values | {index: i * one}) for i in range(k + 1))
            total += difference * (binomial(high + 1, (k + 1) * one) - binomial(low, (k + 1) * one))
        return total

    return evaluate


def combine(operation: Callable[[fmpq_mpoly, fmpq_mpoly], fmpq_mpoly], left: Term, right: Term) -> Term:
    return lambda values: operation(left(values), right(values))


def constant(number: fmpq | int) -> Term:
    return lambda values: values[""] * number


class Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens = [*tokens, ""]
        self.position = 0
        # The unknowns that have occurred so far, without the indices of sums.
        self.names: list[str] = []

    def peek(self) -> str:
        return self.tokens[self.position]

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        self.position += found
        return found

    def take(self, expected: str | None = None) -> str:
        token = self.peek()
        if not token or expected not in (None, token):
            raise Unreadable(f"{expected or 'more'} is missing")
        self.position += 1
        return token

    def equation(self) -> Term:
        result = self.sum()
        if self.accept("="):
            result = combine(fmpq_mpoly.__sub__, result, self.sum())
        if self.peek():
            raise Unreadable(f"{self.peek()} is out of place")
        return result

    def sum(self) -> Term:
        terms = [self.product()]
        while self.peek() in ("+", "-"):
            terms.append(self.product())
        return lambda values: sum((term(values) for term in terms), 0 * values[""])

    def product(self) -> Term:
        result = self.signed()
        while True:
            token = self.peek()
            if self.accept("/"):
                result = combine(quotient, result, self.signed())
            elif self.accept("*") or token[:1].isalpha() or token in (*CLOSING, r"\frac", r"\binom", r"\sum"):
                result = combine(product, result, self.signed())
            else:
                return result

    def signed(self) -> Term:
        if self.peek() in ("+", "-"):
            return combine(product, constant(-1 if self.take() == "-" else 1), self.signed())
        base = self.atom()
        if self.accept("!"):
            base = combine(lambda one, n: one * factorial(max(whole_number(n, 10_000), 0)), constant(1), base)
        return combine(power, base, self.signed()) if self.accept("^") else base

    def atom(self) -> Term:
        token = self.take()
        if re.fullmatch(r"[0-9]*\.?[0-9]+", token):
            whole, _, digits = token.partition(".")
            return constant(fmpq(fmpz(whole + digits), 10 ** len(digits)))
        if token in CLOSING:
            inner = self.sum()
            if self.peek() in (r"\over", r"\choose"):
                inner = combine(quotient if self.take() == r"\over" else binomial, inner, self.sum())
            self.take(CLOSING[token])
            return inner
        if token in (r"\frac", r"\binom"):
            return combine(quotient if token == r"\frac" else binomial, self.tex_argument(), self.tex_argument())
        if token == r"\sum":
            return self.tex_sum()
        if token.lower() == "sum":
            return self.written_sum()
        if token.lower() in BINOMIALS and self.arguments_follow():
            opening, top, _, bottom = self.take(), self.sum(), self.take(","), self.sum()
            self.take(CLOSING[opening])
            return combine(binomial, top, bottom)
        if not token[0].isalpha():
            raise Unreadable(f"{token} is out of place")
        self.names.append(token)
        return lambda values: values[token]

    def arguments_follow(self) -> bool:
        """Tells the binomial C(n, 3) from the product C(n + 3)."""
        depth = 0
        for token in self.tokens[self.position :]:
            depth += (token in CLOSING) - (token in CLOSING.values())
            if depth <= 0 or (depth == 1 and token == ","):
                return depth == 1
        return False

    def tex_argument(self) -> Term:
        """Without braces TeX takes one digit, so `\\frac12` is a half."""
        token = self.peek()
        if token.isdigit() and len(token) > 1:
            self.tokens[self.position : self.position + 1] = [token[0], token[1:]]
        return self.atom()

    def tex_sum(self) -> Term:
        _, _, index, _, first = self.take("_"), self.take("{"), self.take(), self.take("="), self.sum()
        _, _, last = self.take("}"), self.take("^"), self.atom()
        start = len(self.names)
        body = self.product()
        self.names[start:] = [name for name in self.names[start:] if name != index]
        return summation(body, index, first, last)

    def written_sum(self) -> Term:
        start = len(self.names)
        opening, body, _ = self.take(), self.sum(), self.take(",")
        inner = self.take() if self.peek() in CLOSING else None
        index = self.take()
        self.names[start:] = [name for name in self.names[start:] if name != index]
        between = ".." if self.accept("=") else self.take(",")
        first, _, last = self.sum(), self.take(between), self.sum()
        for bracket in filter(None, (inner, opening)):
            self.take(CLOSING.get(bracket, ")"))
        return summation(body, index, first, last)


def evaluate(parser: Parser, term: Term, names: Sequence[str]) -> fmpq_mpoly:
    """The unknowns of the result are `names`, in this order. FLINT knows them by position only."""
    if strangers := set(parser.names) - set(names):
        raise Unreadable(f"{min(strangers)} is not one of its unknowns")
    ring = fmpq_mpoly_ctx.get(("t", len(names)))
    return term({"": ring.constant(1), **dict(zip(names, ring.gens(), strict=True))})


def names_in(formula: str, known: Sequence[str]) -> list[str]:
    """The unknowns of a formula that the solver wrote, in which only the `known` ones can be words."""
    return sorted({token for token in formula_tokens(formula, known) if token[0].isalpha()})


def formula_tokens(formula: str, names: Sequence[str]) -> list[str]:
    """A statement may have names such as `a1b` and `x_{1a}`, which would be split in a typed text."""
    keeps_whole = stems(names).__contains__
    fragile = sorted((name for name in names if tokens_of(name, keeps_whole) != [name]), key=len, reverse=True)
    pieces = re.split(f"({'|'.join(map(re.escape, fragile))})", formula) if fragile else [formula]
    return [token for piece in pieces for token in ([piece] if piece in fragile else tokens_of(piece, keeps_whole))]


def stems(names: Sequence[str]) -> set[str]:
    return {re.sub(r"_.*|[0-9]+$", "", name) for name in names}


def read_formula(formula: str, names: Sequence[str]) -> fmpq_mpoly:
    """The left side minus the right side of a formula that the solver wrote."""
    parser = Parser(formula_tokens(formula, names))
    try:
        return evaluate(parser, parser.equation(), names)
    except Unreadable as why:
        raise Rejected("model", f"{formula} cannot be read: {why}") from why


def read_equation(text: str) -> tuple[list[str], fmpq_mpoly]:
    """The two unknowns of an equation as a person typed it, sorted by name, and its left side minus its right."""
    for keeps_whole in (lambda letters: False, is_word):
        parser = Parser(tokens_of(unwrapped(text), keeps_whole))
        term = parser.equation()
        names = sorted(set(parser.names))
        if len(names) == 2:
            return names, evaluate(parser, term, names)
    raise Unreadable("it does not have two unknowns")
