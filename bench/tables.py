#!/usr/bin/env python3
"""Compares `ellog tabulate --conductor N` with Cremona's tables in PARI's `elldata`.

    bench/tables.py target/release/ellog                 every N up to 1,000, and 60 random ones up to 500,000
    bench/tables.py target/release/ellog --all 0 --sample 10 --seed 2

The random conductors all have curves. The exit status is 1 if a list differs or is not proved.
"""

import argparse
import subprocess
import sys
import time
from pathlib import Path
from random import Random

LARGEST = 499_999


def gp(program: str) -> list[str]:
    done = subprocess.run(["gp", "-q", "-s", "256M"], input=program, capture_output=True, text=True, check=True)
    return done.stdout.replace(" ", "").splitlines()


def cremona(conductors: list[int]) -> dict[int, set[str]]:
    """The minimal models of each conductor."""
    models: dict[int, set[str]] = {conductor: set() for conductor in conductors}
    for line in gp(f'foreach({conductors}, N, foreach(ellsearch(N), curve, print(N, ":", curve[2])))'):
        conductor, model = line.split(":")
        models[int(conductor)].add(model)
    return models


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ellog", type=Path)
    parser.add_argument("--all", type=int, default=1000, metavar="N", help="take every conductor up to this")
    parser.add_argument("--sample", type=int, default=60, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", default="60", metavar="SECONDS", help="for each equation")
    arguments = parser.parse_args()

    random = Random(arguments.seed)
    drawn = cremona([random.randint(1000, LARGEST) for _ in range(3 * arguments.sample)])
    sample = [conductor for conductor, models in drawn.items() if models][: arguments.sample]
    expected = cremona(list(range(1, arguments.all + 1))) | {conductor: drawn[conductor] for conductor in sample}
    start, faults = time.monotonic(), 0
    for conductor, models in expected.items():
        command = [arguments.ellog, "tabulate", f"--conductor={conductor}", f"--timeout={arguments.timeout}"]
        done = subprocess.run(command, capture_output=True, text=True)
        listed = {line.split("\t")[1] for line in done.stdout.splitlines()}
        if done.returncode or listed != models:
            faults += 1
            print(f"{conductor}: exit status {done.returncode}, {len(listed)} curves for {len(models)}", flush=True)
    curves = sum(map(len, expected.values()))
    seconds = time.monotonic() - start
    print(f"{len(expected) - faults} of {len(expected)} conductors agree, with {curves} curves, in {seconds:.0f} s")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
