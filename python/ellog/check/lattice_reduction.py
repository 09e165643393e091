"""LLL, which only steers: the change that it gives is checked to be unimodular."""

from flint import arb, arb_mat, fmpz_mat

from .balls import TooWide, nearest_integer


def reducing_change(rows: arb_mat, bits: int) -> fmpz_mat:
    """A unimodular matrix whose product with the rows is short, as far as this many bits after the point show."""
    rounded = fmpz_mat([[nearest_integer(entry * arb(2) ** bits) for entry in row] for row in rows.tolist()])
    if rounded.rank() < rounded.nrows():
        raise TooWide
    _, change = rounded.lll(True)
    assert abs(change.det()) == 1
    return change
