"""`python -m ellog.check FILE`, or `python -m ellog.check DIR`."""

import argparse
import dataclasses
import json
import os
import sys
from pathlib import Path

from . import check

EXIT_CODES = {"verified": 0, "rejected": 1, "error": 2, "incomplete": 3, "undecided": 3}


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m ellog.check",
        description="Check a certificate of ellog, with none of the solver's code.",
        epilog="Exit status: 0 verified, 1 rejected, 2 not a certificate, 3 a part was not checked.",
    )
    parser.add_argument("file", help="the certificate, or the folder of a sweep; - is standard input")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--rank-with",
        choices=["auto", "gp", "mwrank", "none"],
        default="auto",
        help="the program that bounds the rank (default: gp if it is installed, else mwrank)",
    )
    parser.add_argument(
        "--rank-timeout", type=float, default=300, metavar="SECONDS", help="the time it may take (default: 300)"
    )
    parser.add_argument(
        "--processes", type=int, default=os.cpu_count() or 1, metavar="N", help="for a folder (default: all cores)"
    )
    arguments = parser.parse_args()
    try:
        source = sys.stdin.buffer.read() if arguments.file == "-" else Path(arguments.file)
        outcome = check(source, arguments.rank_with, arguments.rank_timeout, arguments.processes)
    except (ImportError, ValueError) as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        print("Undecided: the check was interrupted.", file=sys.stderr)
        return EXIT_CODES["undecided"]
    text = json.dumps(dataclasses.asdict(outcome)) if arguments.json else str(outcome)
    sys.stdout.buffer.write(text.encode(errors="replace") + b"\n")
    return EXIT_CODES[outcome.verdict]


if __name__ == "__main__":
    sys.exit(main())
