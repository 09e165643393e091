#!/usr/bin/env python3
"""Times the search for a generator against its height, beside PARI's ellrank and ellheegner. It needs gp.

    bench/generators.py [--limit 10] [--ellog BINARY]

Each curve has rank 1 and no isogeny, and each program gets one core. ellog's time is that of the whole process, which
also proves the basis and lists the integral points, under GRH as PARI's descent is. ellrank is called with the efforts
0, 1, 2, 4, … until it gives a point. The exit status is 1 if ellog misses a generator.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import cores, run_ellog
from run import build_ellog, duration, machine

#: Members of one family, whose conductors are above 10¹², and curves of Cremona's tables, of conductor near 5·10⁵.
CURVES = [
    *([0, 0, 0, -7919, 3_000_000 + offset] for offset in (117, 80, 62, 102, 16, 90, 108, 115, 12)),
    [0, 0, 1, -10574535, 755244040477],
    [0, 0, 0, -1158355675, -15174381894250],
    [1, -1, 0, -932065530, -10951106350924],
    [1, -1, 0, -50033704, -136207948992],
]
SEARCHES = {
    "ellrank": "my(data = ellrankinit(E), effort = 0); while(!#ellrank(data, effort)[4], effort = max(1, 2 * effort))",
    "ellheegner": "ellheegner(E)",
}


def gp(curve: list[int], program: str, limit: float | None) -> str | None:
    """What the program prints, or None if it fails or passes the limit."""
    script = f"E = ellinit({curve}); {program}"
    with cores(1):
        try:
            command = ["gp", "-q", "-f", "-D", "parisizemax=2G"]
            done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=limit, check=True)
        except subprocess.TimeoutExpired:
            return None
    return done.stdout.strip() or None


def pari_time(curve: list[int], search: str, limit: float) -> str:
    milliseconds = gp(curve, f"start = getwalltime(); {search}; print(getwalltime() - start)", limit)
    return duration(int(milliseconds) / 1000) if milliseconds else "none"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--ellog", type=Path, metavar="BINARY", help="default: build this checkout")
    parser.add_argument("--limit", type=float, default=10, metavar="SECONDS", help="for each search of PARI's")
    arguments = parser.parse_args()
    ellog, missed = (arguments.ellog or build_ellog()).absolute(), False
    print(f"{machine()}\n\n| Height | Conductor | ellog | {' | '.join(SEARCHES)} |\n{'|---' * 5}|", flush=True)
    for curve in CURVES:
        with tempfile.NamedTemporaryFile() as output:
            command = [str(ellog), str(curve), "--method=logarithms", "--assume=GRH", "--threads=1", "--json"]
            run = run_ellog(command, 1, Path(output.name))
            heights = json.load(output).get("heights")
        missed |= run.status != 0
        conductor = int(gp(curve, "print(ellglobalred(E)[1])", None) or 0)
        cells = [f"{float(heights[0]):.0f}" if heights else "?", f"{conductor:.0e}", duration(run.seconds)]
        cells += [pari_time(curve, search, arguments.limit) for search in SEARCHES.values()]
        print(f"| {' | '.join(cells)} |", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
