"""What the inequalities of a system rule out, and what they bound."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq, fmpq_mpoly

from ..balls import ceiling_of_lower, floor_of_upper, real_roots
from ..plane import primitive
from .method import Cover, Reducer
from .system import UNKNOWNS, Stuck, System, constant_of, on_line, substituted, unknowns_of

WIDEST_RANGE = 20_000


@dataclass
class Range:
    formula: fmpq_mpoly
    is_integer: bool
    low: fmpq | None = None
    high: fmpq | None = None

    def restrict(self, slope: fmpq, offset: fmpq, is_strict: bool) -> None:
        """To slope·formula + offset ≥ 0, or > 0."""
        end = -offset / abs(slope)
        if self.is_integer:
            end = fmpq(end.floor() + 1 if is_strict else end.ceil())
        if slope > 0:
            self.low = end if self.low is None else max(self.low, end)
        else:
            self.high = -end if self.high is None else min(self.high, -end)

    def width(self) -> fmpq | None:
        return None if self.low is None or self.high is None else self.high - self.low


def ranges_of(system: System) -> dict[str, Range]:
    """Of the primitive polynomials that are compared with a number, and of each unknown that has a bound."""
    ranges: dict[str, Range] = {}

    def restrict(polynomial: fmpq_mpoly, is_strict: bool) -> None:
        formula = primitive(varying := polynomial - constant_of(polynomial))
        entry = ranges.setdefault(
            repr(formula), Range(formula, not (system.is_rational or system.primes_of(*unknowns_of(formula))))
        )
        entry.restrict(
            varying.leading_coefficient() / formula.leading_coefficient(), constant_of(polynomial), is_strict
        )

    for unknown in system.powers.keys() & system.denominators.keys():
        restrict(UNKNOWNS[unknown], True)
    for condition in system.conditions:
        if condition.relation != "!=" and (unknowns := unknowns_of(condition.polynomial)):
            restrict(condition.polynomial, condition.relation == ">")
            if len(unknowns) == 1 and (line := on_line(condition.polynomial, unknowns[0])).degree() > 1:
                # Beyond its real roots, a polynomial has the sign of its leading term.
                roots, variable = real_roots(line), UNKNOWNS[unknowns[0]]
                if line.leading_coefficient() < 0:
                    restrict(1 + max(map(floor_of_upper, roots), default=0) - variable, True)
                if line.leading_coefficient() * (-1) ** line.degree() < 0:
                    restrict(1 - min(map(ceiling_of_lower, roots), default=0) + variable, True)
    return ranges


def plain_sign(polynomial: fmpq_mpoly, system: System, ranges: dict[str, Range]) -> int | None:
    """1 if it is plainly positive, and 0 if it is plainly not negative.

    An unknown with a bound is that bound plus or minus a number that is not negative. The others need even powers.
    """
    shifts = {}
    for i in unknowns_of(polynomial):
        if entry := ranges.get(repr(UNKNOWNS[i])):
            shifts[i] = entry.low + UNKNOWNS[i] if entry.low is not None else -UNKNOWNS[i] + (entry.high or 0)
    moved = substituted(polynomial, shifts)
    free = [i for i in unknowns_of(moved) if i not in shifts]
    if any(c < 0 or any(powers[i] % 2 for i in free) for powers, c in moved.terms()):
        return None
    strict = [each.polynomial for each in system.conditions if each.relation != ">="]
    nonzero = {
        i
        for i in unknowns_of(moved)
        if shifts.get(i, UNKNOWNS[i]) in (UNKNOWNS[i], -UNKNOWNS[i])
        and (i in system.powers or UNKNOWNS[i] in strict or -UNKNOWNS[i] in strict)
    }
    return int(any(all(i in nonzero for i, power in enumerate(powers) if power) for powers in moved.monoms()))


def is_plainly_false(system: System) -> bool:
    constants = (each for each in system.conditions if each.polynomial.is_constant())
    has_false_condition = not all(each.allows(constant_of(each.polynomial)) for each in constants)
    return has_false_condition or any(each.is_constant() for each in system.equations)


def by_signs(system: System, reducer: Reducer) -> Iterator[Cover]:
    """An empty cover, if a range is empty, an equation cannot vanish or an inequality cannot hold."""
    ranges = ranges_of(system)
    is_false = any((entry.width() or 0) < 0 for entry in ranges.values())
    for equation in system.equations:
        is_false |= any(plain_sign(sign * equation, system, ranges) for sign in (1, -1))
        is_false |= any(each.relation != ">=" and (each.polynomial % equation).is_zero() for each in system.conditions)
    for each in system.conditions:
        if each.relation != "!=":
            is_false |= plain_sign(-each.polynomial, system, ranges) in ((0, 1) if each.relation == ">" else (1,))
    if is_false:
        yield []


def by_bounds(system: System, reducer: Reducer) -> Iterator[Cover]:
    """Each value of an integer formula that lies between two numbers."""
    finite = [
        (width, each) for each in ranges_of(system).values() if each.is_integer and (width := each.width()) is not None
    ]
    for width, entry in sorted(finite, key=lambda pair: pair[0]):
        if width <= WIDEST_RANGE and entry.low is not None:
            values = (entry.low + step for step in range(int(width.p) + 1))
            parts = (system.with_equations([entry.formula - value, *system.equations]) for value in values)
            with suppress(Stuck):
                yield [point for part in parts for point in reducer.solve(part, unknowns_of(entry.formula))]
