#!/usr/bin/env python3
"""Times ellog beside Sage on Linux, and prints a Markdown table.

    bench/run.py                       every row but the long sweeps
    bench/run.py sage records/rank12   the rows whose names begin so
    bench/run.py sweeps --no-sage

ellog's time is the median wall time of the whole process, held to the cores shown. Its memory is the
sum of the peaks of its processes. Sage's time is one run on one core without start-up, and includes
the curves on which it gives up or is stopped. The exit status is 1 if an answer is wrong or unproved.
"""

import argparse
import json
import math
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Run, SageRun, run_ellog, run_sage
from rows import LONG_GROUP, ROOT, Row, all_rows

SAGE_PARTS = ("schemes", "eclib", "pari", "flint", "symbolics", "modules", "repl")
COLUMNS = ("Row", "Cores", "ellog", "Runs", "Memory", "Sage", "Sage / ellog", "Older", "Target", "Met", "Notes")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="ROW", help="the start of a row's name")
    parser.add_argument("--list", action="store_true", help="print the names of the rows")
    parser.add_argument("--ellog", type=Path, metavar="BINARY", help="default: build this checkout")
    parser.add_argument("--older", type=Path, metavar="BINARY", help="also time this release of ellog")
    parser.add_argument("--sage", type=Path, metavar="PYTHON", help="default: install passagemath into .venv-sage")
    parser.add_argument("--no-sage", action="store_true", help="time only ellog")
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="passed to ellog")
    parser.add_argument(
        "--cubics", type=Path, action="append", default=[], metavar="FILE", help="add the median of these JSON Lines"
    )
    return parser.parse_intermixed_args()


def build_ellog() -> Path:
    subprocess.run([ROOT / "scripts/run", "--version"], check=True, stdout=subprocess.DEVNULL)
    return Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release/ellog"


def install_sage() -> Path:
    folder = ROOT / ".venv-sage"
    if not (folder / "installed").exists():
        print(f"Installing Sage (passagemath) into {folder}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        packages = [*(f"passagemath-{part}" for part in SAGE_PARTS), "fpylll"]
        subprocess.run([folder / "bin/pip", "install", "--quiet", "--only-binary", ":all:", *packages], check=True)
        (folder / "installed").touch()
    return folder / "bin/python"


def duration(seconds: float) -> str:
    return (
        f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s" if seconds < 100 else f"{seconds:.0f} s"
    )


def faults(row: Row, output: Path, sage: SageRun | None) -> tuple[list[str], list[str]]:
    """What is wrong with ellog's answers, and with Sage's."""
    count = sage_misses = we_miss = 0
    with output.open() as lines:
        for place, answer in enumerate(map(json.loads, lines)):
            count += len(answer["solutions"])
            if sage and (theirs := sage.abscissas[place]) is not None and answer["status"] != "partial":
                ours = {x for x, _ in answer["solutions"]}
                sage_misses += bool(ours - set(theirs))
                we_miss += bool(set(theirs) - ours)
    wrong = [f"{count} solutions, not {row.count}"] if row.count not in (None, count) else []
    wrong += [f"ellog misses points on {we_miss}"] if we_miss else []
    if not sage:
        return wrong, []
    failures = {"gave up on": sage.abscissas.count(None) - sage.stopped, "misses points on": sage_misses}
    failures[f"crashed or was stopped at {row.sage_limit} s on"] = sage.stopped
    return wrong, [f"Sage {what} {number}" for what, number in failures.items() if number]


def median_run(row: Row, ellog: Path, timeout: float | None, output: Path) -> tuple[Run, list[Run]]:
    """The median of the runs of a row's commands, and all of them."""
    options = [f"--threads={row.cores}", *([f"--timeout={timeout}"] if timeout else [])]
    runs = [run_ellog([str(ellog), name, *options, *rest], row.cores, output) for name, *rest in row.commands]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2], runs


def measure(
    row: Row, ellog: Path, older: Path | None, python: Path | None, timeout: float | None, output: Path
) -> tuple[list[str], bool]:
    """The cells of a row, and whether its answers are right."""
    older_time = duration(median_run(row, older, timeout, output)[0].seconds) if older else ""
    run, runs = median_run(row, ellog, timeout, output)
    megabytes = max(run.megabytes for run in runs)
    sage = run_sage(python, row.sage_curves, row.sage_primes, row.sage_limit) if python and row.sage_curves else None
    wrong, notes = faults(row, output, sage)
    wrong += [f"exit status {status}" for status in sorted({run.status for run in runs} - {0})]

    targets = [f"{row.times_sage:g}× Sage"] if row.times_sage else []
    targets += [duration(row.seconds)] if row.seconds else []
    targets += [f"{row.megabytes:g} MB"] if row.megabytes else []
    is_met = not wrong and megabytes < (row.megabytes or math.inf) and run.seconds < (row.seconds or math.inf)
    is_met = is_met and not (sage and row.times_sage and sage.seconds < row.times_sage * run.seconds)
    return [
        *(row.name, str(row.cores), duration(run.seconds), str(run.runs), f"{megabytes:.0f} MB"),
        *((duration(sage.seconds), f"{sage.seconds / run.seconds:.0f}×") if sage else ("", "")),
        older_time,
        ", ".join(targets),
        "" if not targets else "no" if not is_met else "?" if row.times_sage and not sage else "yes",
        "; ".join(wrong + notes),
    ], not wrong


def machine() -> str:
    models = [line for line in Path("/proc/cpuinfo").read_text().splitlines() if line.startswith("model name")]
    model = models[0].partition(": ")[2] if models else platform.machine()
    return f"{model}, {len(os.sched_getaffinity(0))} cores, load {os.getloadavg()[0]:.1f} at the start"


def main() -> int:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as scratch:
        rows = all_rows(Path(scratch), arguments.cubics)
        if unknown := [name for name in arguments.names if not any(row.name.startswith(name) for row in rows)]:
            sys.exit(f"no row's name begins with {', '.join(unknown)}; see --list")
        if arguments.names:
            rows = [row for row in rows if row.name.startswith(tuple(arguments.names))]
        if arguments.list:
            print("\n".join(row.name for row in rows))
            return 0
        rows = [row for row in rows if arguments.names or not row.name.startswith(LONG_GROUP)]
        needs_sage = not arguments.no_sage and any(row.sage_curves for row in rows)
        python = (arguments.sage or install_sage()).absolute() if needs_sage else None
        older = arguments.older and arguments.older.absolute()
        ellog = (arguments.ellog or build_ellog()).absolute()

        print(f"{machine()}\n\n| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|", flush=True)
        all_right = True
        for row in rows:
            cells, is_right = measure(row, ellog, older, python, arguments.timeout, Path(scratch) / "output")
            print(f"| {' | '.join(cells)} |", flush=True)
            all_right &= is_right
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
