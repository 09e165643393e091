#!/usr/bin/env python3
"""All elliptic curves over Q with good reduction outside a set S of primes.

    examples/good-reduction.py PRIMES [OPTION...]        such as 2,3,5

The minimal discriminant of such a curve is w·u⁶, where u is an S-unit and w = ±Π p^e with 0 ≤ e ≤ 5. Since
c₄³ − c₆² = 1728Δ, the pair (c₄/u², c₆/u³) is an S-integral point of y² = x³ − 1728w. Only u modulo squares matters.

It solves these 2·6^|S| equations into good-reduction-PRIMES.jsonl, and resumes from that file. It prints the minimal
model of each curve, and then their number. Options such as --retry and --timeout go to ellog.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path


def signed_products(primes: list[int], exponent_count: int) -> Iterator[int]:
    for sign, *exponents in product((1, -1), *[range(exponent_count)] * len(primes)):
        yield sign * prod(prime**exponent for prime, exponent in zip(primes, exponents, strict=True))


def has_integral_model(c4: int, c6: int) -> bool:
    """Kraus's conditions."""
    at_two = c6 % 4 == 3 or (c4 % 16 == 0 and c6 % 32 in (0, 8))
    return (c4**3 - c6**2) % 1728 == 0 and c6 % 27 not in (9, 18) and at_two


def minimal_invariants(c4: Fraction, c6: Fraction, primes: list[int]) -> tuple[int, int] | None:
    """The least pair (u⁴c₄, u⁶c₆) with an integral model, for an S-unit u, if there is one."""
    scale = c4.denominator * c6.denominator * prod(prime for prime in primes if prime <= 3)
    first, second = int(c4 * scale**4), int(c6 * scale**6)
    if not has_integral_model(first, second):
        return None
    for p in primes:
        while first % p**4 == 0 and second % p**6 == 0 and has_integral_model(first // p**4, second // p**6):
            first, second = first // p**4, second // p**6
    return first, second


def model(c4: int, c6: int) -> list[int]:
    """The model with these invariants that has a₁ and a₃ in {0, 1}, and |a₂| ≤ 1."""
    b2 = (5 - c6) % 12 - 5
    b4 = (b2**2 - c4) // 24
    b6 = (36 * b2 * b4 - b2**3 - c6) // 216
    a1, a3 = b2 % 2, b6 % 2
    return [a1, (b2 - a1) // 4, a3, (b4 - a1 * a3) // 2, (b6 - a3) // 4]


def main() -> None:
    if not sys.argv[1:] or not all(word.isdecimal() for word in sys.argv[1].split(",")):
        sys.exit(__doc__)
    primes = sorted({int(word) for word in sys.argv[1].split(",")})
    ellog = os.environ.get("ELLOG", Path(__file__).resolve().parent.parent / "scripts/run")
    listed = ",".join(map(str, primes))
    equations, file = Path(f"good-reduction-{listed}.txt"), Path(f"good-reduction-{listed}.jsonl")
    equations.write_text("".join(f"[0, {-1728 * w}]\n" for w in signed_products(primes, 6)))
    status = subprocess.call([ellog, "batch", equations, "--primes", listed, "--out", file, *sys.argv[2:]])
    if status not in (0, 3):
        sys.exit(status)
    answers = [json.loads(line) for line in file.read_text().splitlines()]
    points = [(Fraction(x), Fraction(y)) for answer in answers for x, y in answer["solutions"]]
    twists = (minimal_invariants(u**2 * x, u**3 * y, primes) for x, y in points for u in signed_products(primes, 2))
    curves = sorted({pair for pair in twists if pair}, key=lambda pair: (abs(pair[0] ** 3 - pair[1] ** 2), pair))
    for c4, c6 in curves:
        print(model(c4, c6))

    unproved = [answer for answer in answers if answer["status"] != "complete"]
    for answer in unproved:
        print(f"Not proved: {answer['equation']}: {answer.get('reason', answer['assumes'])}")
    print(f"{'At least' if unproved else 'Exactly'} {len(curves)} curves have good reduction outside {{{listed}}}.")
    sys.exit(status)


if __name__ == "__main__":
    main()
