"""Tells whether a text as it was typed asks what a statement does. It knows only the plainer spellings."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from .formula import Formula, polynomial_of
from .language import Unreadable, formula_tokens, read_equation
from .plane import primitive
from .statement import RESERVED, Clause, Statement, read_statement

RING = fmpq_mpoly_ctx.get(("t", 64))


def with_products(text: str, names: Sequence[str], functions: Sequence[str], values: Mapping[str, int]) -> str:
    """Writes each product with its sign, and each parameter as its value."""
    result, before = "", ""
    for token in formula_tokens(text, [*names, *functions, *values]):
        ends_factor = before[-1:].isalnum() or before[-1:] in (")", "!", "}")
        is_product = ends_factor and before not in functions and (token[0].isalpha() or token == "(")
        is_product |= ends_factor and token.isdigit()
        result += "*" * is_product + (f"({values[token]})" if token in values else token)
        before = token
    return result


def read_typed(text: str, names: Sequence[str], sequences: Sequence[str], values: Mapping[str, int]) -> Statement:
    pieces = re.split(r"( is [^,]*| \(mod |, S = \{[0-9, ]*\}\Z|,)", text.replace("≥", ">=").replace("≤", "<="))
    functions = [*RESERVED, *sequences]
    return read_statement(
        "".join(each if i % 2 else with_products(each, names, functions, values) for i, each in enumerate(pieces))
    )


class Expansion:
    """Formulas as polynomials in their names and in their other parts, such as 2ⁿ. Equal polynomials have equal
    values."""

    def __init__(self) -> None:
        self.atoms: dict[str, fmpq_mpoly] = {}

    def atom(self, key: str) -> fmpq_mpoly:
        if len(self.atoms) == RING.nvars():
            raise Unreadable("it has too many parts")
        return self.atoms.setdefault(key, RING.gens()[len(self.atoms)])

    def of(self, formula: Formula) -> fmpq_mpoly:
        parts = {str(i): self.of(part) for i, part in enumerate(formula.parts)}
        if formula.kind not in ("name", "sum"):
            shape = Formula(formula.kind, tuple(Formula("name", label=name) for name in parts), formula.label)
            with suppress(Unreadable):
                return polynomial_of(shape, RING.constant(1), parts)
        return self.atom(repr((formula.kind, formula.label, parts)))

    def key(self, clause: Clause) -> str:
        parts = [self.of(part) for part in clause.parts]
        if clause.relation in ("=", "!=") and parts[0]:
            parts = [primitive(parts[0])]
        return repr((clause.relation, clause.kind, parts))

    def meaning(self, statement: Statement) -> tuple[object, ...]:
        sequences = {
            name: ({index: self.of(term) for index, term in each.terms.items()}, each.index, self.of(each.rule))
            for name, each in statement.sequences.items()
        }
        return statement.names, sequences, set(map(self.key, statement.clauses))


def asks_the_same(text: str, statement: Statement, values: Mapping[str, int]) -> bool | None:
    """None if the text cannot be read. The primes are not compared."""
    with suppress(Unreadable):
        expansion, typed = Expansion(), read_typed(text, statement.names, list(statement.sequences), values)
        if expansion.meaning(typed) == expansion.meaning(statement):
            return True
    with suppress(Unreadable):
        if not values:
            names, polynomial = read_equation(text)
            is_plain = [clause.relation for clause in statement.clauses] == ["="]
            return (
                is_plain
                and tuple(names) == statement.names
                and primitive(polynomial) == primitive(statement.polynomial())
            )
    return None
