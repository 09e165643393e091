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


def number(text: str) -> Number:
    # Decimal has no limit on digits, as int has.
    numerator, _, denominator = text.partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator))) if denominator else int(Decimal(numerator))


def points(rows: Iterable[list[str]]) -> list[Point]:
    return [(number(x), number(y)) for x, y in rows]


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
    if package == "sympy" and hasattr(equation, "free_symbols"):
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


def _require_rationals(value: Any) -> None:
    if str(value.base_ring()) not in ("Rational Field", "Integer Ring"):
        raise InputError(f"ellog works over the rationals, not over {value.base_ring()}")


def _sympy_text(equation: Any) -> tuple[str, set[str]]:
    if equation.is_Relational and not equation.is_Equality:
        raise InputError(f"{equation} is not an equation")
    sides = [side.doit() for side in ([equation.lhs, equation.rhs] if equation.is_Equality else [equation.as_expr()])]
    for atom in set().union(*(side.atoms() for side in sides)):
        if not (atom.is_Symbol or atom.is_Rational):
            raise InputError(f"{atom} is not an exact rational number; use integers or sympy.Rational")
    return " = ".join(map(str, sides)), {str(symbol) for side in sides for symbol in side.free_symbols}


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
