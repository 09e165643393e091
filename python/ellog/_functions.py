"""`solve`, `curve`, `family` and `tabulate`."""

import json
import os
import subprocess
import tempfile
import time
import warnings
from collections.abc import Iterable
from typing import Any, Literal, SupportsFloat, SupportsIndex

from ._command import program
from ._convert import equation_text, generators_text, integer_text, primes_text, solution_text, values_text
from ._errors import InputError, UnprovedWarning
from ._results import VIEWS, Answer, Curve, Table
from ._session import session

Integers = str | SupportsIndex | Iterable[SupportsIndex]
Points = Iterable[Iterable[Any]]
Method = Literal["auto", "logarithms", "thue"]

#: The views of a proof that took longer are fetched at once, so that it is never made twice.
_CHEAP_SECONDS = 2.0


def solve(
    equation: object,
    primes: Integers | None = None,
    generators: Points | None = None,
    assume: str | Iterable[str] | None = None,
    timeout: SupportsFloat | None = None,
    *,
    positive: bool = False,
    coprime: bool = False,
    rationals: bool = False,
    count: SupportsIndex | None = None,
    rank: bool = False,
    sha: bool = False,
    method: Method = "auto",
    threads: SupportsIndex | None = None,
) -> Answer:
    """Finds all integer solutions of `equation`, or with `primes` all S-integer ones.

    `equation` is a string, [a1, a2, a3, a4, a6], [a4, a6], a SymPy equation, a Sage curve,
    polynomial or equation, or a list of equations and conditions. `generators` are points that
    generate E(Q) modulo torsion. `assume` allows "GRH" or "BSD". After `timeout` seconds the answer
    is partial. `positive` keeps only positive solutions, and `coprime` those whose two unknowns
    that are not exponents are coprime. `rank` and `sha` ask for these even if the proof does not
    need them. With `rationals` the unknowns are rational. Of infinitely many solutions the first
    `count` by height are listed, and the answer's `family` runs through them all.

    Raises InputError on bad input, and warns with UnprovedWarning unless the list is proved.
    """
    text, symbols = equation_text(equation)
    options = _group(generators, assume, timeout, threads) + _problem(primes, positive, coprime, rank, sha, method)
    options += _domain(rationals, count)
    arguments = ["solve", *options, "--", text]
    with session() as lent:
        start = time.monotonic()
        reply = lent.run(arguments)
        answer = Answer(reply["json"], reply["text"], arguments)
        if time.monotonic() - start > _CHEAP_SECONDS:
            for name in VIEWS:
                answer._fetch(lent, name)
    _check_names(answer, symbols)
    if not reply["proved"]:
        _warn(f"the solutions of {text} may be more than those listed: {_doubt(answer)}")
    return answer


def curve(
    equation: object,
    generators: Points | None = None,
    assume: str | Iterable[str] | None = None,
    timeout: SupportsFloat | None = None,
    *,
    threads: SupportsIndex | None = None,
) -> Curve:
    """The invariants, rank, generators and BSD data of a curve. The arguments are those of `solve`."""
    text, _ = equation_text(equation)
    with session() as lent:
        reply = lent.run(["curve", *_group(generators, assume, timeout, threads), "--", text])
    result = Curve(reply["json"], reply["text"])
    if not reply["proved"]:
        _warn(f"the Mordell-Weil group of {text} is not proved: {_doubt(result)}")
    return result


def family(
    equation: object,
    /,
    *ranges: str,
    primes: Integers | None = None,
    assume: str | Iterable[str] | None = None,
    timeout: SupportsFloat | None = None,
    positive: bool = False,
    coprime: bool = False,
    rationals: bool = False,
    count: SupportsIndex | None = None,
    ranks: bool = False,
    sha: bool = False,
    method: Method = "auto",
    threads: SupportsIndex | None = None,
    **parameters: Integers,
) -> list[Answer]:
    """Solves `equation` for each value of its parameters, on all cores, with `timeout` for each.

    A parameter is given as `k=range(1, 101)`, `k=[2, 3, 5]`, `k="1..100"` or `"k=1..100"`.
    A member that is singular or refused has the status "error".
    """
    text, symbols = equation_text(equation)
    values = {name: values_text(given) for name, given in parameters.items()}
    if not ranges and not values:
        raise TypeError("give the values of a parameter, as in k=range(1, 101)")
    if not all(values.values()):
        return []
    options = _group(None, assume, timeout, threads) + _problem(primes, positive, coprime, ranks, sha, method)
    options += _domain(rationals, count)
    arguments = ["family", *options, "--", text, *ranges, *(f"{name}={given}" for name, given in values.items())]
    answers = [Answer(data, _brief(data), ["solve", *options, "--", data["equation"]]) for data in _sweep(arguments)]
    allowed = {name.upper() for name in _names(assume)}
    doubtful = []
    for answer in answers:
        if answer.status != "error":
            _check_names(answer, symbols)
        is_proved = answer.status not in ("partial", "error") and {name.upper() for name in answer.assumes} <= allowed
        if not is_proved and not answer.data.get("singular"):
            doubtful.append(answer)
    if doubtful:
        first = doubtful[0]
        _warn(f"{len(doubtful)} of {len(answers)} members are not proved, such as {first.equation}: {_doubt(first)}")
    return answers


def tabulate(
    good_outside: Integers | None = None,
    *,
    conductor: SupportsIndex | None = None,
    out: str | os.PathLike[str] | None = None,
    timeout: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Table:
    """All elliptic curves over Q with good reduction outside these primes, or all of this conductor.

    The curves come from one equation for each cubic algebra, and `timeout` is for each of those.
    The file `out` keeps their results, so that a later call goes on from there.
    """
    if conductor is not None and good_outside is None:
        wanted = f"--conductor={integer_text(conductor)}"
    elif conductor is None and good_outside is not None:
        wanted = f"--good-outside={primes_text(good_outside)}"
    else:
        raise TypeError("give either good_outside or conductor")
    kept = [] if out is None else [f"--out={os.fspath(out)}"]
    status, output, message = _run(["tabulate", wanted, *kept, *_group(None, None, timeout, threads)])
    if status == 2:
        raise InputError(message)
    if status not in (0, 3):
        raise RuntimeError(f"the sweep stopped early with status {status}: {message}")
    table = Table(output.decode().splitlines(), "complete" if status == 0 else "partial")
    if status != 0:
        _warn(message.splitlines()[-1])
    return table


def _run(arguments: list[str]) -> tuple[int, bytes, str]:
    """The exit status of a command, its output and its messages."""
    with tempfile.TemporaryFile() as messages:
        # On a KeyboardInterrupt `run` kills the process, whose workers end with it.
        done = subprocess.run([*program(), *arguments], stdout=subprocess.PIPE, stderr=messages, start_new_session=True)
        messages.seek(0)
        message = messages.read().decode(errors="replace").strip().removeprefix("error: ")
    return done.returncode, done.stdout, message


def _sweep(arguments: list[str]) -> list[dict[str, Any]]:
    status, output, message = _run(arguments)
    lines = [json.loads(line) for line in output.splitlines()]
    if not lines and status == 2:
        raise InputError(message)
    if not lines or len(lines) < lines[0]["job"]["total"]:
        raise RuntimeError(f"the sweep stopped early with status {status}: {message}")
    return lines


def _brief(data: dict[str, Any]) -> str:
    assumes = f" assuming {' and '.join(data['assumes'])}" if data["assumes"] else ""
    rows = [solution_text(row) for row in data["solutions"]]
    lines = [f"{data['equation']}: {data['status']}{assumes}", *(f"  {row}" for row in rows)]
    lines += [f"Each gives infinitely many by {scaling['rule']}." for scaling in data.get("scalings", []) if rows]
    if data["status"] == "partial":
        lines.append("There may be more solutions.")
    elif data["status"] == "infinite":
        lines.append("These are the first by height.")
    elif data["status"] != "error" and not data["solutions"]:
        lines.append("No solutions.")
    return "\n".join([*lines, data.get("reason", "")]).rstrip()


def _names(assume: str | Iterable[str] | None) -> list[str]:
    return [name.strip() for name in (assume.split(",") if isinstance(assume, str) else assume or ()) if name]


def _group(
    generators: Points | None,
    assume: str | Iterable[str] | None,
    timeout: SupportsFloat | None,
    threads: SupportsIndex | None,
) -> list[str]:
    options = [f"--assume={name}" for name in _names(assume)]
    if generators is not None:
        options.append(f"--generators={generators_text(generators)}")
    if timeout is not None:
        options.append(f"--timeout={float(timeout)}")
    if threads is not None:
        options.append(f"--threads={integer_text(threads)}")
    return options


def _problem(primes: Integers | None, positive: bool, coprime: bool, rank: bool, sha: bool, method: str) -> list[str]:
    switches = {"--positive": positive, "--coprime": coprime, "--ranks": rank, "--sha": sha}
    flags = [flag for flag, given in switches.items() if given]
    return [f"--primes={'' if primes is None else primes_text(primes)}", f"--method={method}", *flags]


def _domain(rationals: bool, count: SupportsIndex | None) -> list[str]:
    return (["--rationals"] if rationals else []) + ([] if count is None else [f"--count={integer_text(count)}"])


def _check_names(answer: Answer, symbols: set[str] | None) -> None:
    """A symbol such as `xy` must not have been read as a product."""
    if symbols is not None and not set(answer.variables) <= symbols:
        raise InputError(f"the symbols {sorted(symbols)} were read as {list(answer.variables)}; rename them")


def _doubt(result: Answer | Curve) -> str:
    return result.reason or f"the proof assumes {' and '.join(result.assumes)}"


def _warn(message: str) -> None:
    warnings.warn(message, UnprovedWarning, stacklevel=3)
