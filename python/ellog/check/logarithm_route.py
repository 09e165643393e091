"""The route by elliptic logarithms: the group, the initial bound and the shells."""

from collections.abc import Callable

from flint import arb, fmpq

from .balls import maximum
from .certificate import Record
from .curve import Curve
from .group import Group
from .initial_bound import david, hajdu_herendi, von_kaenel_matschke
from .integral_points import IntegralPoints
from .outcome import Outcome, require
from .programs import NoAnswer, Programs
from .rank import check_hypotheses, check_rank
from .saturation import check_saturation
from .shells import wanted_abscissas
from .wanted import Wanted


def check_group(curve: Curve, stated: Record, outcome: Outcome) -> Group:
    """All but the upper bound on the rank."""
    group = Group(curve, stated.torsion, stated.generators)
    outcome.checked.append(f"the torsion group, of order {len(group.torsion)}")
    if group.rank > 0:
        outcome.checked.append(f"the heights, and that the generators span a group of rank {group.rank}")
    method, _ = stated.rank_proof
    check_hypotheses(group, method, outcome.assumes)
    is_needed = group.rank > 0 and method != "assumed"
    require((stated.saturation is not None) == is_needed, "saturation", "it is missing, or out of place")
    if is_needed:
        primes = check_saturation(group, stated.saturation)
        where = f"{len(primes)} primes" if len(primes) != 1 else f"the prime {primes[0]}"
        outcome.checked.append(f"the index bound, the component groups, and the saturation at {where}")
    return group


def check_upper_rank(group: Group, stated: Record, programs: Programs, outcome: Outcome) -> None:
    method, details = stated.rank_proof
    if method != "assumed":
        claim = f"that the rank is at most {group.rank}"
        try:
            outcome.checked.append(f"{claim}, by {check_rank(group, method, details, outcome.assumes, programs)}")
        except NoAnswer as why:
            outcome.not_checked.append(f"{claim}: {why}")


def initial_bound(theorem: str, group: Group, wanted: Wanted) -> arb:
    if theorem == "david":
        require(not wanted.primes, "initial bound", "David's theorem does not cover S-integral points")
        return maximum([wanted.floor, *(david(group, wanted, limit) for limit in wanted.limits)])
    theorems = {"hajdu-herendi": hajdu_herendi, "von-kaenel-matschke": von_kaenel_matschke}
    applies = theorem in theorems and isinstance(wanted, IntegralPoints)
    require(applies, "initial bound", f"no theorem {theorem!r} applies to this model")
    return theorems[theorem](group.curve, wanted.primes)


def check_sieve(group: Group, wanted: Callable[[], Wanted], stated: Record | None, outcome: Outcome) -> set[fmpq]:
    """Includes the x of each wanted point. At rank 0 these are of finite order, and no inequality is needed."""
    require((stated is None) == (group.rank == 0), "shells", "the sieve is missing, or out of place")
    if stated is None:
        return group.abscissas(())
    inequalities = wanted()
    own = initial_bound(stated.theorem, group, inequalities)
    require(own < stated.initial_bound, "initial bound", f"the theorem gives {own.str(6, radius=False)}")
    outcome.checked.append(f"the height inequality, and the initial bound ({stated.theorem})")
    abscissas, listed = wanted_abscissas(group, inequalities, stated)
    outcome.checked.append(f"every shell ({len(stated.shells)}) and the core, by listing their vectors ({listed})")
    return abscissas
