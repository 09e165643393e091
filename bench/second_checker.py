#!/usr/bin/env python3
"""Measures the second checker against the solver. Run it with PYTHONPATH=python, or with the package installed.

    second_checker.py draw ELLOG                           solves seeded cases of each kind, and times their checks
    second_checker.py sweep ELLOG CASES.jsonl...           does the same for the cases of these files
    second_checker.py alter ELLOG CERTIFICATES.jsonl...    alters each field, and compares with `ellog verify`

A case has `equation`, and may have `primes`, `assume`, `method`, `rank` and further `args`. Cases of rank above 5 are
left out.
"""

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from alterations import alterations

import ellog

LARGEST_RANK = 5


class Draw(random.Random):
    """The parts of a random problem, as text."""

    def number(self, size: int) -> str:
        return f"({self.choice([-1, 1]) * self.randint(1, size)})"

    def polynomial(self, name: str, degree: int, size: int) -> str:
        lower = (f"({self.randint(-size, size)})*{name}^{i}" for i in range(degree))
        return " + ".join([f"{self.number(3)}*{name}^{degree}", *lower])

    def form(self, degree: int) -> str:
        return " + ".join(f"{self.number(4)}*x^{degree - i}*y^{i}" for i in range(degree + 1))

    def primes(self, most: int) -> list[int]:
        return sorted(self.sample([2, 3, 5, 7, 11], self.randint(1, most)))

    def powers(self, most: int, exponents: str = "abc") -> str:
        return "*".join(f"{base}^{name}" for base, name in zip(self.primes(most), exponents, strict=False))

    def curve(self, size: int) -> str:
        return str(
            [self.randint(0, 1), self.randint(-1, 1), self.randint(0, 1), *(self.randint(-size, size) for _ in "46")]
        )

    def condition(self) -> str:
        return self.choice(["", "", ", x > 0", ", x > y, y > 3", ", x is odd", ", y ≡ 1 (mod 3)"])

    def shape(self) -> str:
        choices = [
            f"x^2 + {self.number(1)}*x*y + {self.randint(1, 9)}*y^2 = {self.randint(1, 10**6)}",
            f"y*({self.polynomial('x', 2, 9)}) = {self.polynomial('x', 3, 40)}",
            f"(x + {self.number(4)}*y + 1)*({self.number(4)}*x + y) = {self.number(10**4)}",
            f"{self.form(3)} = {self.form(2)}",
            f"1/x + {self.number(5)}/y = 1/{self.number(60)}",
        ]
        return self.choice(choices)

    def system(self) -> str:
        choices = [
            f"y^2 = {self.polynomial('x', 2, 6)}, z^2 = {self.polynomial('x', self.randint(1, 2), 6)}",
            f"x + y + z = {self.number(9)}, x*y*z = {self.number(30)}",
            f"x^2 + {self.number(5)}*y^2 + {self.number(5)}*z^2 = {self.number(30)}, y^2 - z^2 = x^2 + 3",
            f"{self.polynomial('x', 3, 9)} is a {self.choice(['square', 'triangular number', 'pentagonal number'])}",
        ]
        return self.choice(choices)

    def recurrence(self) -> str:
        rule = f"u(n) = {self.number(4)}*u(n-1) + {self.number(1)}*u(n-2)"
        own = f"u(0) = {self.randint(0, 3)}, u(1) = {self.number(4)}, {rule}, u(n)"
        value = self.choice([self.polynomial("x", 2, 3), f"{self.number(3)}*{self.powers(2)}"])
        return f"{self.choice([own, 'fibonacci(n)', 'lucas(n)', 'pell(n)'])} = {value}"


KINDS: dict[str, Callable[[Draw], Any]] = {
    "Weierstrass equations": lambda d: {"equation": d.curve(1000)},
    "The same by Thue equations": lambda d: {"equation": d.curve(1000), "method": "thue"},
    "S-integral points": lambda d: {"equation": d.curve(100), "primes": d.primes(3)},
    "The same by quartic forms": lambda d: {"equation": d.curve(20), "primes": d.primes(2), "method": "thue"},
    "The same by cubic forms": lambda d: {
        "equation": f"y^2 = x^3 + {d.number(200)}",
        "primes": d.primes(2),
        "method": "thue",
    },
    "Cubics": lambda d: {"equation": f"{d.polynomial('x', 3, 5)} = {d.polynomial('y', 3, 5)}"},
    "Quartics": lambda d: {"equation": f"y^2 = {d.polynomial('x', 4, 9)}"},
    "Thue equations of degree 3 to 6": lambda d: {"equation": f"{d.form(d.randint(3, 6))} = {d.number(200)}"},
    "Thue–Mahler equations of degree 3 or 4": lambda d: {
        "equation": f"{d.form(d.randint(3, 4))} = {d.number(9)}*{d.powers(3)}",
        "args": d.choice([[], ["--coprime"]]),
    },
    "Curves that are finite by their shape": lambda d: {"equation": d.shape()},
    "Systems": lambda d: {"equation": d.system()},
    "f(x) = cW": lambda d: {"equation": f"{d.polynomial('x', d.randint(2, 3), 9)} = {d.number(3)}*{d.powers(3)}"},
    "x² + cW = y³ or y⁴": lambda d: {
        "equation": f"x^2 + {d.number(5)}*{d.powers(1)} = y^{d.randint(3, 4)}",
        "args": d.choice([[], ["--coprime"], ["--positive"]]),
    },
    "Three products of powers": lambda d: {
        "equation": f"{d.number(5)}*{d.powers(2)} + {d.number(9)} = {d.number(3)}*{d.powers(2, 'fg')}"
    },
    "aW + bW′ = zⁿ": lambda d: {
        "equation": f"{d.number(3)}*{d.powers(1)} + {d.number(3)}*{d.powers(1, 'f')} = z^{d.randint(2, 3)}"
    },
    "ax² + cW = byⁿ": lambda d: {
        "equation": f"{d.randint(1, 3)}*x^2 + {d.number(30)}*{d.choice(['1', d.powers(1)])} = {d.randint(1, 3)}*y^5",
        "args": ["--coprime"],
    },
    "Recurrences": lambda d: {"equation": d.recurrence()},
    "Integer points of conics": lambda d: {
        "equation": f"{d.form(2)} + {d.number(9)}*x + {d.number(9)}*y = {d.number(50)}{d.condition()}"
    },
    "Rational points of conics, cubics and quartics": lambda d: {
        "equation": d.choice([f"{d.form(d.randint(2, 3))} = {d.number(9)}", f"y^2 = {d.polynomial('x', 4, 5)}"]),
        "args": ["--rationals", "--count", "4", *d.choice([[], ["--positive"]])],
    },
    "Homogeneous conics and cubics": lambda d: {
        "equation": f"{d.form(n := d.randint(2, 3))} = {d.number(9)}*z^{n}{d.choice(['', ', gcd(x, y, z) = 1'])}",
        "args": ["--count", "6", *d.choice([[], ["--positive"]])],
    },
}


def drawn(kind: str, count: int) -> list[Any]:
    draw = Draw(kind)
    return [KINDS[kind](draw) for _ in range(count)]


def lines_of(file: Path) -> list[Any]:
    return [json.loads(line) for line in file.read_text(encoding="utf-8").splitlines()]


def solve(binary: str, case: Any, timeout: float) -> str | None:
    """The certificate, if the solver proves the case."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "proof.json")
        command = [binary, "solve", case["equation"], "--certificate", str(file), "--timeout", str(timeout)]
        command += ["--method", case.get("method", "auto"), "--threads", "1", *case.get("args", ())]
        for option, values in (("--primes", case.get("primes")), ("--assume", case.get("assume"))):
            if values:
                command += [option, ",".join(map(str, values))]
        subprocess.run(command, capture_output=True)
        return file.read_text(encoding="utf-8") if file.exists() else None


def is_verified_by(binary: str, certificate: str, timeout: float) -> bool:
    command = [binary, "verify", "-", "--timeout", str(timeout), "--threads", "1"]
    return subprocess.run(command, input=certificate.encode(), capture_output=True).returncode == 0


def sweep(binary: str, groups: dict[str, list[Any]], timeout: float, method: str) -> bool:
    all_verified = True
    print("| Cases | Outcomes | Median | Worst |\n|---|---|---|---|")
    for name, cases in groups.items():
        outcomes: Counter[str] = Counter()
        times = []
        for case in cases:
            if case.get("rank", 0) > LARGEST_RANK:
                continue
            certificate = solve(binary, {"method": method} | case, timeout)
            if certificate is None:
                outcomes["not solved"] += 1
                continue
            start = time.perf_counter()
            outcome = ellog.check(certificate)
            times.append(time.perf_counter() - start)
            outcomes[outcome.verdict] += 1
            if not outcome:
                all_verified = False
                print(case, outcome.verdict, outcome.reason or outcome.not_checked, file=sys.stderr)
        counts = ", ".join(f"{count} {verdict}" for verdict, count in outcomes.most_common())
        times = times or [0]
        print(f"| {name} | {counts} | {statistics.median(times):.2f} s | {max(times):.1f} s |", flush=True)
    return all_verified


def alter(binary: str, files: list[Path], timeout: float) -> bool:
    """Counts the pairs of verdicts, and names the kinds of alteration that only one checker accepts."""
    pairs: Counter[tuple[bool, bool]] = Counter()
    differences: Counter[tuple[str, str]] = Counter()
    for certificate in (certificate for file in files for certificate in lines_of(file) if "route" in certificate):
        for kind, altered in alterations(certificate):
            text = json.dumps(altered)
            first = is_verified_by(binary, text, timeout)
            second = ellog.check(text).verdict in ("verified", "incomplete")
            pairs[first, second] += 1
            if first != second:
                differences["verify" if first else "the second checker", kind] += 1
                print(certificate["equation"], "|", kind, "| verify:", first, file=sys.stderr)
    print(f"{pairs.total()} altered; both refuse {pairs[False, False]}, both accept {pairs[True, True]}")
    for (checker, kind), count in sorted(differences.items()):
        print(f"{count:5} accepted only by {checker}: {kind}")
    return pairs[False, True] == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", choices=["draw", "sweep", "alter"])
    parser.add_argument("binary", help="the ellog program")
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--timeout", type=float, default=60, help="seconds for each run of the program")
    parser.add_argument("--method", default="auto", help="the solver's route in a sweep")
    parser.add_argument("--count", type=int, default=20, help="the number of cases of each kind that are drawn")
    arguments = parser.parse_args()
    if (arguments.task == "draw") == bool(arguments.files):
        parser.error("`sweep` and `alter` need files, and `draw` takes none")
    if arguments.task == "alter":
        return 0 if alter(arguments.binary, arguments.files, arguments.timeout) else 1
    groups = {file.stem: lines_of(file) for file in arguments.files}
    groups = groups or {kind: drawn(kind, arguments.count) for kind in KINDS}
    return 0 if sweep(arguments.binary, groups, arguments.timeout, arguments.method) else 1


if __name__ == "__main__":
    sys.exit(main())
