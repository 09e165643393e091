"""Python, SymPy and Sage objects to the command line's text, and numbers back.

SymPy and Sage are known by their methods, so that neither is imported.
"""

import json
import operator
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsIndex

from ._errors import InputError

Number = int | Fraction
Point = tuple[Number, Number]
Solution = tuple[Number, ...]


def number(text: str) -> Number:
    # Decimal has no limit on digits, as int has.
    numerator, _, denominator = text.partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator))) if denominator else int(Decimal(numerator))


def points(rows: Iterable[list[str]]) -> list[Point]:
    return [(number(x), number(y)) for x, y in rows]


def solutions(rows: Iterable[list[str]]) -> list[Solution]:
    return [tuple(map(number, row)) for row in rows]


def solution_text(row: list[str]) -> str:
    return f"({', '.join(row)})"


def integer_text(value: SupportsIndex) -> str:
    return format(Decimal(operator.index(value)), "f")


def rational_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    try:
        # In Sage these two are methods.
        top, bottom = (part() if callable(part) else part for part in (value.numerator, value.denominator))
        return integer_text(top) if bottom == 1 else f"{integer_text(top)}/{integer_text(bottom)}"
    except (AttributeError, TypeError):
        raise TypeError(f"{value!r} is not exact; give an int, a Fraction or a string") from None


def equation_text(equation: Any) -> tuple[str, set[str] | None]:
    """The text, and the names of the symbols if the object knows them."""
    package = type(equation).__module__.partition(".")[0]
    if isinstance(equation, str):
        return equation, None
    if isinstance(equation, bool):
        raise TypeError(f"the equation is {equation}: Python has evaluated ==; write sympy.Eq(left, right) or a string")
    if hasattr(equation, "a_invariants"):
        _require_rationals(equation)
        return equation_text(equation.a_invariants())
    if isinstance(equation, list | tuple | set) and any(map(_is_clause, equation)):
        return _system_text(equation)
    if package == "sympy" and type(equation).__name__ == "And":
        return _system_text(equation.args)
    if package == "sympy" and hasattr(equation, "free_symbols"):
        if equation.is_Relational and not equation.is_Equality:
            raise InputError(f"{equation} is not an equation")
        return _sympy_text(equation)
    if package == "sage" and hasattr(equation, "variables"):
        if not hasattr(equation, "is_relational"):
            _require_rationals(equation)
        if "." in str(equation):
            raise InputError(f"{equation} has a coefficient that is not exact; use integers or fractions")
        return str(equation), {str(name) for name in equation.variables()}
    # Sage's vectors have no __iter__.
    if hasattr(equation, "__getitem__") and not isinstance(equation, bytes | dict):
        return f"[{','.join(map(rational_text, equation))}]", None
    raise TypeError("an equation is a string, a list of coefficients, a SymPy equation or a Sage EllipticCurve")


def _is_clause(item: Any) -> bool:
    """Whether an entry of a list is an equation or a condition, and so no coefficient."""
    if isinstance(item, str):
        return any(mark in item for mark in ("=", "<", ">", " is "))
    return bool(getattr(item, "free_symbols", None) or (hasattr(item, "variables") and item.variables()))


def _system_text(items: Iterable[Any]) -> tuple[str, set[str] | None]:
    clauses, symbols = [], []
    for item in items:
        text, names = _sympy_text(item) if hasattr(item, "free_symbols") else equation_text(item)
        # An expression is to be zero.
        clauses.append(text if isinstance(item, str) or _is_clause(text) else f"{text} = 0")
        symbols.append(names)
    return ", ".join(clauses), None if None in symbols else {name for names in symbols for name in names or ()}


def _require_rationals(value: Any) -> None:
    if str(value.base_ring()) not in ("Rational Field", "Integer Ring"):
        raise InputError(f"ellog works over the rationals, not over {value.base_ring()}")


def _sympy_text(equation: Any) -> tuple[str, set[str]]:
    sides = [equation.lhs, equation.rhs] if equation.is_Relational else [equation.as_expr()]
    sides = [side.doit() for side in sides]
    relation = equation.rel_op if equation.is_Relational and not equation.is_Equality else "="
    for atom in set().union(*(side.atoms() for side in sides)):
        if not (atom.is_Symbol or atom.is_Rational):
            raise InputError(f"{atom} is not an exact rational number; use integers or sympy.Rational")
    return f" {relation} ".join(map(str, sides)), {str(symbol) for side in sides for symbol in side.free_symbols}


def primes_text(primes: str | SupportsIndex | Iterable[SupportsIndex]) -> str:
    if isinstance(primes, str):
        return primes
    return ",".join(map(integer_text, primes)) if isinstance(primes, Iterable) else integer_text(primes)


def generators_text(generators: Iterable[Iterable[Any]]) -> str:
    """Points are pairs, or Sage's (x : y : 1)."""
    rows = [[rational_text(value) for value in point] for point in generators]
    return json.dumps([row[:2] if row[2:] == ["1"] else row for row in rows])


def values_text(values: str | SupportsIndex | Iterable[SupportsIndex]) -> str:
    """The values of a parameter, with consecutive ones as A..B. Empty if there are none."""
    if isinstance(values, str):
        return values
    if isinstance(values, range) and values.step == 1 and values:
        return f"{integer_text(values[0])}..{integer_text(values[-1])}"
    runs: list[list[int]] = []
    for value in map(operator.index, values if isinstance(values, Iterable) else [values]):
        if runs and runs[-1][1] + 1 == value:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    return ",".join(integer_text(a) if a == b else f"{integer_text(a)}..{integer_text(b)}" for a, b in runs)
