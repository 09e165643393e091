"""The work that is measured, and the target for each."""

import json
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
#: These take many minutes, and run only when they are named.
LONG_GROUP = "sweeps"


@dataclass
class Row:
    name: str
    #: ellog's arguments. With several commands, the row shows the median one.
    commands: list[list[str]]
    #: The targets.
    seconds: float | None = None
    times_sage: float | None = None
    megabytes: float | None = 1000
    cores: int = 1
    #: How many solutions there are in all, where that is known.
    count: int | None = None
    #: The same work for Sage, and the seconds that it gets for one curve.
    sage_curves: list[list[int]] = field(default_factory=list)
    sage_primes: list[int] = field(default_factory=list)
    sage_limit: int = 20


def solve(equation: object, *options: str) -> list[list[str]]:
    return [["solve", "--json", *options, "--", str(equation)]]


def cases(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("{")]


def solve_case(case: dict[str, Any]) -> list[list[str]]:
    options = [f"--assume={name}" for name in case.get("assume", [])]
    options += [f"--primes={case['primes']}"] if "primes" in case else []
    options += [f"--generators={json.dumps(case['generators'])}"] if "generators" in case else []
    return solve(case["equation"], *options)


def beside_sage(scratch: Path) -> Iterator[Row]:
    mordell = [[0, k] for k in random.Random(1).sample([k for k in range(-10_000, 10_001) if k], 400)]
    (scratch / "mordell.txt").write_text("".join(f"{curve}\n" for curve in mordell))
    yield Row("sage/mordell-400", [["batch", str(scratch / "mordell.txt")]], times_sage=200, sage_curves=mordell)

    family = [["family", "y^2 = x^3 - 36x - 864k(k-1)(2k-1)", "k=1..100"]]
    squares = [[-36, -864 * k * (k - 1) * (2 * k - 1)] for k in range(1, 101)]
    yield Row("sage/squares-100", family, times_sage=25, sage_curves=squares)

    curve, primes = [-172, 505], [3, 5, 7]
    command = solve(curve, f"--primes={primes}")
    yield Row("sage/s-integral", command, 0.3, 25, count=144, sage_curves=[curve], sage_primes=primes, sage_limit=600)

    curve = [-1642032, 628747920]
    yield Row("sage/rank6", solve(curve), 1, 500, 150, count=140, sage_curves=[curve], sage_limit=600)


def single_curves() -> Iterator[Row]:
    yield Row("single/mordell+17", solve([0, 17]), 0.015, megabytes=150, count=16, sage_curves=[[0, 17]])
    yield Row("single/rank7", solve([-147952, 21183760], "--assume=GRH"), 3, megabytes=150, count=182)
    for case in cases(ROOT / "bench/curves.jsonl"):
        is_record = case["group"] == "records"
        seconds = {"rank12": 2, "rank17": 20, "rank28": 600}[case["label"]] if is_record else 60
        name = f"{case['group']}/{case['label']}"
        yield Row(name, solve_case(case), seconds, cores=2 if is_record else 1, count=case["count"])


def cubics(more: list[Path]) -> Iterator[Row]:
    lines = (ROOT / "examples/general-cubic.tsv").read_text().splitlines()[1:]
    for label, equation in (line.split("\t") for line in lines):
        yield Row(f"cubics/{label.lower().replace(' ', '-')}", solve(equation), 1)
    if commands := [command for path in more for case in cases(path) for command in solve_case(case)]:
        yield Row(f"cubics/median-of-{len(commands)}", commands, 0.2)


def growth() -> Iterator[Row]:
    """How time grows with the number of primes and with the coefficients. These have no target."""
    primes = [n for n in range(2, 2000) if all(n % d for d in range(2, math.isqrt(n) + 1))]
    for name, curve, counts in (
        ("mordell+17", [0, 17], (1, 10, 30, 100, 300)),
        ("rank3", [0, 0, 1, -7, 6], (1, 10, 30, 100)),
    ):
        for count in counts:
            yield Row(f"growth/{name}-{count}-primes", solve(curve, f"--primes=..{primes[count - 1]}"), megabytes=None)
    for digits in range(1, 6):
        yield Row(f"growth/n=10^{digits}+7", solve([2, (10**digits + 7) ** 2]), megabytes=None)
    for digits in (6, 20, 100, 500):
        n = 10**digits + 7
        yield Row(f"growth/given-n=10^{digits}+7", solve([2, n**2], f"--generators=[[0,{n}]]"), megabytes=None)


def sweeps() -> Iterator[Row]:
    def mordell(bound: int, *options: str) -> list[list[str]]:
        return [["family", "y^2 = x^3 + k", f"k=-{bound}..{bound}", *options]]

    yield Row(f"{LONG_GROUP}/mordell-10000", mordell(10_000), megabytes=300, cores=2, count=17_158)
    yield Row(f"{LONG_GROUP}/ranks-10000", mordell(10_000, "--ranks"), 600, megabytes=300, cores=2, count=17_158)
    yield Row(f"{LONG_GROUP}/mordell-100000", mordell(100_000), 1200, megabytes=300, cores=2, count=117_416)
    for name, first in (("+10^7", 10**7), ("-10^7", -(10**7) - 999)):
        command = [["family", "y^2 = x^3 + k", f"k={first}..{first + 999}"]]
        yield Row(f"{LONG_GROUP}/mordell-near{name}", command, megabytes=300, cores=2)


def all_rows(scratch: Path, more_cubics: list[Path]) -> list[Row]:
    return [*beside_sage(scratch), *single_curves(), *cubics(more_cubics), *growth(), *sweeps()]
