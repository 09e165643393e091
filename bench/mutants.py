#!/usr/bin/env python3
"""Makes the library unsound in one place at a time, and lists the changes that no test notices.

    bench/mutants.py [--seconds 5] [PATH[:LINE]...]

A mutant leaves out the first item of a loop or an iterator, or lets a check of the verifier pass. All mutants are
compiled into one copy of the library, where an environment variable picks one, so none needs a build of its own. Each
meets the tests that reach it, until one fails or `--seconds` are spent. Those of its own module come first, and then
the quickest. PATH is below crates/ellog/src.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COPY = ROOT / "target/mutants"
SOURCE = Path("crates/ellog/src")
PROVING = ["routes", "reduce", "proof", "elliptic/selmer", "elliptic/table"]

#: A pattern in a line, and what it becomes. `{on}` is true while this mutant is the chosen one.
CHANGES = {
    "loop": (r"^(\s*(?:'\w+: )?for .+? in )(.+) \{$", r"\1IntoIterator::into_iter(\2).skip(usize::from({on})) {{"),
    "iterator": (r"\.(all|any|filter_map|flat_map|step_by|try_for_each)\((?!\))", r".skip(usize::from({on})).\1("),
    "check": (r"(?<!fn )\brequire\(", r"require({on} || "),
}

SWITCH = """
/// Whether this mutant is the chosen one. If none is, it is noted as reached.
pub(crate) fn is_mutant(number: usize) -> bool {
    use std::sync::{LazyLock, atomic::{AtomicBool, Ordering::Relaxed}};
    static CHOSEN: LazyLock<Option<usize>> = LazyLock::new(|| std::env::var("MUTANT").ok()?.parse().ok());
    static REACHED: [AtomicBool; 1 << 14] = [const { AtomicBool::new(false) }; 1 << 14];
    if CHOSEN.is_none() && !REACHED[number].load(Relaxed) {
        REACHED[number].store(true, Relaxed);
        eprintln!("<reached {number}>");
    }
    *CHOSEN == Some(number)
}
"""


@dataclass(frozen=True)
class Mutant:
    path: Path
    line: int
    kind: str
    text: str

    def __str__(self) -> str:
        return f"{self.path.relative_to(SOURCE)}:{self.line}\t{self.kind}\t{self.text.strip()}"


@dataclass
class Test:
    name: str
    command: list[str]
    seconds: float
    reached: set[int]


def mutants_in(path: Path) -> Iterator[Mutant]:
    code = re.split(r"#\[cfg\(test\)\]\n(?:pub\S* )?mod \w+ \{", (ROOT / path).read_text(encoding="utf-8"))[0]
    for line, text in enumerate(code.splitlines(), 1):
        for kind, (pattern, _) in CHANGES.items():
            if not text.lstrip().startswith("//") and re.search(pattern, text):
                yield Mutant(path, line, kind, text)


def write_copy(mutants: dict[int, Mutant]) -> None:
    """Files that have not changed keep their dates, so that cargo keeps its work."""
    listing = subprocess.run(["git", "ls-files", "-co", "--exclude-standard"], cwd=ROOT, capture_output=True, text=True)
    files = {Path(name): (ROOT / name).read_bytes() for name in listing.stdout.splitlines() if (ROOT / name).is_file()}
    for number, mutant in mutants.items():
        lines = files[mutant.path].decode().split("\n")
        pattern, replacement = CHANGES[mutant.kind]
        replacement = replacement.format(on=f"crate::is_mutant({number})")
        lines[mutant.line - 1] = re.sub(pattern, replacement, lines[mutant.line - 1], count=1)
        files[mutant.path] = "\n".join(lines).encode()
    files[SOURCE / "lib.rs"] += SWITCH.encode()
    for path, content in files.items():
        copy = COPY / path
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)


def build(mutants: dict[int, Mutant]) -> list[str]:
    """The test programs. A mutant that does not compile is taken out of `mutants`."""
    while True:
        write_copy(mutants)
        command = ["cargo", "test", "--package=ellog", "--no-run", "--message-format=json"]
        done = subprocess.run(command, cwd=COPY, capture_output=True, text=True)
        messages = [json.loads(line) for line in done.stdout.splitlines()]
        if done.returncode == 0:
            return [message["executable"] for message in messages if message.get("executable")]
        errors = [message["message"] for message in messages if message.get("message", {}).get("level") == "error"]
        places = {
            (Path(span["file_name"]), line)
            for error in errors
            for span in error["spans"]
            for line in range(span["line_start"], span["line_end"] + 1)
        }
        broken = [number for number, mutant in mutants.items() if (mutant.path, mutant.line) in places]
        if not broken:
            sys.exit("".join(error["rendered"] for error in errors) + done.stderr)
        for number in broken:
            print(f"does not compile\t{mutants.pop(number)}", flush=True)


def run(
    command: list[str], mutant: int | None = None, timeout: float | None = None
) -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "MUTANT": str(mutant), "RUST_BACKTRACE": "0"}
    folder = COPY / SOURCE.parent
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=timeout)


def tests_of(program: str) -> Iterator[Test]:
    for name in re.findall(r"^(\S+): test$", run([program, "--list"]).stdout, re.MULTILINE):
        command, start = [program, "--exact", name, "--nocapture"], time.monotonic()
        done = run(command)
        reached = {int(number) for number in re.findall(r"<reached (\d+)>", done.stderr)}
        if reached and done.returncode != 0:
            sys.exit(f"{name} fails without a mutant")
        yield Test(name, command, time.monotonic() - start, reached)


def fate(number: int, mutant: Mutant, tests: list[Test], seconds: float) -> str:
    module = list(mutant.path.relative_to(SOURCE).with_suffix("").parts)

    def distance(test: Test) -> tuple[int, float]:
        shared = os.path.commonprefix([module, test.name.split("::")])
        return -len(shared) if len(shared) > 1 else 0, test.seconds

    reaching = sorted((test for test in tests if number in test.reached), key=distance)
    for test in reaching:
        if seconds <= 0:
            return "survived the quick tests"
        seconds -= test.seconds
        try:
            if run(test.command, number, timeout=2 + 4 * test.seconds).returncode != 0:
                return "caught"
        except subprocess.TimeoutExpired:
            return "caught by a time-out"
    return "survived" if reaching else "not reached"


def chooser(places: list[str]) -> Callable[[Mutant], bool]:
    def is_chosen(mutant: Mutant) -> bool:
        path = mutant.path.relative_to(SOURCE)
        return any(path.is_relative_to(place) or place == f"{path}:{mutant.line}" for place in places)

    return is_chosen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("places", nargs="*", metavar="PATH[:LINE]", default=PROVING)
    parser.add_argument("--seconds", type=float, default=5, help="the time of the tests that each mutant meets")
    arguments = parser.parse_args()

    paths = sorted(path.relative_to(ROOT) for path in (ROOT / SOURCE).rglob("*.rs"))
    found = (mutant for path in paths if "tests" not in path.with_suffix("").parts for mutant in mutants_in(path))
    mutants = dict(enumerate(filter(chooser(arguments.places), found)))
    tests = [test for program in build(mutants) for test in tests_of(program)]
    for number, mutant in mutants.items():
        print(f"{fate(number, mutant, tests, arguments.seconds)}\t{mutant}", flush=True)


if __name__ == "__main__":
    main()
