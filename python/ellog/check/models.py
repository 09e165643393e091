"""Each kind of model, from its last equation to a set that includes all of that equation's S-integer solutions."""

from flint import fmpq

from .branches import Branches
from .certificate import Record
from .covering import Covering
from .curve import Curve
from .integral_points import IntegralPoints
from .language import read_formula
from .logarithm_route import check_group, check_sieve, check_upper_rank
from .outcome import Outcome, require
from .plane import Pair, common_zeros, points_above, primitive, swapped
from .programs import Programs
from .search import search_strip
from .settled import check_obstruction, solve_bounded, solve_by_runge
from .steps import Equation, is_square_completed
from .thue_route import thue_abscissas

# A model with a wider strip lists the points of the curve in its place.
WIDEST_SEARCHED_STRIP = 2**30


def require_fields(model: Record, *names: str) -> None:
    present = {name for name, value in vars(model).items() if value is not None} - {"kind", "steps"}
    require(present == set(names), "model", f"a model of the kind {model.kind} has the fields {', '.join(names)}")


def in_order(points: set[Pair], have: Equation, want: Equation) -> set[Pair]:
    return points if have.names == want.names else {(v, u) for u, v in points}


def solve_settled(last: Equation, certificate: Record, outcome: Outcome) -> set[Pair]:
    model = certificate.model
    require(certificate.curve is None and certificate.route[0] == "settled", "route", "this model needs no curve")
    require(not certificate.assumes, "assumes", "this model needs no hypothesis")
    if model.kind == "local-obstruction":
        require_fields(model, "modulus")
        check_obstruction(last.polynomial, model.modulus, certificate.primes)
        outcome.checked.append(f"that there is no solution modulo {model.modulus}")
        return set()
    require_fields(model, "region")
    require(model.region.height_upper is None, "model", "this model has no heights")
    equation = last.ending_in(model.region.unknown)
    points = (solve_bounded if model.kind == "bounded" else solve_by_runge)(equation.polynomial, model.region.radius)
    outcome.checked.append(f"the bound |{model.region.unknown}| <= {model.region.radius}, and the search up to it")
    return in_order(points, equation, last)


def curve_of(certificate: Record) -> Curve:
    require(certificate.curve is not None and certificate.route[0] != "settled", "route", "this model needs a curve")
    curve = Curve(certificate.curve)
    require(curve.discriminant != 0, "curve", "it is singular")
    return curve


def integral_abscissas(curve: Curve, certificate: Record, programs: Programs, outcome: Outcome) -> set[fmpq]:
    name, route = certificate.route
    if name == "logarithms":
        group = check_group(curve, route.group, outcome)
        abscissas = check_sieve(group, lambda: IntegralPoints(curve, certificate.primes), route.sieve, outcome)
        check_upper_rank(group, route.group, programs, outcome)
        return abscissas
    require((route.rounds is not None) == bool(certificate.primes), "route", "`rounds` is missing, or out of place")
    require(certificate.format == 3 or not certificate.primes, "route", "with primes it needs format 3")
    has_ideals = any(field.primes is not None for field in route.fields or ())
    require(certificate.primes or not has_ideals, "fields", "they have prime ideals, but S is empty")
    has_fields = route.fields is not None
    require(has_fields == (certificate.format > 1), "route", "`fields` is missing, or out of place in this format")
    require(has_fields or route.coverings is None, "route", "format 1 has no coverings")
    return thue_abscissas(curve, route, certificate.primes, programs, outcome)


def solve_weierstrass(last: Equation, certificate: Record, programs: Programs, outcome: Outcome) -> set[Pair]:
    model, curve = certificate.model, curve_of(certificate)
    require_fields(model, "coordinates")
    # Here the unknowns are (y, x).
    equation = last.ending_in(model.coordinates[0])
    require(equation.names[0] == model.coordinates[1], "model", "these are not the coordinates")
    require(equation.polynomial == primitive(swapped(curve.polynomial())), "curve", "it is not the last equation")
    abscissas = integral_abscissas(curve, certificate, programs, outcome)
    return in_order(points_above(equation.polynomial, abscissas), equation, last)


def check_labels(covering: Covering, equation: Equation, certificate: Record) -> None:
    """The kind, the base point and the names of the coordinates. No proof rests on these."""
    source, model = covering.source, certificate.model
    is_cubic = source.total_degree() == 3
    require(model.kind.startswith("cubic") == is_cubic, "model", f"the equation is not of the kind {model.kind}")
    is_quartic = is_square_completed(source) or is_square_completed(swapped(source))
    require(is_cubic or is_quartic, "model", "the equation is not of the form y² = q(v)")
    taken = {*certificate.variables, *equation.names}
    for name, usual in zip(model.coordinates, "XY", strict=True):
        is_usual = name == usual or usual in taken
        require(is_usual and name not in equation.names, "model", f"{name} is not the name of a coordinate")
    if model.base_point is not None:
        lines = [read_formula(formula, equation.names) for formula in model.base_point]
        orders = [[(1, 0), (0, 1)]] + ([] if model.region else [[(0, 1), (1, 0)]])
        require([line.degrees() for line in lines] in orders, "model", "the base point does not give u and then v")
        # Its image is the origin, where x has a pole.
        is_pole = any(source(*point) == covering.denominator(*point) == 0 for point in common_zeros(*lines))
        require(is_pole, "model", "the base point is not a point of the curve that is mapped to the origin")


def solve_covering(last: Equation, certificate: Record, programs: Programs, outcome: Outcome) -> set[Pair]:
    model, curve = certificate.model, curve_of(certificate)
    name, route = certificate.route
    require(name == "logarithms", "route", "a cubic or a quartic needs the route by logarithms")
    fields = ["coordinates", "map"] + ([] if model.kind.endswith("covering") else ["base_point"])
    require_fields(model, *fields, *(["region", "inequalities"] if route.group.generators else []))
    equation = last.ending_in(model.region.unknown) if model.region else last
    numerator, denominator = (read_formula(formula, equation.names) for formula in model.map)
    covering = Covering(equation.polynomial, numerator, denominator, curve)
    check_labels(covering, equation, certificate)
    outcome.checked.append("the map to the elliptic curve, as a polynomial identity")

    is_searched = model.region is not None and model.region.radius <= WIDEST_SEARCHED_STRIP

    def branches() -> Branches:
        require(
            (model.region.height_upper is None) == is_searched, "model", "`height_upper` is missing, or out of place"
        )
        result = Branches(covering, model.region.radius, is_searched)
        result.check_figures(model.region, model.inequalities)
        return result

    group = check_group(curve, route.group, outcome)
    points = covering.pull_back(check_sieve(group, branches, route.sieve, outcome))
    if is_searched:
        points |= search_strip(equation.polynomial, model.region.radius)
        outcome.checked.append(f"the search of |{model.region.unknown}| <= {model.region.radius}")
    check_upper_rank(group, route.group, programs, outcome)
    return in_order(points, equation, last)


def solve_model(last: Equation, certificate: Record, programs: Programs, outcome: Outcome) -> set[Pair]:
    kind = certificate.model.kind
    allows_primes = kind in ("weierstrass", "local-obstruction")
    require(allows_primes or not certificate.primes, "primes", f"a model of the kind {kind} allows none")
    if kind in ("local-obstruction", "bounded", "runge"):
        return solve_settled(last, certificate, outcome)
    if kind == "weierstrass":
        return solve_weierstrass(last, certificate, programs, outcome)
    require(
        kind in ("cubic", "cubic-covering", "quartic", "quartic-covering"), "model", f"{kind!r} is no kind of model"
    )
    return solve_covering(last, certificate, programs, outcome)
