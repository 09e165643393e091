"""A homogeneous problem in integers, as rational problems in which one unknown is ±1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import gcd, lcm

from flint import fmpq, fmpq_mpoly, fmpz_mat

from ..plane import prime_factors, valuation
from ..problems.system import Point, System
from .parts import Ratio, Solution


def is_homogeneous(polynomial: fmpq_mpoly, weights: Sequence[int]) -> bool:
    degrees = {sum(w * power for w, power in zip(weights, powers, strict=False)) for powers in polynomial.monoms()}
    return len(degrees) <= 1 and not any(degree > 0 for degree in polynomial.degrees()[len(weights) :])


def weights_of(equations: Sequence[fmpq_mpoly], size: int) -> tuple[int, ...] | None:
    """Positive ones for which the equations are homogeneous, with 1 among them."""
    rows = [
        [a - b for a, b in zip(powers[:size], each.monoms()[0], strict=False)]
        for each in equations
        for powers in each.monoms()
    ]
    kernel = [abs(int(row[0])) for row in fmpz_mat(rows or [[0] * size]).nullspace()[0].tolist()]
    for weights in ((1,) * size, tuple(entry // (gcd(*kernel) or 1) for entry in kernel)):
        if min(weights) == 1 and all(is_homogeneous(each, weights) for each in equations):
            return weights
    return None


@dataclass(frozen=True)
class Chart:
    """With weights, the `values` are 0 for some unknowns of weight 1, and ±1 for the `pivot`, if there is one."""

    weights: tuple[int, ...] | None = None
    values: tuple[tuple[int, int], ...] = ()
    pivot: int | None = None

    def point(self) -> Point:
        return {unknown: fmpq(value) for unknown, value in self.values}

    def holds(self, solution: Solution) -> bool:
        return all((solution[unknown] > 0) - (solution[unknown] < 0) == value for unknown, value in self.values)

    def height(self, height: int) -> int:
        """A bound on this chart, for a solution of this height. The pivot to the largest weight is a denominator."""
        return int(height ** max(self.weights or [1]))

    def scaled(self, values: Sequence[Ratio]) -> list[Ratio]:
        """So that the pivot has its value. Each denominator keeps its factors."""
        if self.weights is None or self.pivot is None:
            return list(values)
        top, bottom = values[self.pivot]
        sign = self.point()[self.pivot]
        return [(a * (sign * bottom) ** w, b * top**w) for (a, b), w in zip(values, self.weights, strict=True)]

    def solution(self, point: Solution) -> Solution:
        """The primitive integer point of which this one is a positive scaling."""
        if self.weights is None or self.pivot is None:
            return point
        t = lcm(*(int(value.q) for value, w in zip(point, self.weights, strict=True) if w == 1))
        for value, w in zip(point, self.weights, strict=True):
            rest = (value * t**w).q
            for prime in prime_factors(rest):
                t *= prime ** -(-valuation(rest, prime) // w)
        return tuple(value * t**w for value, w in zip(point, self.weights, strict=True))

    def at_value(self, value: Solution | None) -> Solution | None:
        """The solution of this chart for which a value of a part stands."""
        if value is None or self.weights is None:
            return value
        if self.pivot is None or value[self.pivot] == 0:
            return None
        t = self.point()[self.pivot] / value[self.pivot]
        return self.solution(tuple(x * t**w for x, w in zip(value, self.weights, strict=True)))


def charts_of(system: System, weights: tuple[int, ...] | None) -> Iterator[tuple[Chart, System]]:
    """Each unknown of weight 1 in turn is the first that is not 0. A condition that scaling may break is left out."""
    system = replace(system, is_rational=True)
    if weights is None:
        yield Chart(), system
        return
    system = replace(
        system, conditions=tuple(each for each in system.conditions if is_homogeneous(each.polynomial, weights))
    )
    linear = [unknown for unknown, weight in enumerate(weights) if weight == 1][::-1]
    zeros = tuple((unknown, 0) for unknown in linear)
    charts = [Chart(weights, (*zeros[:i], (pivot, sign)), pivot) for i, pivot in enumerate(linear) for sign in (1, -1)]
    for chart in (*charts, Chart(weights, zeros)):
        yield chart, system.at(chart.point())
