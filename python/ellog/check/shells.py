"""From the initial bound down to the list of wanted points."""

from collections.abc import Iterable, Sequence

from flint import arb, arb_mat, fmpq

from .balls import TooWide, maximum, total
from .certificate import Record
from .ellipsoid import Vector, combine_rows, ellipsoid_points
from .finite_place import FinitePlace
from .group import Group
from .outcome import Undecided, require
from .real_place import RealPlace
from .wanted import Wanted

# A point of this height has about a million digits.
HIGHEST_EXACT_POINT = 2_000_000
DEEPEST_LEVEL = 10**6
# μ depends on how R is rounded, which the certificate does not say. A shell's `lower` may be this far below ours.
ROUNDING = fmpq(1, 500)

Place = tuple[str, int]


class Sieve:
    """The invariant: a wanted point that has not been listed has ĥ ≤ `height`, and lies in no cell of `levels`."""

    def __init__(self, group: Group, wanted: Wanted, stated: Record) -> None:
        self.group, self.wanted = group, wanted
        self.height = arb(stated.initial_bound)
        self.levels: dict[Place, int] = {}
        self.listed: set[Vector] = set()

        self.places = [("real", branch) for branch in range(len(wanted.limits))] + [("prime", p) for p in wanted.primes]
        deepest = dict.fromkeys(self.places, 1)
        for cell in (cell for shell in stated.shells for cell in shell.cells):
            require(cell.place in self.places, "shells", "a cell is at a place that the model does not have")
            size = group.rank + (cell.place[0] == "real")
            is_square = len(cell.basis) == size and all(len(row) == size for row in cell.basis)
            require(is_square, "shells", "a basis has the wrong size")
            require(cell.level > 0 or cell.place[0] == "real", "shells", "a cell at a prime has level 0")
            require(cell.level <= DEEPEST_LEVEL, "shells", "a level is absurdly deep")
            deepest[cell.place] = max(deepest[cell.place], cell.level)
        real_level = max((level for (kind, _), level in deepest.items() if kind == "real"), default=0)
        self.real = RealPlace(group, wanted.limits, 2 * real_level + stated.initial_bound.height_bits())
        self.finite = {prime: FinitePlace(group, prime, deepest["prime", prime]) for prime in wanted.primes}

    def height_upper(self, gap: arb, orders: Iterable[tuple[int, int]]) -> arb:
        """For a wanted point with this gap, and with ord_p d at most these orders."""
        shares = total(2 * order * arb(prime).log() for prime, order in orders)
        return maximum([self.wanted.floor, self.wanted.real_share(gap) + shares])

    def lattice_vectors(self, basis: Sequence[Vector]) -> list[Vector]:
        """Includes the vectors of this lattice up to the current height."""
        rows = arb_mat(basis)
        points = ellipsoid_points(rows * self.group.pairing * rows.transpose(), self.height, [arb(0)] * len(basis))
        return [combine_rows(point, basis) for point in points]

    def list_cell(self, cell: Record) -> None:
        kind, number = cell.place
        if kind == "real":
            self.listed.update(self.real.cell_vectors(number, cell.level, cell.basis, self.height))
        else:
            self.finite[number].check_basis(cell.basis, cell.level)
            self.listed.update(self.lattice_vectors(cell.basis))
        self.levels[cell.place] = min(cell.level, self.levels.get(cell.place, cell.level))

    def descend(self, shell: Record) -> None:
        """Lists the cells. Every other wanted point is far from each place, which bounds its height."""
        for cell in shell.cells:
            self.list_cell(cell)
        require(len(self.levels) == len(self.places), "shells", "a place has no cell")
        real_level = max((level for (kind, _), level in self.levels.items() if kind == "real"), default=0)
        orders = [(prime, self.levels["prime", prime] - 1) for prime in self.finite]
        own = self.height_upper(self.real.gap_outside(real_level), orders)
        reason = f"the cells bound the height by {own.str(8, radius=False)}, which is more than is claimed"
        require(own < shell.lower + ROUNDING, "shells", reason)
        self.height = own.max(shell.lower).upper()

    def list_core(self, core: fmpq) -> None:
        self.height = self.height.max(core)
        rank = self.group.rank
        self.listed.update(self.lattice_vectors([tuple(int(i == j) for j in range(rank)) for i in range(rank)]))

    def may_be_wanted(self, vector: Vector) -> bool:
        """False only if the most that all places can carry is below the height of ±Σ nᵢPᵢ + T."""
        if not any(vector):
            return True
        height = self.group.height(vector)
        gap = self.real.gap_lower(vector) if self.wanted.limits else arb(1)
        orders = ((prime, place.denominator_order_upper(vector)) for prime, place in self.finite.items())
        if gap > 0 and self.height_upper(gap, orders) < height:
            return False
        if not height < HIGHEST_EXACT_POINT:
            raise Undecided("a candidate is too high to compute") if gap > 0 else TooWide
        return True


def wanted_abscissas(group: Group, wanted: Wanted, stated: Record) -> tuple[set[fmpq], int]:
    """Includes the x of each wanted point with ĥ ≤ the initial bound. Also gives the number of vectors listed."""
    bound = stated.initial_bound
    for shell in stated.shells:
        require(shell.upper == bound and 0 <= shell.lower < shell.upper, "shells", "they do not join up and descend")
        bound = shell.lower
    require(stated.core == bound, "shells", "they do not end at the core")

    sieve = Sieve(group, wanted, stated)
    for shell in stated.shells:
        sieve.descend(shell)
    sieve.list_core(stated.core)
    up_to_sign = {max(vector, tuple(-n for n in vector)) for vector in sieve.listed}
    return {x for vector in up_to_sign if sieve.may_be_wanted(vector) for x in group.abscissas(vector)}, len(up_to_sign)
