"""A formula of a statement, as a tree, and the polynomial that it stands for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flint import fmpq_mpoly, fmpz

from .language import Term, Unreadable, binomial, combine, constant, power, product, quotient, summation, whole_number
from .recurrence import NAMED


@dataclass(frozen=True)
class Formula:
    """The `label` is the digits of a "number", a "name", a "sign", the sequence of a "term" or the index of a "sum".
    The other kinds are "+", "*", "/", "^", "!", "sqrt", "abs" and "binomial"."""

    kind: str
    parts: tuple["Formula", ...] = ()
    label: str = ""

    def names(self) -> set[str]:
        """Its unknowns, which the index of a sum is not."""
        each = [part.names() for part in self.parts]
        if self.kind == "sum":
            each[0].discard(self.label)
        return {self.label} if self.kind == "name" else set[str]().union(*each)

    def exponents(self) -> set[str]:
        """The unknowns that stand in an exponent or an index."""
        if self.kind in ("^", "term"):
            return self.parts[0].exponents() | self.parts[-1].names()
        return {name for part in self.parts for name in part.exponents()} & self.names()

    def walk(self) -> Iterator["Formula"]:
        yield self
        for part in self.parts:
            yield from part.walk()


def difference(left: Formula, right: Formula) -> Formula:
    return Formula("+", (left, Formula("sign", (right,), "-")))


def factorial(number: int) -> fmpz:
    if number < 0:
        raise Unreadable(f"{number} is negative")
    return fmpz.fac_ui(fmpz(number))


def square_root(number: int) -> fmpz:
    if number < 0 or not fmpz(number).is_square():
        raise Unreadable(f"{number} is not a square")
    return fmpz(number).isqrt()


OPERATIONS = {"*": product, "/": quotient, "^": power, "binomial": binomial}
# In a polynomial these have a number for their argument.
FUNCTIONS: dict[str, Callable[[int], fmpz | int]] = {"!": factorial, "sqrt": square_root, "abs": abs}


def term_of(formula: Formula) -> Term:
    kind, label, parts = formula.kind, formula.label, [term_of(part) for part in formula.parts]
    if kind == "number":
        return constant(int(fmpz(label)))
    if kind == "name":
        return lambda values: values[label]
    if kind == "+":
        return lambda values: sum((part(values) for part in parts), 0 * values[""])
    if kind == "sign" and label in "+-":
        return combine(product, constant(1 if label == "+" else -1), parts[0])
    if kind in OPERATIONS:
        return combine(OPERATIONS[kind], *parts)
    if kind == "sum":
        return summation(parts[0], label, parts[1], parts[2])
    if kind not in FUNCTIONS and label not in NAMED:
        raise Unreadable("it has a choice of sign" if kind == "sign" else "it has a term of a sequence")
    function = FUNCTIONS[kind] if kind in FUNCTIONS else NAMED[label].term
    return lambda values: values[""] * function(whole_number(parts[0](values), 10_000))


def polynomial_of(formula: Formula, one: fmpq_mpoly, values: dict[str, fmpq_mpoly]) -> fmpq_mpoly:
    return term_of(formula)({"": one, **values})
