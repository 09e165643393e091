"""The parts of a stated family: a formula or a curve over ℚ, or a sequence of integer points."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import comb

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..certificate import Record
from ..group import Group
from ..language import Unreadable, read_formula
from ..outcome import Rejected, require
from ..plane import Pair, V, above, common_zeros
from ..problems.system import RING, UNKNOWNS

Solution = tuple[fmpq, ...]
# A numerator and a denominator.
Ratio = tuple[fmpq_mpoly, fmpq_mpoly]


def read_ratio(formula: str, names: Sequence[str]) -> Ratio:
    """The solver writes a polynomial, or one term or bracket over another."""
    single = r"(?:\([^()]*\)|[^()+\-/ ]+)"
    match = re.fullmatch(
        rf"(-?{single})/(\([^()]*\)|[0-9]+|[^\W\d](?:_?[0-9]+)?(?:\^[0-9]+)?|{'|'.join(map(re.escape, names))})",
        formula,
    )
    try:
        top, bottom = (read_formula(each, names) for each in (match.groups() if match else (formula, "1")))
    except Rejected as why:
        raise Unreadable(why.reason) from why
    require(not bottom.is_zero(), "family", f"{formula} divides by zero")
    return top, bottom


def at_ratios(polynomial: fmpq_mpoly, ratios: Sequence[Ratio]) -> Ratio:
    """Nothing is cancelled, so the denominator is a product of those of the ratios."""
    degrees, one = [max(int(degree), 0) for degree in polynomial.degrees()], ratios[0][1] ** 0
    top, bottom = 0 * one, one
    for powers, coefficient in polynomial.terms():
        term = one * coefficient
        for (a, b), power, degree in zip(ratios, powers, degrees, strict=False):
            term *= a**power * b ** (degree - power)
        top += term
    for (_, b), degree in zip(ratios, degrees, strict=False):
        bottom *= b**degree
    return top, bottom


class RationalPart:
    """The values at the rational points of a `source`, which is E, or the line v = 0 with the parameter u."""

    def __init__(self, stated: Record, names: Sequence[str], groups: Sequence[Group]) -> None:
        self.group: Group | None = None
        self.inverse: list[Ratio] | None = None
        if stated.kind == "curve":
            self.group = next((group for group in groups if group.curve.coefficients == stated.curve), None)
            if self.group is None:
                raise Rejected("family", "a curve has no group")
            torsion = sorted(point for point in self.group.torsion if point)
            is_same = (stated.generators, list(stated.torsion)) == (self.group.generators, torsion)
            require(is_same, "family", "the points of a curve are not those of its group")
            self.source, parameters = self.group.curve.polynomial(), stated.coordinates
            top, bottom = read_ratio(stated.equation, parameters)
            require(top == self.source * bottom, "family", "the equation of a curve is not that of its coefficients")
            if stated.definitions:
                raise Unreadable("the way back needs further unknowns")
            ratios = (read_ratio(formula, names) for formula in stated.to_curve)
            self.inverse = [
                (a.compose(*UNKNOWNS[: len(names)], ctx=RING), b.compose(*UNKNOWNS[: len(names)], ctx=RING))
                for a, b in ratios
            ]
        elif (
            stated.kind == "formula"
            and len(stated.parameters) == 1
            and (stated.domain, stated.constraint) == ("rationals", None)
        ):
            self.source, parameters = V, (*stated.parameters, "no name")
        else:
            raise Unreadable("a part is neither a curve nor a formula in one rational parameter")
        require(len(stated.values) == len(names), "family", "a part has not a value for each unknown")
        self.values = [read_ratio(formula, parameters) for formula in stated.values]

    def satisfies(self, equation: fmpq_mpoly) -> bool:
        return (at_ratios(equation, self.values)[0] % self.source).is_zero()

    def at(self, point: Pair) -> Solution | None:
        bottoms = [bottom(*point) for _, bottom in self.values]
        return (
            tuple(top(*point) / bottom for (top, _), bottom in zip(self.values, bottoms, strict=True))
            if all(bottoms)
            else None
        )

    def zeros(self, polynomial: fmpq_mpoly) -> set[Pair]:
        """On the source, unless it vanishes there."""
        if self.group is None:
            line = above(polynomial, fmpq(0))
            return {(root, fmpq(0)) for root, _ in line.roots()} if line else set()
        return common_zeros(self.source, polynomial) if polynomial % self.source else set()


class IntegerPart:
    """Values at each integer n. Each is a combination of the same `order` sequences, which run both ways and satisfy
    one recurrence of that order. So a combination that vanishes at so many consecutive n is 0."""

    def __init__(self, stated: Record, names: Sequence[str]) -> None:
        self.polynomials: list[fmpq_poly] = []
        if stated.kind == "recurrence":
            self.coefficients, self.constants = stated.coefficients, stated.constants
            sizes = {len(each) for each in (self.constants, *stated.first)}
            is_proper = len(stated.first) == len(self.coefficients) > 0 and abs(self.coefficients[0]) == 1
            require(is_proper and sizes == {len(names)}, "family", "a recurrence does not give integers both ways")
            self.known = {n: tuple(map(fmpq, each)) for n, each in enumerate(stated.first)}
            self.low, self.high, self.order = 0, len(stated.first) - 1, len(stated.first) + 1
        elif (
            stated.kind == "formula"
            and len(stated.parameters) == 1
            and (stated.domain, stated.constraint) == ("integers", None)
        ):
            require(len(stated.values) == len(names), "family", "a part has not a value for each unknown")
            for top, bottom in (read_ratio(formula, (*stated.parameters, "no name")) for formula in stated.values):
                if not bottom.is_constant():
                    raise Unreadable("a formula in an integer is no polynomial")
                self.polynomials.append(above(top / bottom[0, 0], fmpq(0)))
            self.order = 1 + max(0, *(each.degree() for each in self.polynomials))
            is_whole = all(value.q == 1 for n in range(self.order) for value in self.term(n))
            require(is_whole, "family", "a formula has values that are no integers")
        else:
            raise Unreadable("a part is neither a recurrence nor a formula in one integer")

    def term(self, n: int) -> Solution:
        if self.polynomials:
            return tuple(each(fmpq(n)) for each in self.polynomials)
        first, *later = self.coefficients
        while n > self.high:
            self.high += 1
            window = [self.known[self.high - len(self.coefficients) + j] for j in range(len(self.coefficients))]
            self.known[self.high] = tuple(
                sum((c * each[i] for c, each in zip(self.coefficients, window, strict=True)), fmpq(constant))
                for i, constant in enumerate(self.constants)
            )
        while n < self.low:
            *window, last = (self.known[self.low + j] for j in range(len(self.coefficients)))
            self.low -= 1
            self.known[self.low] = tuple(
                (last[i] - sum((c * each[i] for c, each in zip(later, window, strict=True)), fmpq(constant))) / first
                for i, constant in enumerate(self.constants)
            )
        return self.known[n]

    def satisfies(self, equation: fmpq_mpoly) -> bool:
        """The products of d of the sequences span a space of the same sort."""
        degree, rest = int(equation.total_degree()), [fmpq(0)] * len(UNKNOWNS)
        order = (self.order - 1) * degree + 1 if self.polynomials else comb(self.order + degree - 1, degree)
        return all(
            equation(*[*self.term(n), *rest][: len(rest)]) == 0 for n in range(-(order // 2), order - order // 2)
        )

    def indices(self, point: Solution) -> list[int]:
        """Some n at which it has this value. The terms of a recurrence are searched while they are not far larger."""
        if self.polynomials:
            differences = (each - value for each, value in zip(self.polynomials, point, strict=True))
            candidates = {0, *(int(root.floor()) for each in differences if each for root, _ in each.roots())}
        else:
            largest = 2 * max(value.height_bits() for value in (*point, *self.term(0), *self.term(1))) + 8
            candidates = set()
            for sign in (1, -1):
                for n in range(2 * largest):
                    if max(value.height_bits() for value in self.term(sign * n)) > largest:
                        break
                    candidates.add(sign * n)
        return sorted(n for n in candidates if self.term(n) == point)


@dataclass
class Survey:
    """What the checker found of the solutions of one system. Each is among the `points`, or is a value of a part."""

    points: set[Solution]
    # For a height, each includes those solutions on a part that have at most this height.
    listings: Sequence[Callable[[int], Iterable[Solution]]]
    # Whether a solution is a value of a rational part that has infinitely many.
    is_limit: Callable[[Solution], bool] = lambda solution: False
