"""The upper bound on the rank. A descent has no short witness, so another program computes it again."""

import re
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from flint import ctx

from .group import Group
from .l_series import leading_derivative_is_nonzero
from .outcome import require
from .programs import NoAnswer, Programs


def check_hypotheses(group: Group, method: str, assumes: Sequence[str]) -> None:
    """Only the 2-descent without a rational point of order 2 can need GRH."""
    allowed = {"assumed": [["generators"]], "bsd": [["BSD"]]}.get(method, [[]])
    if method == "two-descent" and group.exponent % 2 == 1:
        allowed.append(["GRH"])
    require(list(assumes) in allowed, "assumes", f"these are not the hypotheses of the method {method}")


def bound_by_gp(group: Group, method: str, details: Any, assumes: Sequence[str], programs: Programs) -> str:
    minimal, rank = group.minimal, group.rank
    descents = files("ellog.check").joinpath("descents.gp").read_text(encoding="utf-8")
    if method == "two-descent":
        certify = int("GRH" not in assumes)
        bound = programs.gp(f"two_descent({list(minimal.coefficients)}, {details.isogeny}, {certify})", descents)
        require(bound == rank, "rank", f"the 2-descent does not bound it by {rank}")
        return "a 2-descent that gp ran" + (" under GRH" if "GRH" in assumes else ", with no hypothesis")
    if method == "three-descent":
        require(minimal.c4 == 0, "rank", "the descent by 3-isogeny needs j = 0")
        bound = programs.gp(f"three_descent({minimal.short_model().coefficients[4]})", descents)
        require(bound == rank, "rank", f"the descent by 3-isogeny does not bound it by {rank}")
        return "a descent by 3-isogeny that gp ran"
    # Kolyvagin, with Gross and Zagier, for the ranks 0 and 1. Under BSD, r points make the lower derivatives vanish.
    require(rank == {"l-value": 0, "l-derivative": 1}.get(method, rank), "rank", f"{method} does not give {rank}")
    with ctx.workprec(128):
        is_nonzero = leading_derivative_is_nonzero(minimal, rank, programs)
    require(is_nonzero, "rank", f"the L-series does not surely have a zero of order {rank}")
    return "the L-series, summed in balls from gp's coefficients" + (", under BSD" if method == "bsd" else "")


def bound_by_mwrank(group: Group, programs: Programs) -> str:
    """It has no Cassels pairing, so a larger bound proves nothing against the certificate."""
    curve = str(list(group.minimal.coefficients))
    bits = 128 + 2 * max(abs(group.minimal.c4), abs(group.minimal.c6)).bit_length()
    output = programs.run(["mwrank", "-q", "-v", "0", "-s", "-p", str(bits)], curve + "\n")
    match = re.fullmatch(r"\s*Curve \S+ :\s*selmer-rank = \d+\s*upper bound on rank = (\d+)\s*", output)
    if match is None:
        raise NoAnswer("mwrank gave no result, or warned about it")
    if int(match[1]) != group.rank:
        raise NoAnswer(f"mwrank gives the bound {match[1]}, and the certificate's method needs gp")
    return "a 2-descent that mwrank ran"


def check_rank(group: Group, method: str, details: Any, assumes: Sequence[str], programs: Programs) -> str:
    """Says what bounded the rank by the number of generators, or raises `NoAnswer`."""
    if programs.has("gp"):
        return bound_by_gp(group, method, details, assumes, programs)
    if programs.has("mwrank"):
        return bound_by_mwrank(group, programs)
    raise NoAnswer("it needs gp or mwrank, and neither is installed or was chosen")
