"""Each routine of the second checker against PARI or a slow twin, and each inequality on real points."""

import itertools
import random

import pytest
from flint import arb, arb_mat, ctx, fmpq, fmpz_mat
from test_check import gp, needs_gp

from ellog.check.adic import Adic
from ellog.check.branches import Branches
from ellog.check.covering import Covering
from ellog.check.curve import Curve
from ellog.check.ellipsoid import ellipsoid_points
from ellog.check.finite_place import FinitePlace
from ellog.check.group import Group
from ellog.check.heights import canonical_height
from ellog.check.index_bound import RealHeight, good_index_upper, height_exceeds
from ellog.check.initial_bound import david, david_constant
from ellog.check.integral_points import IntegralPoints
from ellog.check.l_series import weight
from ellog.check.language import Unreadable, read_equation, read_formula
from ellog.check.local import has_zero
from ellog.check.outcome import Rejected
from ellog.check.periods import Periods, centred
from ellog.check.plane import U, V, prime_factors, valuation
from ellog.check.programs import Programs
from ellog.check.real_place import RealPlace
from ellog.check.reduction import annihilator, count_nonsingular, tamagawa_number
from ellog.check.search import search_strip
from ellog.check.steps import check_step, equation_of
from ellog.check.torsion import torsion_points
from ellog.check.wanted import ORIGIN

GROUPS = [
    ([0, 0, 1, -1, 0], [(0, 0)]),
    ([0, 1, 1, -2, 0], [(0, 0), (1, 0)]),
    ([0, 0, 0, -25, 0], [(-4, 6)]),
    ([1, 0, 0, -1, 0], [(1, 0)]),
    ([0, 0, 0, 0, 17 * 6**6], [(-72, 648), (-36, 864)]),
    ([0, 0, 0, -108, 1332], [(-6, 42), (6, 30)]),
    ([0, -5, -1, 5, -1], [(1, 1)]),
]


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(300):
        yield


def group_of(coefficients, generators):
    curve = Curve(coefficients)
    torsion = sorted(filter(None, torsion_points(curve)))
    return Group(curve, torsion, [(fmpq(x), fmpq(y)) for x, y in generators])


@pytest.fixture(params=GROUPS, ids=lambda case: str(case[0]))
def group(request):
    return group_of(*request.param)


def box(group, size):
    return (vector for vector in itertools.product(range(-size, size + 1), repeat=group.rank) if any(vector))


def points(group, size):
    for vector in box(group, size):
        free = group.curve.combination(vector, group.generators)
        yield from ((vector, group.curve.add(free, torsion)) for torsion in group.torsion)


def random_curves(count):
    """With many kinds of bad reduction, and not always minimal."""
    chance = random.Random(1)
    for _ in range(count):
        p = chance.choice([2, 3, 5, 7])
        curve = Curve([chance.randint(-4, 4) * p ** chance.randint(0, weight) for weight in (1, 2, 3, 4, 6)])
        if curve.discriminant != 0:
            yield curve
            yield Curve([0, p * curve.b2, 0, 8 * p**2 * curve.b4, 16 * p**3 * curve.b6])


@needs_gp
def test_local_data_and_torsion():
    curves = [
        *random_curves(150),
        Curve([1, 0, 0, -1070, 7812]),
        Curve([1, -1, 1, -122, 1721]),
        Curve([1, -1, 1, -14, 29]),
    ]
    expected = gp(
        f"apply(a -> my(e = ellminimalmodel(ellinit(a))); [e[1..5], elltors(e)[1],"
        f" [[elllocalred(e, p)[4], p - ellap(e, p)] | p <- factor(abs(e.disc))[, 1]~]]"
        f", {[list(curve.coefficients) for curve in curves]})"
    )
    for curve, (coefficients, order, local) in zip(curves, expected, strict=True):
        minimal, _ = curve.minimal_model()
        assert (minimal.discriminant, len(torsion_points(curve))) == (Curve(coefficients).discriminant, order)
        primes = prime_factors(minimal.discriminant)
        assert [[tamagawa_number(minimal, p), count_nonsingular(minimal, p)] for p in primes] == local


@needs_gp
def test_heights_periods_and_logarithms(group):
    periods = Periods(group.curve)
    chosen = [point for _, point in points(group, 2)]
    expected = gp(
        f"my(e = ellinit({list(group.curve.coefficients)}), w = e.omega[1]);"
        f" round(10^15 * [[ellheight(e, P), real(ellpointtoz(e, P)) / w, w, e.area]"
        f" | P <- {[list(p) for p in chosen]}])"
    )
    for point, (height, turn, omega, area) in zip(chosen, expected, strict=True):
        assert abs(canonical_height(group.curve, point) * 10**15 - height) < 1
        assert abs(centred(periods.turn(point) - fmpq(turn, 10**15))) < 1e-15
        assert abs(periods.omega * 10**15 - omega) < 1
        assert abs(periods.omega**2 * periods.imaginary_tau * 10**15 - area) < 1


def test_the_height_inequality_holds_and_is_nearly_sharp(group):
    wanted, periods = IntegralPoints(group.curve, []), Periods(group.curve)
    margins = []
    for vector, point in points(group, 12 // group.rank):
        gap = abs(centred(periods.turn(point))) * periods.omega
        margins.append(wanted.real_share(gap) + arb(point[0].q).log() - group.height(vector))
        assert margins[-1] > 0
        assert gap > 1 or wanted.real_share(gap) < wanted.real_share_offset - wanted.slope * gap.log()
    assert any(margin < 1 for margin in margins)


def test_the_real_local_height():
    for coefficients, generators in GROUPS[:2] + GROUPS[6:]:
        group = group_of(coefficients, generators)
        real, periods = RealHeight(group.curve), Periods(group.curve)
        # All Tamagawa numbers are 1, and doubles lie on the identity component.
        for vector, point in points(group, 3):
            double = group.curve.add(point, point)
            turn = periods.turn(double).mid().fmpq()
            local = 4 * group.height(vector) - arb(double[0].q).log()
            assert 0 < local - real.lower(turn - fmpq(1, 10**9), turn + fmpq(1, 10**9)) < 1e-5
            assert real.lower(turn - fmpq(1, 3), turn + fmpq(1, 5)) < local


def test_no_lower_bound_passes_a_real_height():
    curve = Curve([0, 0, 1, -1, 0])
    # 2·(0, 0) is on the identity component, with ĥ = 0.20445.
    assert height_exceeds(curve, arb("0.15")) and not height_exceeds(curve, arb("0.2045"))
    assert [good_index_upper([4, 6, 2, 9], rank) for rank in (1, 2, 3)] == [36, 216, 432]


@pytest.mark.parametrize("prime", [2, 3, 5])
def test_cells_at_a_prime_against_exact_denominators(group, prime):
    place = FinitePlace(group, prime, 6)
    orders = {}
    for vector, point in points(group, 40 if group.rank == 1 else 5):
        orders[vector] = max(orders.get(vector, 0), valuation(point[0].q, prime) // 2)
    for vector, order in orders.items():
        assert order <= place.denominator_order_upper(vector)
        assert [place.is_in_cell(vector, level) for level in range(1, 6)] == [order >= level for level in range(1, 6)]


def test_a_large_prime():
    prime, group = 131101, group_of(*GROUPS[1])
    assert all(annihilator(group.curve, point, prime) > 0 for point in group.generators)
    place = FinitePlace(group, prime, 3)
    assert place.denominator_order_upper((1, 0)) == 1 and place.denominator_order_upper((prime**2, 0)) == 3


def test_adic_balls_hold_the_exact_value():
    chance = random.Random(2)
    for _ in range(300):
        prime = chance.choice([2, 3, 5])
        exact = [fmpq(chance.randint(1, 300), chance.randint(1, 300)) for _ in range(3)]
        balls = [Adic.of(number, prime, chance.randint(1, 6)) for number in exact]
        value, ball = ((a * b - c) / b + 3 * a - 2 for a, b, c in (exact, balls))
        error = value / fmpq(prime) ** ball.order - ball.unit
        assert error == 0 or valuation(error.p, prime) - valuation(error.q, prime) >= ball.digits


def test_ellipsoids_against_a_box():
    chance = random.Random(3)
    for _ in range(20):
        rows = fmpz_mat([[chance.randint(-2, 2) for _ in range(3)] for _ in range(3)])
        form = (rows * rows.transpose() + fmpz_mat([[1, 0, 0], [0, 1, 0], [0, 0, 1]])).tolist()
        centre = [fmpq(chance.randint(-3, 3), 3) for _ in range(3)]
        expected = {
            x
            for x in itertools.product(range(-4, 5), repeat=3)
            if sum(form[i][j] * (x[i] - centre[i]) * (x[j] - centre[j]) for i in range(3) for j in range(3)) <= 9
        }
        assert set(ellipsoid_points(arb_mat(form), arb(9), [arb(c) for c in centre])) == expected


def test_a_real_cell_lists_every_close_vector(group):
    limit = type(ORIGIN)(lambda periods: arb(2).sqrt() / 7, 1, arb(0))
    place = RealPlace(group, [limit], 50)
    size = group.rank + 1
    basis = [tuple(int(j >= i) for j in range(size)) for i in range(size)]
    height = arb(400 if group.rank == 1 else 40)
    listed = set(place.cell_vectors(0, 3, basis, height))
    close = 0
    for vector in box(group, 90 if group.rank == 1 else 15):
        distance = abs(centred(sum(n * turn for n, turn in zip(vector, place.turns, strict=True)) - place.centres[0]))
        assert place.gap_lower(vector) < distance * place.unit + 1e-60
        if group.height(vector) < height and distance < 1 / 8:
            close += 1
            assert vector in listed
    assert close > 0


@pytest.mark.parametrize(
    "source, forms, coefficients, threshold, solution",
    [
        ("u^2 = 2v^4 - 1", ["4v^2 + 2u - 2", "v^2 + 2v + 1"], [0, 0, 0, 8, 0], 12, (239, 13)),
        ("u^2 = 2v^4 - 1", ["8v^2", "2v^4 - 1"], [0, 0, 0, 8, 0], 12, (239, 13)),
        ("6u^3 - 6u = v^3 - v", ["-6u + 36v", "-6u + v"], [0, 0, 0, -108, 1332], 8, (5, 9)),
    ],
)
def test_the_inequalities_of_a_branch(source, forms, coefficients, threshold, solution):
    curve, periods = Curve(coefficients), Periods(Curve(coefficients))
    numerator, denominator = (read_formula(form, "uv") for form in forms)
    branches = Branches(Covering(read_formula(source, "uv"), numerator, denominator, curve), threshold, True)
    for u, v in itertools.product(*((n, -n) for n in solution)):
        if read_formula(source, "uv")(u, v) == 0:
            x = numerator(u, v) / denominator(u, v)
            turn = periods.turn_at(arb(x))
            distances = [abs(centred(turn + s * limit.turn(periods))) for limit in branches.limits for s in (1, -1)]
            gap = min(distances, key=float) * periods.omega
            assert branches.logarithm_scale / 5 < gap * abs(v) < branches.logarithm_scale
            assert canonical_height(curve, (x, None)) < branches.real_share(gap)


def test_davids_constant_against_stroeker_and_de_weger():
    for k, degree, log_v, published in [
        (2, 1, 11.6136, 4.8146e43),
        (5, 2, 21.3085, 2.0709e160),
        (6, 3, 15.125, 2.7903e216),
    ]:
        assert abs(david_constant(k) * degree ** (2 * k + 2) * log_v**k / published - 1) < 1e-3


def test_davids_bound_counts_the_degree_and_the_logarithm_of_the_limit():
    group = group_of(*GROUPS[5])
    wanted = IntegralPoints(group.curve, [])
    plain, rational, cubic = (
        david(group, wanted, limit)
        for limit in [ORIGIN, *(type(ORIGIN)(lambda periods: arb(0.1), degree, arb(1)) for degree in (1, 3))]
    )
    assert rational > plain * 1e30 and cubic > rational * 3**9


def test_the_strip_against_trial():
    for curve in (U**2 - V**3 - 17, 6 * U**3 - 6 * U - V**3 + V, U**2 - 2 * V**4 + 1):
        expected = {(u, v) for u in range(-240, 241) for v in range(-13, 14) if curve(u, v) == 0}
        assert {(u.p, v.p) for u, v in search_strip(curve, 13) if u.q == 1} == expected
    assert (378661, 5234 - 2**21) in {(u.p, v.p) for u, v in search_strip(U**2 - (V + 2**21) ** 3 - 17, 2**21)}


def test_zeros_modulo_prime_powers_against_trial():
    chance = random.Random(4)
    for _ in range(60):
        prime, exponent = chance.choice([(2, 3), (2, 4), (3, 2), (3, 3)])
        a, b, c = (chance.randint(1, 9) * prime ** chance.randint(0, 2) for _ in range(3))
        residues = range(prime**exponent)
        expected = any((u**2 - a * v**4 - b * v**2 - c) % prime**exponent == 0 for u in residues for v in residues)
        assert has_zero(U**2 - a * V**4 - b * V**2 - c, prime, exponent) == expected


def test_a_step_must_keep_integers():
    step = type("Stated", (), {"kind": "scaling", "definitions": ["x = 4X", "y = 8Y"], "equation": "Y^2 = X^3 + 17"})
    with pytest.raises(Rejected, match="need not be integers"):
        check_step(equation_of("xy", V**2 - U**3 - 17 * 64, "equation"), step)


def test_the_weights_of_the_l_series():
    # L''(E, 1)/2 for the curve of conductor 389.
    coefficients = [1, -2, -2, 2, -3, 4, -5, 0, 1, 6, -4, -4, -3, 10, 6, -4, -6, -2, 5, -6]
    alpha = 2 * arb.pi() / arb(389).sqrt()
    assert abs(2 * sum(weight(2, alpha * n) * a / n for n, a in enumerate(coefficients, 1)) - 0.7593165) < 1e-4


@needs_gp
def test_descent_by_three_isogeny():
    ranks = {1: 0, 2: 1, -432: 0, 16: 0, -27: 0, 9: 1, 17: 2, -11: 2, 113: 3, -174: 3, 2089: 4, -3: 0, 225: 2}
    assert Programs("gp", 60).descent(f"apply(three_descent, {list(ranks)})") == list(ranks.values())


@pytest.mark.parametrize(
    "text, names, plain",
    [
        ("y² = x³ − 2", "x y", "y^2 - x^3 + 2"),
        ("$y^{2} == x**3 - \\frac{1}{2} \\cdot x$.", "x y", "y^2 - x^3 + x/2"),
        ("E: -x^2 + 1/2x + 0.5 = 2^3^2 y + 3!", "x y", "-(x x) + (x + 1)/2 - 512y - 6"),
        ("[1,2,3,4,6]", "x y", "y^2 + x y + 3y - x^3 - 2x^2 - 4x - 6"),
        ("total^2 = rows^3 + 1", "rows total", "total^2 - rows^3 - 1"),
        ("\\alpha^2 = x_{1}^3", "x_1 α", "α^2 - x_1^3"),
        ("C(n,2) = {m \\choose 2} + \\binom{m}{1}", "m n", "(n^2 - n - m^2 - m)/2"),
        ("E := EllipticCurve([0, −2]);", "x y", "y^2 - x^3 + 2"),
        ("Solve[𝑦^2 == (𝑥 choose 2) + 2e3 + 2⁻¹, {x, y}, Integers]", "x y", "y^2 - x(x - 1)/2 - 2000.5"),
        ("C(C + 1) = n", "C n", "C^2 + C - n"),
        ("sum(i^2, i=1..n) = t^2", "n t", "n(n + 1)(2n + 1)/6 - t^2"),
        ("\\sum_{i=m}^{n} i = Sum((-1)^j j, (j, 1, 4))", "m n", "(n^2 + n - m^2 + m)/2 - 2"),
    ],
)
def test_the_language(text, names, plain):
    assert read_equation(text) == (names.split(), read_formula(plain, names.split()))


@pytest.mark.parametrize(
    "text", ["y^2 = (x+1)^1000000000", "y^2 = x^3 + 1/0", "x + y + z", "y = (x + 1)2", "y = 2^x", ""]
)
def test_what_the_language_refuses(text):
    with pytest.raises(Unreadable):
        read_equation(text)
