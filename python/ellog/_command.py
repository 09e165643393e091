"""The `ellog` command. This file also runs as a script, which starts faster than the package."""

import importlib
import os
import signal
import sys


def program() -> list[str]:
    """A command that runs `main` in a new process."""
    return [sys.executable, "-S", os.path.abspath(__file__)]


def find_curve_tables() -> None:
    """The PARI in a wheel would look for `elldata` where the wheel was built."""
    for prefix in (sys.prefix, "/usr/local", "/usr"):
        folder = os.path.join(prefix, "share", "pari")
        if os.path.isdir(os.path.join(folder, "elldata")):
            os.environ.setdefault("GP_DATA_DIR", folder)


def main() -> None:
    find_curve_tables()
    if not __package__:
        sys.path.insert(0, os.path.dirname(__file__))
    native = importlib.import_module("ellog._native" if __package__ else "_native")
    # Python's handler would only note a Ctrl-C, for code that never runs again.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os._exit(native.run(program(), sys.argv[1:]))


if __name__ == "__main__":
    main()
