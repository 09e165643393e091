"""The direct search of a strip."""

from functools import lru_cache

from flint import fmpq, fmpq_mpoly, nmod_poly

from .outcome import Undecided
from .plane import Pair, coefficients_in_u, points_above, primes_up_to

BLOCK = 1 << 20
WIDEST = 1 << 39


# The strips of Mordell's cubic forms meet the same few curves modulo each prime.
@lru_cache(maxsize=1 << 14)
def residues_with_a_root(rows: tuple[tuple[int, ...], ...], prime: int) -> int:
    """Bit v is set if Σ rows[i][j]·uⁱvʲ has a zero (u, v) modulo the prime."""
    coefficients = [nmod_poly(list(row), prime) for row in rows]
    fibres = (nmod_poly([int(coefficient(v)) for coefficient in coefficients], prime) for v in range(prime))
    return sum(1 << v for v, fibre in enumerate(fibres) if fibre.is_zero() or fibre.roots())


def search_strip(curve: fmpq_mpoly, radius: int) -> set[Pair]:
    """Includes all integer points with |v| ≤ radius. A value of v is discarded only by a congruence."""
    if radius > WIDEST:
        raise Undecided(f"the strip of radius {radius} is too wide to search")
    block = min(BLOCK, 2 * radius + 1)
    rows = [coefficient.numer().coeffs() for coefficient in coefficients_in_u(curve)]
    patterns = {}
    for prime in primes_up_to(8 * radius.bit_length()):
        reduced = tuple(tuple(int(entry % prime) for entry in row) for row in rows)
        pattern, length = residues_with_a_root(reduced, prime), prime
        while length < block + prime:
            pattern, length = pattern | pattern << length, 2 * length
        patterns[prime] = pattern & ((1 << block + prime) - 1)

    survivors = []
    for start in range(-radius, radius + 1, block):
        alive = (1 << min(block, radius + 1 - start)) - 1
        for prime, pattern in patterns.items():
            if alive:
                alive &= pattern >> start % prime
        while alive:
            offset = alive.bit_length() - 1
            survivors.append(fmpq(start + offset))
            alive ^= 1 << offset
    return points_above(curve, survivors)
