#!/usr/bin/env python3
"""Measures the second checker against the solver. Run it with PYTHONPATH=python, or with the package installed.

    second_checker.py sweep ELLOG CASES.jsonl...           solves each case, and times the check of its certificate
    second_checker.py alter ELLOG CERTIFICATES.jsonl...    alters each field, and compares with `ellog verify`

A case has `equation`, and may have `primes`, `assume`, `method` and `rank`. Cases of rank above 5 are left out.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

from alterations import alterations

import ellog

LARGEST_RANK = 5


def lines_of(file: Path) -> list[Any]:
    return [json.loads(line) for line in file.read_text(encoding="utf-8").splitlines()]


def solve(binary: str, case: Any, timeout: float) -> str | None:
    """The certificate, if the solver proves the case."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "proof.json")
        command = [binary, "solve", case["equation"], "--certificate", str(file), "--timeout", str(timeout)]
        command += ["--method", case.get("method", "auto"), "--threads", "1"]
        for option, values in (("--primes", case.get("primes")), ("--assume", case.get("assume"))):
            if values:
                command += [option, ",".join(map(str, values))]
        subprocess.run(command, capture_output=True)
        return file.read_text(encoding="utf-8") if file.exists() else None


def is_verified_by(binary: str, certificate: str, timeout: float) -> bool:
    command = [binary, "verify", "-", "--timeout", str(timeout), "--threads", "1"]
    return subprocess.run(command, input=certificate.encode(), capture_output=True).returncode == 0


def sweep(binary: str, files: list[Path], timeout: float, method: str) -> bool:
    all_verified = True
    print("| Cases | Outcomes | Median | Worst |\n|---|---|---|---|")
    for file in files:
        outcomes: Counter[str] = Counter()
        times = []
        for case in lines_of(file):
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
                print(case["equation"], outcome.verdict, outcome.reason or outcome.not_checked, file=sys.stderr)
        counts = ", ".join(f"{count} {verdict}" for verdict, count in outcomes.most_common())
        times = times or [0]
        print(f"| {file.stem} | {counts} | {statistics.median(times):.2f} s | {max(times):.1f} s |", flush=True)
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
    parser.add_argument("task", choices=["sweep", "alter"])
    parser.add_argument("binary", help="the ellog program")
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--timeout", type=float, default=60, help="seconds for each run of the program")
    parser.add_argument("--method", default="auto", help="the solver's route in a sweep")
    arguments = parser.parse_args()
    common = arguments.binary, arguments.files, arguments.timeout
    return 0 if (sweep(*common, arguments.method) if arguments.task == "sweep" else alter(*common)) else 1


if __name__ == "__main__":
    sys.exit(main())
