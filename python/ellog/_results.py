"""What the functions of the package return."""

import html
import math
from collections.abc import Iterable, Iterator
from typing import Any, Literal

from ._convert import Point, Solution, number, points, solution_text, solutions
from ._errors import InputError
from ._notebook import notebook_html
from ._session import Session, session

Status = Literal["complete", "conditional", "infinite", "partial", "error"]
VIEWS = ("explain", "latex", "full_explain", "full_latex", "plot", "certificate")
_COUNT_LIMIT = 100_000


class _Result:
    #: The object that the command line prints with --json.
    data: dict[str, Any]
    status: Status
    #: Of "GRH", "BSD" and "generators", those that the proof rests on.
    assumes: list[str]
    #: What is missing and what to try, if anything is.
    reason: str | None
    #: The rank, if it is settled.
    rank: int | None
    #: A lower and an upper bound, unless the proof did not need the rank.
    rank_bounds: tuple[int, int] | None
    #: Independent points of the elliptic curve. With a proof they are a basis.
    generators: list[Point] | None
    #: Whether a check failed that only a bug can make fail. The status is then "partial".
    fault: bool
    #: The versions of "ellog", "pari" and "flint".
    versions: dict[str, str]

    def __init__(self, data: dict[str, Any], text: str) -> None:
        self.data = data
        self._text = text
        self.status = data["status"]
        self.assumes = data["assumes"]
        self.reason = data.get("reason")
        self.fault = data.get("fault", False)
        self.versions = data.get("versions", {})
        rank, generators = data.get("rank"), data.get("generators")
        self.rank_bounds = (rank["lower"], rank["upper"]) if rank else None
        self.rank = rank["lower"] if rank and rank["lower"] == rank["upper"] else None
        self.generators = None if generators is None else points(generators)

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        colour = "#009e73" if self.status in ("complete", "infinite") and not self.assumes else "#e69f00"
        style = f"border-left: 4px solid {colour}; padding-left: 0.8em; max-height: 40em; overflow: auto"
        return f'<div><b>{self.status}</b><pre style="{style}">{html.escape(self._text)}</pre></div>'


class Scaling:
    """A rule that takes each solution to another. Call it on a solution to get the next.

    The rule of a homogeneous problem holds for any positive integer, which is the second argument.
    """

    #: For people: "(a, x, y) -> (a + 6, 8x, 4y)".
    rule: str

    def __init__(self, data: dict[str, Any]) -> None:
        self.rule = data["rule"]
        self._factors: list[str] = data["multiply"]
        (self._shifts,) = solutions([data["add"]])

    def __call__(self, solution: Solution, by: int = 2) -> Solution:
        # A factor is a number, or a letter with perhaps a power.
        factors = [by ** int(own.partition("^")[2] or 1) if own[0].isalpha() else number(own) for own in self._factors]
        steps = zip(solution, factors, self._shifts, strict=True)
        return tuple(value * factor + shift for value, factor, shift in steps)

    def __repr__(self) -> str:
        return self.rule


class Family:
    """Infinitely many solutions. Iterating gives them all by rising height, and finds them as they are needed."""

    #: Its formulas, recurrences and curves, as the command line prints them with --json.
    data: dict[str, Any]

    def __init__(self, data: dict[str, Any], first: list[Solution], arguments: list[str]) -> None:
        self.data = data
        self._first = first
        self._arguments = [word for word in arguments if not word.startswith("--count=")]

    def __iter__(self) -> Iterator[Solution]:
        known, given, is_last = self._first, 0, bool(self.data.get("described"))
        while True:
            yield from sorted(known, key=lambda solution: (_height(solution), solution))[given:]
            given = len(known)
            if is_last or given >= _COUNT_LIMIT:
                raise OverflowError(f"the solutions after the first {given} are too long or too many to list")
            command, *options = self._arguments
            with session() as lent:
                more = lent.run([command, f"--count={min(4 * given + 10, _COUNT_LIMIT)}", *options])["json"]
            if more["status"] != "infinite":
                raise RuntimeError(f"the solutions after the first {given} were not found: {more.get('reason')}")
            known, is_last = solutions(more["solutions"]), bool(more["family"].get("described"))


def _height(solution: Solution) -> int:
    denominator = math.lcm(*(value.denominator for value in solution))
    return max(denominator, *(abs(int(value * denominator)) for value in solution))


class Answer(_Result):
    """The solutions of an equation or a problem, and what is proved about them."""

    equation: str
    #: The names of the unknowns, sorted.
    variables: tuple[str, ...]
    primes: list[int]
    #: The values of `variables`. They are all there are only if `status` says so.
    solutions: list[Solution]
    #: Rules that turn each solution into infinitely many. `solutions` then holds only the unscaled ones.
    scalings: list[Scaling]
    #: All the solutions, if the status is "infinite". `solutions` then holds the first by height.
    family: Family | None
    #: For a member of a family, the value of each parameter.
    parameters: dict[str, int]
    #: The analytic order of Sha, if it was asked for and within reach.
    sha: int | None
    #: The hypotheses that the rank, the generators and Sha rest on, and the list of solutions does not.
    rank_assumes: list[str]

    def __init__(self, data: dict[str, Any], text: str, arguments: list[str]) -> None:
        super().__init__(data, text)
        self.equation = data["equation"]
        self.variables = tuple(data["variables"])
        self.primes = data["primes"]
        self.solutions = solutions(data["solutions"])
        self.scalings = [Scaling(scaling) for scaling in data.get("scalings", [])]
        self.parameters = {name: int(number(value)) for name, value in data.get("parameters", {}).items()}
        whole = data.get("solution_family", data.get("family"))
        self.family = Family(whole, self.solutions, arguments) if isinstance(whole, dict) else None
        self.sha = data.get("sha")
        self.rank_assumes = data.get("rank_assumes", [])
        self._arguments = arguments
        self._views: dict[str, dict[str, Any]] = {}

    def __repr__(self) -> str:
        assumes = f" assuming {' and '.join(self.assumes)}" if self.assumes else ""
        shown = ", ".join(map(solution_text, self.data["solutions"][:20]))
        more = ", ..." if len(self.solutions) > 20 else ""
        scaled = f" up to {' and '.join(map(repr, self.scalings))}" if self.scalings else ""
        if self.status in ("complete", "conditional"):
            return f"<Answer to {self.equation}: {self.status}{assumes}, [{shown}{more}]{scaled}>"
        if self.status == "infinite":
            return f"<Answer to {self.equation}: infinite{assumes}, first [{shown}{more}]{scaled}>"
        found = f"[{shown}{more}] and perhaps more; " if self.solutions else ""
        return f"<Answer to {self.equation}: {self.status}, {found}{self.reason}>"

    def _repr_html_(self) -> str:
        """For Jupyter, which sets the mathematics."""
        try:
            with session() as lent:
                problem = lent.ask({"typeset": self.equation})["text"]
        except InputError:
            return super()._repr_html_()
        return notebook_html(self.data, problem, self._text)

    def explain(self, full: bool = False) -> str:
        """The proof, step by step. Several cases get a table, unless `full` asks for the proof of each."""
        return self._view("full_explain" if full else "explain")

    def latex(self, full: bool = False) -> str:
        """The same as a LaTeX document."""
        return self._view("full_latex" if full else "latex")

    def plot(self) -> str:
        """The real curve and the solutions as SVG."""
        return self._view("plot")

    def certificate(self) -> str:
        """The JSON text that `ellog verify` checks. A partial answer has none."""
        return self._view("certificate")

    def _view(self, name: str) -> str:
        if name not in self._views:
            with session() as lent:
                # The proof stays in the process that made it, until that solves something else.
                if lent.solved is not self._arguments:
                    again = lent.run(self._arguments)["json"]
                    if again["solutions"] != self.data["solutions"] or again["status"] != self.status:
                        raise RuntimeError("solving it again gave another status or more solutions; call solve again")
                self._fetch(lent, name)
        if "text" not in self._views[name]:
            raise InputError(self._views[name]["absent"])
        return str(self._views[name]["text"])

    def _fetch(self, lent: Session, name: str) -> None:
        self._views[name] = lent.ask({"view": name})


class Curve(_Result):
    """The invariants of an elliptic curve. Print it to see them all, or index it by a key of `data`."""

    def __getitem__(self, key: str) -> Any:
        return self.data[key]

    def __repr__(self) -> str:
        return self._text


class Table(list[tuple[int, tuple[int, ...]]]):
    """A sorted list of curves, each as its conductor and the coefficients of its minimal model."""

    #: "complete" if it is proved that no curve is missing, and otherwise "partial".
    status: Status

    def __init__(self, lines: Iterable[str], status: Status) -> None:
        rows = (line.split("\t") for line in lines)
        super().__init__((int(conductor), tuple(map(int, model[1:-1].split(",")))) for conductor, model in rows)
        self.status = status
