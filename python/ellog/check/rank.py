"""The upper bound on the rank. A descent has no short witness, so another program computes it again."""

import re
from collections.abc import Sequence
from typing import Any

from flint import ctx

from .curve import Curve
from .group import Group
from .l_series import leading_derivative_is_nonzero
from .outcome import require
from .programs import NoAnswer, Programs
from .quartics import Classes
from .selmer import certifiable_discriminant, list_selmer_group


def check_hypotheses(group: Group, method: str, assumes: Sequence[str]) -> None:
    """Only the 2-descent without a rational point of order 2 can need GRH."""
    allowed = {"assumed": [["generators"]], "bsd": [["BSD"]]}.get(method, [[]])
    if method == "two-descent" and group.exponent % 2 == 1:
        allowed.append(["GRH"])
    require(list(assumes) in allowed, "assumes", f"these are not the hypotheses of the method {method}")


def bound_by_two_descent(group: Group, isogeny: int, under_grh: bool, programs: Programs) -> str:
    """gp's bound holds once its Selmer group is known to be whole: by its certified class group, or by the listing."""
    coefficients = list(group.minimal.coefficients)
    if isogeny > 0:
        curves = programs.descent(f"isogenous_curves({coefficients})")
        require(isogeny < len(curves), "rank", f"the isogeny class has no curve {isogeny}")
        coefficients = curves[isogeny]
    minimal = Curve(coefficients)
    limit = -1 if under_grh else certifiable_discriminant(minimal)
    bound, is_certified, basis = programs.descent(f"two_descent({coefficients}, {limit})")
    require(bound == group.rank, "rank", f"the 2-descent does not bound it by {group.rank}")
    if under_grh or is_certified:
        return "a 2-descent that gp ran" + (" under GRH" if under_grh else ", with no hypothesis")
    classes = Classes(minimal)
    list_selmer_group(classes, classes.span([classes.of_quartic(quartic) for quartic in basis]), "rank", programs)
    return "a 2-descent that gp ran, freed of GRH by listing the quartics"


def bound_by_gp(group: Group, method: str, details: Any, assumes: Sequence[str], programs: Programs) -> str:
    minimal, rank = group.minimal, group.rank
    if method == "two-descent":
        return bound_by_two_descent(group, details.isogeny, "GRH" in assumes, programs)
    if method == "three-descent":
        require(minimal.c4 == 0, "rank", "the descent by 3-isogeny needs j = 0")
        bound = programs.descent(f"three_descent({minimal.short_model().coefficients[4]})")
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
    raise NoAnswer("it needs gp (Debian's pari-gp) or mwrank, and neither is installed or was chosen")
