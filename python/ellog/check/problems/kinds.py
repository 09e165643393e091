"""The kinds of number in a clause `… is …`."""

import re
from functools import cache

from flint import fmpq, fmpq_poly, fmpz

from ..language import Unreadable
from ..plane import primes_up_to, without_primes
from ..recurrence import NAMED, Recurrence

K = fmpq_poly([0, 1])
POWERS = {"a square": 2, "a cube": 3, "a fourth power": 4, "a fifth power": 5}
SIDES = {"a triangular": 3, "a pentagonal": 5, "a hexagonal": 6, "a heptagonal": 7, "an octagonal": 8}
# The values of each at 0, 1, 2, …
COUNTED = {f"{name} number": ((sides - 2) * K * K - (sides - 4) * K) / 2 for name, sides in SIDES.items()} | {
    "a tetrahedral number": K * (K + 1) * (K + 2) / 6,
    "a square pyramidal number": K * (K + 1) * (2 * K + 1) / 6,
}
SEQUENCES: dict[str, Recurrence] = {f"a {name.capitalize()} number": each for name, each in NAMED.items()}
SMOOTHEST = 10**6


def base_of(kind: str) -> int | None:
    match = re.fullmatch("a power of ([0-9]+)", kind)
    if match and fmpz(match[1]) < 2:
        raise Unreadable("a base is below 2")
    return int(fmpz(match[1])) if match else None


@cache
def smooth_primes(kind: str) -> list[int] | None:
    match = re.fullmatch("([0-9]+)-smooth", kind)
    if match and fmpz(match[1]) > SMOOTHEST:
        raise Unreadable("a smooth number has too many primes")
    return primes_up_to(int(match[1])) if match else None


def is_integer_of_kind(number: fmpz, kind: str) -> bool:
    if kind in ("an integer", "even", "odd", "prime"):
        return kind == "an integer" or bool(
            number.is_probable_prime() if kind == "prime" else number % 2 == (kind == "odd")
        )
    if kind in COUNTED:
        return any(root.q == 1 and root >= 0 for root, _ in (COUNTED[kind] - number).roots())
    if kind in SEQUENCES:
        return any(index >= 0 for index in SEQUENCES[kind].indices(int(number)))
    if base := base_of(kind):
        return number > 0 and without_primes(number, [base]) == 1
    if (primes := smooth_primes(kind)) is None:
        raise Unreadable(f"{kind!r} is no kind of number")
    return number != 0 and abs(without_primes(number, primes)) == 1


def roots_of(number: fmpq, degree: int) -> list[fmpq]:
    return [root for root, _ in (K**degree - number).roots()]
