#!/usr/bin/env python3
"""Bremner, Stroeker and Tzanakis, "On sums of consecutive squares": Tables 1 to 3, and the conjecture.

    examples/consecutive-squares.py [BOUND [OPTION...]]

It solves k = 1..BOUND (100) into consecutive-squares-BOUND.jsonl, and resumes from that file.
Options such as --retry and --timeout go to ellog.
"""

import json
import os
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

# The paper's (4). It is k² + … + (k + n − 1)² = t², with x = 12n + 12k − 6 and y = 72t.
FAMILY = "y^2 = x^3 - 36x - 864k(k-1)(2k-1)"
Point = tuple[Fraction, Fraction] | None


def add(p: Point, q: Point) -> Point:
    if p is None or q is None:
        return p or q
    if p[0] == q[0] and p[1] == -q[1]:
        return None
    slope = (3 * p[0] ** 2 - 36) / (2 * p[1]) if p == q else (q[1] - p[1]) / (q[0] - p[0])
    x = slope**2 - p[0] - q[0]
    return x, slope * (p[0] - x) - p[1]


def is_torsion(point: Point) -> bool:
    """By Nagell and Lutz, exactly when its multiples stay integral."""
    multiple = point
    while multiple is not None and multiple[0].denominator == 1:
        multiple = add(multiple, point)
    return multiple is None


def conjecture_holds(k: int, generator: list[str]) -> bool:
    """Whether (12k + 6, 72k) is ± the generator, up to torsion."""
    x, y = map(Fraction, generator)
    return any(is_torsion(add((Fraction(12 * k + 6), Fraction(72 * k)), (x, sign * y))) for sign in (1, -1))


def main() -> None:
    bound = int(sys.argv[1]) if sys.argv[1:] else 100
    ellog = os.environ.get("ELLOG", Path(__file__).resolve().parent.parent / "scripts/run")
    file = Path(f"consecutive-squares-{bound}.jsonl")
    status = subprocess.call([ellog, "family", FAMILY, f"k=1..{bound}", "--ranks", "--out", file, *sys.argv[2:]])
    if status not in (0, 3):
        sys.exit(status)
    answers = {int(answer["parameters"]["k"]): answer for answer in map(json.loads, file.read_text().splitlines())}
    proved = {k: answer for k, answer in answers.items() if answer["status"] == "complete"}
    points = {k: [(int(x), int(y)) for x, y in answer["solutions"] if int(y) >= 0] for k, answer in proved.items()}

    print("Table 1: k, the rank, and generators")
    # A list can be proved without the group.
    with_basis = {k: answer for k, answer in proved.items() if answer["generators"]}
    for k, answer in with_basis.items():
        print(k, answer["rank"]["upper"], *(f"({x}, {y})" for x, y in answer["generators"]))
    print("\nTable 2: k, and the integer points (X, Y) but (0, 0), with X = x - 6(2k - 1) and Y >= 0")
    for k in proved:
        print(k, *(f"({x - 12 * k + 6}, {y})" for x, y in points[k] if x != 12 * k - 6))
    print("\nTable 3: k, and each (m, t) with k^2 + ... + m^2 = t^2 and m > k")
    for k in proved:
        if sums := [((x - 6) // 12, y // 72) for x, y in points[k] if x % 12 == 6 and y % 72 == 0 and y > 72 * k]:
            print(k, *sums)

    rank_one = {k: answer["generators"][0] for k, answer in with_basis.items() if answer["rank"]["upper"] == 1}
    failures = [k for k, generator in rank_one.items() if not conjecture_holds(k, generator)]
    print(f"\nProved: {len(proved)} of {bound}. Not proved: {[k for k in range(1, bound + 1) if k not in proved]}")
    if without_basis := sorted(proved.keys() - with_basis.keys()):
        print(f"Proved without a basis: {without_basis}. Add --retry --timeout 300 to settle their ranks.")
    print("Curves by rank:", dict(sorted(Counter(answer["rank"]["upper"] for answer in with_basis.values()).items())))
    print(
        f"(12k + 6, 72k) generates on {len(rank_one) - len(failures)} of {len(rank_one)} of rank 1. Not on: {failures}"
    )
    sys.exit(status)


if __name__ == "__main__":
    main()
