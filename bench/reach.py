#!/usr/bin/env python3
"""The share of random equations that ellog proves, by kind and size, as a Markdown table.

    bench/reach.py [--seed 1] [--count 40] [--timeout 20] [KIND...]

Each equation gets one core. The exit status is 1 if a proved list lacks its planted point.
"""

import argparse
import json
import math
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from run import build_ellog, duration, machine

#: Draws an integer other than 0, of either sign, up to a size. The size 0 gives 0.
Draw = Callable[[int], int]


@dataclass
class Case:
    equation: str
    primes: list[int] = field(default_factory=list)
    planted: list[str] | None = None


def short_model(a_size: int, b_size: int, primes: tuple[int, ...] = ()) -> Callable[[Draw], Case]:
    return lambda draw: Case(f"[{draw(a_size)}, {draw(b_size)}]", list(primes))


def planted(draw: Draw) -> Case:
    x = 2 * 10**9 + draw(10**9)
    y = math.isqrt(x**3) + draw(3)
    a, b = divmod(y**2 - x**3, x)
    return Case(f"[{a}, {b}]", planted=[str(x), str(y)])


def two_torsion(draw: Draw) -> Case:
    return Case(f"[0, {draw(10**5)}, 0, {draw(10**10)}, 0]")


def cubic(draw: Draw) -> Case:
    return Case(" + ".join(f"({draw(20)}) x^{i} y^{j}" for i in range(4) for j in range(4 - i)) + " = 0")


def quartic(draw: Draw) -> Case:
    return Case(f"y^2 = {abs(draw(300))} x^4 + " + " + ".join(f"({draw(300)}) x^{i}" for i in range(4)))


KINDS = {
    "weierstrass-6": short_model(10**4, 10**6),
    "weierstrass-9": short_model(10**6, 10**9),
    "weierstrass-12": short_model(10**8, 10**12),
    "planted": planted,
    "two-torsion": two_torsion,
    "mordell-9": short_model(0, 10**9),
    "mordell-12": short_model(0, 10**12),
    "s-mordell-7": short_model(0, 10**7, (2, 3, 5)),
    "s-weierstrass-7": short_model(5 * 10**4, 10**7, (2, 3, 5)),
    "cubic": cubic,
    "quartic": quartic,
}


def cases(kind: str, seed: str, count: int) -> list[Case]:
    random = Random(f"{kind} {seed}")
    return [KINDS[kind](lambda size: size and random.choice((-1, 1)) * random.randint(1, size)) for _ in range(count)]


def statuses(ellog: Path, drawn: list[Case], timeout: float) -> Counter[str]:
    """How many answers have each status, and how many are `wrong`. Each `partial` one is named on standard error."""
    lines = "".join(json.dumps({"equation": case.equation, "primes": case.primes}) + "\n" for case in drawn)
    command = [str(ellog), "batch", "-", f"--timeout={timeout}"]
    output = subprocess.run(command, input=lines, capture_output=True, text=True, check=False).stdout
    counts: Counter[str] = Counter()
    for case, answer in zip(drawn, map(json.loads, output.splitlines()), strict=True):
        counts[answer["status"]] += 1
        if answer["status"] == "partial":
            print(f"{case.equation}: {answer['reason']}", file=sys.stderr)
        elif case.planted and case.planted not in answer["solutions"]:
            counts["wrong"] += 1
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--ellog", type=Path, metavar="BINARY", help="default: build this checkout")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--timeout", type=float, default=20, metavar="SECONDS")
    arguments = parser.parse_intermixed_args()
    if unknown := [kind for kind in arguments.kinds if kind not in KINDS]:
        parser.error(f"there is no kind {unknown[0]}; see --help")
    ellog, wrong = (arguments.ellog or build_ellog()).absolute(), 0
    print(f"{machine()}\n\n| Kind | Complete | Under GRH | Partial | Wrong | Time |\n{'|---' * 6}|", flush=True)
    for kind in arguments.kinds or KINDS:
        start = time.monotonic()
        counts = statuses(ellog, cases(kind, arguments.seed, arguments.count), arguments.timeout)
        cells = [str(counts[status]) for status in ("complete", "conditional", "partial", "wrong")]
        print(f"| {kind} | {' | '.join(cells)} | {duration(time.monotonic() - start)} |", flush=True)
        wrong += counts["wrong"]
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
