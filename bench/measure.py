"""Timing ellog and Sage."""

import json
import os
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

#: A command is repeated until it has had this long, or this many runs.
ENOUGH_SECONDS = 3.0
ENOUGH_RUNS = 11
SAMPLE_SECONDS = 0.05


@dataclass
class Run:
    seconds: float
    megabytes: float
    status: int
    runs: int = 1


@dataclass
class SageRun:
    seconds: float = 0.0
    #: For each curve the x of its points, or None if Sage gave up or was stopped.
    abscissas: list[list[str] | None] = field(default_factory=list)
    stopped: int = 0


@contextmanager
def cores(count: int) -> Iterator[None]:
    """Processes started in here keep to `count` cores."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[-count:])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def tree_kilobytes(process: int) -> int:
    """The peak resident memory of a process, plus that of each of its live descendants."""
    total = 0
    with suppress(OSError, IndexError):
        total += int(Path(f"/proc/{process}/status").read_text().split("VmHWM:")[1].split()[0])
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            total += sum(tree_kilobytes(int(child)) for child in children.read_text().split())
    return total


def run_once(command: list[str], core_count: int, output: Path) -> Run:
    samples, done = [0], threading.Event()

    def sample() -> None:
        while not done.wait(SAMPLE_SECONDS):
            samples.append(tree_kilobytes(process.pid))

    with output.open("wb") as file:
        with cores(core_count):
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL)
        threading.Thread(target=sample, daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    done.set()
    process.returncode = os.waitstatus_to_exitcode(status)
    # The kernel's figure is for the largest process alone, but it misses no short run.
    return Run(seconds, max(*samples, usage.ru_maxrss) / 1024, process.returncode)


def run_ellog(command: list[str], core_count: int, output: Path) -> Run:
    """The median time of the whole process, and the greatest memory."""
    runs = [run_once(command, core_count, output)]
    while runs[-1].status == 0 and len(runs) < ENOUGH_RUNS and sum(run.seconds for run in runs) < ENOUGH_SECONDS:
        runs.append(run_once(command, core_count, output))
    seconds = statistics.median(run.seconds for run in runs)
    return Run(seconds, max(run.megabytes for run in runs), runs[-1].status, len(runs))


def run_sage(python: Path, curves: list[list[int]], primes: list[int], limit: int) -> SageRun:
    """One run on one core, without start-up. A curve that ends the process is charged up to then."""
    result = SageRun()
    while len(result.abscissas) < len(curves):
        with tempfile.TemporaryFile("w+") as work, tempfile.TemporaryDirectory() as scratch, cores(1):
            json.dump({"curves": curves[len(result.abscissas) :], "primes": primes, "limit": limit}, work)
            work.seek(0)
            command = [python, Path(__file__).resolve().with_name("sage_side.py")]
            last = None
            # eclib leaves files in the current folder.
            with subprocess.Popen(
                command, stdin=work, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=scratch, text=True
            ) as process:
                assert process.stdout
                for line in process.stdout:
                    if line.startswith(("{}", '{"seconds"')):
                        last = time.perf_counter()
                        if reply := json.loads(line):
                            result.seconds += reply["seconds"]
                            result.abscissas.append(reply["abscissas"])
        if last is None:
            raise SystemExit(f"{python} cannot run Sage; name another with --sage, or pass --no-sage")
        if len(result.abscissas) < len(curves):
            result.seconds += time.perf_counter() - last
            result.abscissas.append(None)
            result.stopped += 1
    return result
