"""The integer points of an ellipsoid, by Fincke and Pohst's recursion in balls."""

from collections.abc import Iterator, Sequence

from flint import arb, arb_mat

from .balls import TooWide, ceiling_of_lower, floor_of_upper, total
from .outcome import Undecided, require

Vector = tuple[int, ...]

# docs/certificates.md allows no larger ellipsoid.
MOST_ALLOWED = 10**12
MOST_LISTED = 10**8


def sum_of_squares(form: arb_mat) -> tuple[list[arb], list[list[arb]]] | None:
    """The dᵢ > 0 and mᵢⱼ with xᵀ·form·x = Σᵢ dᵢ(xᵢ + Σ_{j>i} mᵢⱼxⱼ)², or None if a dᵢ is not surely positive."""
    rows: list[list[arb]] = form.tolist()
    weights, shears = [], []
    for i, row in enumerate(rows):
        if not row[i] > 0:
            return None
        weights.append(row[i])
        shears.append([entry / row[i] for entry in row])
        for j in range(i + 1, len(rows)):
            rows[j] = [entry - shears[i][j] * pivot for entry, pivot in zip(rows[j], row, strict=True)]
    return weights, shears


def ellipsoid_points(form: arb_mat, bound: arb, centre: Sequence[arb]) -> Iterator[Vector]:
    """Includes each x with (x − centre)ᵀ·form·(x − centre) ≤ bound, for every form and centre within the balls."""
    squares = sum_of_squares(form)
    if squares is None:
        raise TooWide
    weights, shears = squares
    size = len(weights)

    # The volume of the projection on the last coordinates estimates the work. It can only stop the check.
    box = work = arb(1)
    for dimension, weight in enumerate(reversed(weights), 1):
        box *= (arb.pi() * bound / weight).sqrt()
        work = work.max(box / (arb(dimension) / 2 + 1).gamma())
    require(not work > MOST_ALLOWED, "shells", "an ellipsoid is too large to list")
    if work > MOST_LISTED:
        raise Undecided(f"an ellipsoid holds about {work.str(2, radius=False)} vectors, too many for this checker")

    def extend(tail: Vector, room: arb) -> Iterator[Vector]:
        i = size - len(tail) - 1
        if i < 0:
            yield tail
        elif not room < 0:
            middle = centre[i] - total(shears[i][j] * (x - centre[j]) for j, x in enumerate(tail, i + 1))
            reach = (room / weights[i]).upper().sqrt()
            if not middle.rad() < 1:
                raise TooWide
            for x in range(ceiling_of_lower(middle - reach), floor_of_upper(middle + reach) + 1):
                yield from extend((x, *tail), room - weights[i] * (x - middle) * (x - middle))

    return extend((), bound)


def combine_rows(coefficients: Sequence[int], rows: Sequence[Vector]) -> Vector:
    return tuple(
        sum(c * entry for c, entry in zip(coefficients, column, strict=True)) for column in zip(*rows, strict=True)
    )
