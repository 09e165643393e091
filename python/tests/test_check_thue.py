"""The second checker on the Thue route: each routine against PARI or a slow twin, and unsound certificates."""

import copy
import itertools
import random
from functools import cache
from types import SimpleNamespace

import pytest
from flint import arb, ctx, fmpq, fmpq_poly, fmpz
from test_check import gp, needs_gp, read, rejection

import ellog
from ellog.check.balls import complex_roots, real_roots
from ellog.check.cubic_forms import irreducible_equations, reducible_abscissas
from ellog.check.curve import Curve
from ellog.check.forms import ThueEquation, changed, coefficients_of, dehomogenised, form_of, takes_one_modulo
from ellog.check.local_squares import is_locally_soluble
from ellog.check.number_field import NumberField, regulator_upper
from ellog.check.plane import prime_factors
from ellog.check.programs import Programs
from ellog.check.quartic_forms import covering_equations
from ellog.check.quartics import Classes, Quartic
from ellog.check.selmer import quartic_of_pair
from ellog.check.selmer_region import rows_of, square_pairs
from ellog.check.thue import Witnessed, closeness, convergents, small_solutions, solve_definite, solve_reducible
from ellog.check.thue_route import log_size_upper

SAMPLES = [each for each in read("engine/samples/certificates-2.jsonl") if "thue" in each["route"]]
MORDELL, NO_TORSION, FULL_TORSION = "y^2 = x^3 + 17", "y^2 + y = x^3 + x^2 - 2x", "2y^2 = x^3 - 25x"


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(600):
        yield


def sample(equation):
    certificate = copy.deepcopy(next(each for each in SAMPLES if each["equation"] == equation))
    return certificate, certificate["route"]["thue"]


def integer_points(points):
    """With both signs."""
    return {(sign * int(x.p), sign * int(y.p)) for x, y in points if x.q == y.q == 1 for sign in (1, -1)}


def witnessed(polynomial, units):
    """For the monic form of a polynomial, whose root t has (1, t) = (1)."""
    degree = len(polynomial) - 1
    order = [[1, *(int(i == j) for j in range(degree))] for i in range(degree)]
    field = NumberField(SimpleNamespace(polynomial=polynomial, order=order, units=[[[1, *unit]] for unit in units]))
    return Witnessed(field, SimpleNamespace(form=polynomial[::-1], root=order[1], exponent=1, generator=[order[0]]))


@needs_gp
@pytest.mark.parametrize(
    "polynomial, units",
    [
        ((-2, 0, 0, 1), [(-1, 1, 0)]),
        # The solution (361, 42) is a unit. Here its square is stated, so the units have index 2.
        ((-635, 0, 0, 1), [(361**2, -2 * 361 * 42, 42**2)]),
        ((1, -1, 0, 1), [(0, 1, 0)]),
        ((-1, -2, 1, 1), [(0, 1, 0), (1, 1, 0)]),
        ((-2, 0, 0, 0, 1), [(1, 1, 0, 0), (1, 0, 1, 0)]),
        ((1, 1, -3, -1, 1), [(0, 1, 0, 0), (1, 1, 0, 0), (-1, 1, 0, 0)]),
    ],
)
def test_thue_equations_against_pari(polynomial, units):
    expected = gp(f"my(t = thueinit(Polrev({list(polynomial)}), 1)); concat(thue(t, 1), thue(t, -1))")
    witness = witnessed(polynomial, units)
    assert integer_points(witness.solve(arb(10) ** 80)) == set(map(tuple, expected))
    for x, y in (point for point in expected if point[1] != 0):
        root = min(complex_roots(dehomogenised(witness.form)), key=lambda root: float(abs(x - root * y)))
        assert abs(x - root * y) * abs(y) ** (len(polynomial) - 2) < closeness(witness.form, root)


@pytest.mark.parametrize("y", [10, 10**6, 10**25])
@pytest.mark.parametrize("is_pure", [True, False])
def test_a_planted_solution_far_beyond_the_small_ones(y, is_pure):
    x, middle = y**3 + 1, 0 if is_pure else y**4
    witness = witnessed(((1 - x**3 - middle * x * y**2) // y**3, middle, 0, 1), [(x, -y, 0)])
    assert (x, y) in integer_points(witness.solve(arb(10) ** 40))


def test_a_solution_is_small_or_a_convergent():
    # X³ + X²Y − 2XY² − Y³ has these nine. A change of unknowns brings the roots close together.
    solutions = [(1, 0), (0, -1), (-1, 1), (-1, -1), (2, -1), (-1, 2), (5, 4), (4, -9), (-9, 5)]
    for p, q, r, s in (e for e in itertools.product(range(-5, 6), repeat=4) if e[0] * e[3] - e[1] * e[2] == 1):
        form = changed(form_of([1, 1, -2, -1]), ((p, q), (r, s)))
        near = [point for root in real_roots(dehomogenised(form)) for point in convergents(root, arb(1000))]
        assert {(s * x - q * y, p * y - r * x) for x, y in solutions} <= integer_points([*small_solutions(form), *near])


def test_the_size_of_a_solution_from_its_abscissa():
    # The inequality holds in any degree, and Pell's equation has large solutions.
    equation, (x, y) = ThueEquation(form_of([1, 0, -2]), form_of([0, 1, 0])), (3, 2)
    for _ in range(30):
        assert 0 < log_size_upper(equation, arb(x * y).log()) - arb(x).log() < 2
        x, y = 3 * x + 4 * y, 2 * x + 3 * y


@needs_gp
def test_regulators_against_pari():
    for polynomial, units in [((-2, 0, 0, 0, 1), [(1, 1, 0, 0), (1, 0, 1, 0)]), ((1, -1, 0, 1), [(0, 1, 0)])]:
        field = witnessed(polynomial, units).field
        expected = gp(f"round(10^9 * bnfinit(Polrev({list(polynomial)})).reg)")
        assert abs(regulator_upper(field, field.places()) * 10**9 - expected) < 1


def test_reducible_and_definite_forms_against_trial():
    box = list(itertools.product(range(-30, 31), repeat=2))
    for solve, coefficients in [
        (solve_reducible, [0, 1, 3, 1, -1]),
        (solve_reducible, [2, 5, -2, -4, 0]),
        (solve_reducible, [1, 0, -5, 0, 6]),
        (solve_definite, [1, 1, 1, 1, 1]),
        # X⁴ + Y⁴ at (5X + 8Y, 8X + 13Y).
        (solve_definite, [4721, 30624, 74496, 80544, 32657]),
    ]:
        form = form_of(coefficients)
        expected = {point for point in box if abs(form(*point)) == 1}
        assert expected and {point for point in integer_points(solve(form)) if abs(form(*point)) == 1} == expected


def test_congruences_against_trial():
    chance = random.Random(5)
    outcomes = set()
    for _ in range(150):
        modulus = chance.choice([16, 27, 5, 7, 13])
        form = form_of([chance.randint(1, 9) * chance.choice([1, modulus]) for _ in range(chance.choice([4, 5]))])
        expected = any(form(x, y).p % modulus == 1 for x in range(modulus) for y in range(modulus))
        assert takes_one_modulo(form, modulus) == expected
        outcomes.add(expected)
    assert outcomes == {True, False}


@needs_gp
def test_cubic_forms_give_each_point_that_trial_finds():
    equations = [(k, equation) for k in range(-60, 61) if k for equation in irreducible_equations(k)]
    solutions = gp(f"[thue(Pol(form), 1) | form <- {[list(coefficients_of(each.form)) for _, each in equations]}]")
    found = {(k, each.abscissa(*p)) for (k, each), points in zip(equations, solutions, strict=True) for p in points}
    for k in (k for k in range(-60, 61) if k):
        found |= {(k, x) for x in reducible_abscissas(k)}
        assert {(k, fmpq(x)) for x in range(-5, 1000) if fmpz(x**3 + k).is_square()} <= found


def test_cubic_forms_meet_the_class_of_each_small_form():
    entries = itertools.product(range(-2, 3), repeat=4)
    changes = [((p, q), (r, s)) for p, q, r, s in entries if abs(p * s - q * r) == 1]
    listed = cache(lambda k: {coefficients_of(equation.form) for equation in irreducible_equations(k)})
    for a, b, c, d in itertools.product(range(1, 5), range(2), range(-2, 3), range(5)):
        k, remainder = divmod((a * d - b * c) ** 2 - 4 * (b * b - a * c) * (c * c - b * d), 4)
        form = form_of([a, 3 * b, 3 * c, d])
        if remainder == 0 and not fmpq_poly(dehomogenised(form)).roots():
            assert any(coefficients_of(changed(form, change)) in listed(k) for change in changes)


def test_the_lattices_do_not_depend_on_the_basis_of_a_quartic():
    for certificate in SAMPLES:
        curve = Curve([int(a) for a in certificate["curve"]])
        primes = prime_factors(6 * curve.discriminant)
        for coefficients in certificate["route"]["thue"].get("coverings", []):
            form, counts = form_of([int(c) for c in coefficients]), set()
            for change in [((1, 0), (0, 1)), ((0, 1), (1, 0)), ((1, 0), (1, 1)), ((2, 1), (-1, 0))]:
                quartic = Quartic(coefficients_of(changed(form, change)), curve)
                counts.add(len(list(covering_equations(quartic, primes))))
            assert len(counts) == 1


def test_a_quartic_maps_to_the_curve():
    for certificate in SAMPLES:
        curve = Curve([int(a) for a in certificate["curve"]])
        for coefficients in certificate["route"]["thue"].get("coverings", []):
            quartic = Quartic([int(c) for c in coefficients], curve)
            n, d = quartic.numerator(3, 7), quartic.denominator(3, 7)
            value = d * curve.f(n / d)
            assert (value.p * value.q).is_square()


@needs_gp
def test_the_region_meets_every_selmer_class_and_no_other():
    chance = random.Random(6)
    drawn = [
        [*(chance.randint(0, 1) for _ in range(3)), *(chance.randint(-n, n) for n in (90, 300))] for _ in range(60)
    ]
    # The first has rank 3, and the second has rank 0 and Sha of order 4.
    curves = [Curve(each).minimal_model()[0] for each in [[0, 0, 1, -7, 6], [0, -1, 1, -929, -10595], *drawn]]
    curves = [curve for curve in curves if Classes(curve).fields == 1]
    bases = Programs("gp", 60).descent(f"[selmer_group(c, 0)[2] | c <- {[list(c.coefficients) for c in curves]}]")
    assert {curve.discriminant > 0 for curve in curves} == {True, False}
    for curve, basis in zip(curves, bases, strict=True):
        classes = Classes(curve)
        group = classes.span([classes.of_quartic(quartic) for quartic in basis])
        met = {0}
        for a, h, w in square_pairs(curve):
            quartic = quartic_of_pair(curve, a, h, w)
            quartic = quartic.numer() * quartic.denom()
            equal = {i for i, member in enumerate(group) if classes.are_equal(fmpq_poly([4 * h, -a]), member)}
            assert len(equal) == is_locally_soluble(quartic, prime_factors(2 * a * curve.discriminant))
            met |= equal
        assert len(met) == len(group)


@pytest.mark.parametrize("coefficients", [[0, 0, 1, -7, 6], [1, 0, 1, 411, -4242], [0, 0, 0, -40003, 1024]])
def test_the_sieve_of_pairs_against_trial(coefficients):
    curve = Curve(coefficients)
    pairs = {(a, h) for a, low, high in rows_of(curve) if abs(a) < 5 for h in range(low, high + 1)}
    expected = {(a, h) for a, h in pairs if (a**3 * curve.f(fmpq(h, a))).p.is_square()}
    assert expected and {(a, h) for a, h, _ in square_pairs(curve) if abs(a) < 5} == expected


def test_the_cubic_forms_and_the_listing_need_no_other_program():
    for equation in (MORDELL, NO_TORSION):
        outcome = ellog.check(sample(equation)[0], "none")
        assert outcome and "gp" not in str(outcome)


def test_an_unchecked_selmer_group_is_never_called_verified():
    outcome = ellog.check(sample(FULL_TORSION)[0], "none")
    assert outcome.verdict == "incomplete" and "verified" not in str(outcome).lower()
    assert len(outcome.not_checked) == 1 and outcome.not_checked[0].startswith("that the coverings meet every class")


def test_unchecked_equations_of_format_1_are_never_called_verified():
    certificate, route = sample(MORDELL)
    del route["fields"]
    outcome = ellog.check(certificate | {"format": 1}, "none")
    assert outcome.verdict == "incomplete" and outcome.not_checked[0].startswith("the Thue equations")


@pytest.mark.parametrize("equation", [MORDELL, NO_TORSION])
def test_a_dropped_form(equation):
    for index in range(len(sample(equation)[1]["fields"])):
        certificate, route = sample(equation)
        del route["fields"][index]["equations"][0]["changes"][0]
        assert rejection(certificate).endswith("has no witnesses")


@pytest.mark.parametrize(
    "equation, rank_with",
    [(NO_TORSION, "none"), pytest.param(FULL_TORSION, "gp", marks=needs_gp)],
)
def test_a_missing_selmer_generator(equation, rank_with):
    certificate, route = sample(equation)
    del route["coverings"][len(route["coverings"]) // 2 :]
    assert rejection(certificate, rank_with).startswith("coverings: the Selmer class of")


def test_a_class_without_its_covering():
    certificate, route = sample(NO_TORSION)
    route["coverings"][2] = route["coverings"][0]
    assert rejection(certificate) == "coverings: their classes are not the sums of the basis"


@pytest.mark.parametrize(
    "change, reason",
    [
        (lambda units: units[:-1], "a field needs"),
        (lambda units: [*units[:-1], units[0]], "the units are not independent"),
        (lambda units: [*units[:-1], [["1", "2", "0", "0", "0"]]], "a unit is none"),
    ],
)
def test_units_that_are_too_few_or_dependent_or_none(change, reason):
    certificate, route = sample(NO_TORSION)
    route["fields"][0]["units"] = change(route["fields"][0]["units"])
    assert rejection(certificate).startswith(f"fields: {reason}")


def test_a_generator_of_another_ideal():
    certificate, route = sample(MORDELL)
    route["fields"][0]["equations"][0]["generator"][-1] = ["1", "7", "0", "0"]
    assert rejection(certificate).startswith("fields: the generator for the form")


@pytest.mark.parametrize("equation", [MORDELL, NO_TORSION, FULL_TORSION])
def test_each_solution_that_too_small_a_bound_would_lose(equation):
    certificate, _ = sample(equation)
    for lost in {x for x, _ in certificate["solutions"]}:
        kept = [pair for pair in certificate["solutions"] if pair[0] != lost]
        assert rejection(certificate | {"solutions": kept}).startswith(f"solutions: ({lost}, ")
