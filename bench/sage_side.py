"""Sage's side of the benchmark, run by Sage's Python.

It reads one JSON object, and prints a line when it is ready and then one for each curve.
"""

import importlib
import json
import signal
import sys
import time


def main() -> None:
    work = json.load(sys.stdin)
    try:
        sage = importlib.import_module("sage.all__sagemath_schemes")
        for name in ("eclib", "symbolics"):
            importlib.import_module(f"sage.all__sagemath_{name}")
    except ImportError:
        sage = importlib.import_module("sage.all")
    primes = [sage.ZZ(prime) for prime in work["primes"]]
    # Sage imports much on first use, which is not charged to it.
    sage.EllipticCurve([0, 0, 1, -1, 0]).integral_points()
    # Its C libraries may ignore an exception, so the alarm ends the process.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
    print("\n{}", flush=True)
    for coefficients in work["curves"]:
        signal.alarm(work["limit"])
        start = time.perf_counter()
        try:
            curve = sage.EllipticCurve([sage.ZZ(a) for a in coefficients])
            points = curve.S_integral_points(primes) if primes else curve.integral_points()
            abscissas = sorted({str(point[0]) for point in points})
        except Exception:
            abscissas = None
        signal.alarm(0)
        print("\n" + json.dumps({"seconds": time.perf_counter() - start, "abscissas": abscissas}), flush=True)


if __name__ == "__main__":
    main()
