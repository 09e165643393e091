"""Compares a stated list of solutions with the one that the checker found."""

from collections.abc import Sequence, Set
from typing import TypeVar

from flint import fmpq

from .outcome import Rejected, require

Solution = TypeVar("Solution", bound=tuple[fmpq | int, ...])


def compare_lists(stated: Sequence[Solution], found: Set[Solution]) -> None:
    for point in sorted(found ^ set(stated)):
        values = ", ".join(str(fmpq(0) + value) for value in point)
        raise Rejected("solutions", f"({values}) is {'missing' if point in found else 'not one'}")
    require(list(stated) == sorted(found), "solutions", "they are not in rising order, each once")
