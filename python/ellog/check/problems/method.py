"""What a method of reduction is.

It gets a system, and yields *covers*. A cover is a list of points, each with values for some unknowns, such that every
solution of the system extends one of them. Where there are scalings, a solution that is the image of another may be
left out. One cover is enough, and the next is asked for only if the last led nowhere.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Protocol

from flint import fmpq

from .cases import Cases
from .system import Point, System

Cover = list[Point]


class Reducer(Protocol):
    cases: Cases

    def solve(self, system: System, wanted: Iterable[int] | None = None) -> Cover:
        """A cover with values for all the wanted unknowns, by default those of the equations. It may raise `Stuck`."""


Method = Callable[[System, Reducer], Iterator[Cover]]


def cover_of(unknown: int, values: Iterable[fmpq]) -> Cover:
    return [{unknown: value} for value in sorted(set(values))]
