"""The route by Thue equations, for the S-integral points of a Weierstrass model."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from flint import arb, fmpq

from .balls import maximum, real_roots
from .certificate import Record
from .cubic_forms import abscissas_with_primes, irreducible_equations, reducible_abscissas
from .curve import Curve
from .factor_witnesses import Witnesses
from .forms import Change, ThueEquation, changed, coefficients_of, dehomogenised, form_of, norm, passes_congruences
from .initial_bound import hajdu_herendi, von_kaenel_matschke
from .number_field import NumberField
from .outcome import Outcome, require
from .plane import Pair, is_s_integer, prime_factors
from .programs import NoAnswer, Programs
from .quartic_forms import covering_equations
from .quartics import Quartic
from .selmer import check_coverings
from .thue import Witnessed, solve_definite, solve_reducible
from .thue_mahler import Solver
from .torsion import torsion_points


def log_size_upper(equation: ThueEquation, log_abscissa: arb) -> arb:
    """A bound for log M, M = max(|X|, |Y|), where F = 1 and log|N| ≤ log_abscissa, which is positive.

    With n and d the degrees of F and N, their resultant times Mⁿ⁺ᵈ⁻¹ is ±(A·F + B·N), for forms A and B of degrees
    d − 1 and n − 1. Their coefficients are minors of Sylvester's matrix, at most ‖F‖ᵈ‖N‖ⁿ. And d ≤ n.
    """
    n, d = equation.form.total_degree(), equation.abscissa.total_degree()
    return (arb((n + d) * norm(equation.form) ** d * norm(equation.abscissa) ** n).log() + log_abscissa) / d


def witnesses_by_form(fields: Sequence[Record]) -> dict[tuple[int, ...], tuple[Witnessed, Change]]:
    witnesses = {}
    for stated in fields:
        field = NumberField(stated)
        require(field.degree in (3, 4) and field.real_places > 0, "fields", "a field serves no form of this route")
        for equation in stated.equations:
            witness = Witnessed(field, equation)
            for change in equation.changes:
                (p, q), (r, s) = change
                require(abs(p * s - q * r) == 1, "fields", "a change is not unimodular")
                witnesses[coefficients_of(changed(form_of(equation.form), change))] = witness, change
    return witnesses


def solve_by_witnesses(
    equations: Sequence[ThueEquation], fields: Sequence[Record], log_abscissa: arb
) -> Iterator[tuple[ThueEquation, Iterable[Pair]]]:
    """If F(X, Y) = R(pX + qY, rX + sY), each R is solved once for all of its F."""
    witnesses, served = witnesses_by_form(fields), defaultdict(list)
    for equation in equations:
        form = coefficients_of(equation.form)
        require(form in witnesses, "fields", f"the form {list(form)} has no witnesses")
        witness, change = witnesses[form]
        served[witness].append((equation, change))
    for witness, members in served.items():
        sizes = (log_size_upper(member, log_abscissa) + arb(abs(r) + abs(s)).log() for member, (_, (r, s)) in members)
        solutions = witness.solve(maximum(sizes))
        for equation, ((p, q), (r, s)) in members:
            yield equation, [(s * x - q * y, p * y - r * x) for x, y in solutions]


def values_at_solutions(
    equations: Sequence[ThueEquation], route: Record, log_abscissa: arb, programs: Programs, outcome: Outcome
) -> set[fmpq]:
    """Includes each N(X, Y) with F(X, Y) = 1 and log|N| ≤ log_abscissa. N has even degree, so signs do not matter."""
    solved: list[tuple[ThueEquation, Iterable[Pair]]] = []
    indefinite = []
    for equation in equations:
        if len(equation.form.factor()[1]) > 1:
            solved.append((equation, solve_reducible(equation.form)))
        elif not real_roots(dehomogenised(equation.form)):
            solved.append((equation, solve_definite(equation.form)))
        else:
            indefinite.append(equation)
    if route.fields is None and indefinite:
        forms = [list(coefficients_of(equation.form)) for equation in indefinite]
        solved += zip(indefinite, programs.gp(f"[thue(thueinit(Pol(form), 1), 1) | form <- {forms}]"), strict=True)
        outcome.checked.append(f"every Thue equation ({len(equations)}), by gp's `thue`, as format 1 has no witnesses")
    else:
        solved += solve_by_witnesses(indefinite, route.fields or (), log_abscissa)
        outcome.checked.append(f"every Thue equation ({len(equations)}), with the initial bound and the stated units")
    return {equation.abscissa(*point) for equation, points in solved for point in points}


def by_cubic_forms(
    curve: Curve, route: Record, primes: Sequence[int], programs: Programs, outcome: Outcome
) -> set[fmpq]:
    # A = u²(x + b₂/12) takes integral points to those of B² = A³ + k.
    square = (4 if curve.coefficients[0] % 2 or curve.coefficients[2] % 2 else 1) * (9 if curve.b2 % 3 else 1)
    k = route.k
    require(curve.c4 == 0 and square**3 * curve.c6 == -864 * k, "route", f"the curve does not give y² = x³ + {k}")
    require(not outcome.assumes, "assumes", "the cubic forms need no hypothesis")
    outcome.checked.append(f"the list of cubic forms for y^2 = x^3 + k with k = {k}")
    if primes:
        solver = Solver(Witnesses().add(route.fields, primes), primes, {})
        values = set(abscissas_with_primes(k, primes, solver.solve))
        solver.finish(route, outcome)
    else:
        equations = [each for each in irreducible_equations(k) if passes_congruences(each.form, prime_factors(k))]
        initial = von_kaenel_matschke(Curve([0, 0, 0, 0, k]), ())
        values = {*values_at_solutions(equations, route, initial, programs, outcome), *reducible_abscissas(k)}
    return {value / square - fmpq(curve.b2, 12) for value in values}


def with_doubles(curve: Curve, abscissas: Iterable[fmpq], primes: Sequence[int]) -> set[fmpq]:
    """The kernel of reduction is a group, so if 2Q is integral then so is Q. An integral point of infinite order is
    therefore 2ᵏQ for an integral Q that is no double, and all the points between are integral. The same holds
    for S-integral points."""
    found: set[fmpq] = set()
    for x in abscissas:
        while is_s_integer(x, primes) and x not in found:
            found.add(x)
            if curve.f(x) != 0:
                x = curve.g(x) / curve.f(x)
    return found


def by_quartic_forms(
    curve: Curve, route: Record, primes: Sequence[int], programs: Programs, outcome: Outcome
) -> set[fmpq]:
    torsion = [point[0] for point in torsion_points(curve) if point]
    has_order_two = any(curve.f(x) == 0 for x in torsion)
    allowed = [[]] if has_order_two else [[], ["GRH"]]
    require(outcome.assumes in allowed, "assumes", "these are not the hypotheses of the 2-descent")

    equations = []
    bad_primes = prime_factors(curve.discriminant)
    for coefficients in route.coverings:
        quartic = Quartic(coefficients, curve)
        others = sorted({*bad_primes, *prime_factors(quartic.bad_multiple)} - set(primes))
        listed = covering_equations(quartic, others)
        equations += [each for each in listed if primes or passes_congruences(each.form, others)]
    outcome.checked.append(f"the coverings ({len(route.coverings)}), and their lists of quartic forms")

    if primes:
        solver = Solver(Witnesses().add(route.fields, primes), primes, {})
        values = {each.abscissa(*pair) / each.form(*pair) for each in equations for pair in solver.solve(each.form)}
        solver.finish(route, outcome)
    else:
        # The theorems bound x on the short model, where it is x or 36x + 3b₂.
        initial = (von_kaenel_matschke if curve.c4 == 0 else hajdu_herendi)(curve, ()) + arb(1 + abs(curve.b2)).log()
        values = values_at_solutions(equations, route, initial, programs, outcome)

    claim = "that the coverings meet every class of the Selmer group"
    try:
        means = check_coverings(curve.minimal_model()[0], route.coverings, bool(outcome.assumes), programs)
        outcome.checked.append(f"{claim}, by {means}")
    except NoAnswer as why:
        outcome.not_checked.append(f"{claim}: {why}")
    return with_doubles(curve, [*values, *torsion], primes)


def thue_abscissas(
    curve: Curve, route: Record, primes: Sequence[int], programs: Programs, outcome: Outcome
) -> set[fmpq]:
    """Includes the x of each S-integral point."""
    require((route.k is None) != (route.coverings is None), "route", "it needs either `k` or `coverings`")
    return (by_quartic_forms if route.k is None else by_cubic_forms)(curve, route, primes, programs, outcome)
