"""Answers over the rationals, and with infinitely many solutions. ELLOG names the binary."""

import pytest
from flint import fmpq
from test_check import needs_gp, rejection
from test_check_problems import fresh

import ellog
from ellog.check.curve import Curve
from ellog.check.plane import U, V
from ellog.check.ternary_cubic import TernaryCubic

CUBES = "x^3 + y^3 = 6 --rationals --count 4"
CIRCLE = "x^2 + y^2 = 1 --rationals"
PELL = "x^2 + (x + 199)^2 = y^2 --positive --count 8"
PARABOLA = "8x^2 - 24xy + 18y^2 + 5x + 7y + 16 = 0 --count 8"
TRIPLES = "x^2 + y^2 = z^2"
INFINITE = [
    *(CUBES, CIRCLE, PELL, PARABOLA, TRIPLES),
    "a^2 + b^2 = c^2, ab/2 = 5 --rationals --positive --count 4",
    "a/(b+c) + b/(a+c) + c/(a+b) = 4, gcd(a, b, c) = 1 --positive --count 6",
    "y^2 = 2x^4 - 1 --rationals",
    "x^2 - 2y^2 = 1, x ≡ 1 (mod 4)",
    "3x + 5y = 7",
    "x^2 + y^2 = z^2, gcd(x, y) = 1, x is odd --positive",
    "x^2 - 3y^2 = 1, x is even",
    "1^5 + 2^5 + ... + n^5 is a square --positive --count 4",
]
FINITE = [
    "x^2 + y^2 = 3 --rationals",
    "x^3 + 2y^3 = 4 --rationals",
    "y^2 = 2x^4 - 34 --rationals",
    "x^4 + y^4 = 1 --rationals",
    "x^3 + y^3 = z^3",
    "3x^3 + 4y^3 + 5z^3 = 0, gcd(x, y, z) = 1",
    "m^4 + m^2n^2 + n^4 = k^2, gcd(m, n) = 1",
    "a/(b+c) + b/(a+c) + c/(a+b) = 19 --positive",
    "x^2 - 34y^2 = -1",
    "x^2 + y^2 = 1, x >= 1 --rationals",
]


def unproved(answer):
    """The last part that is named as not checked."""
    outcome = ellog.check(answer, "none")
    assert outcome.verdict == "incomplete", outcome
    return outcome.not_checked[-1]


@needs_gp
@pytest.mark.parametrize("text", INFINITE + FINITE)
def test_an_answer_is_verified(text):
    outcome = ellog.check(fresh(text))
    assert outcome and ("infinitely many" in outcome.claim) == (text in INFINITE), outcome


@pytest.mark.parametrize("text", [*INFINITE, "x^4 + y^4 = 1 --rationals", "x^3 + y^3 = z^3"])
def test_a_skipped_solution_is_missed(text):
    answer = fresh(text)
    lost = min(answer["solutions"], key=lambda point: max(fmpq(value).height_bits() for value in point))
    answer["solutions"].remove(lost)
    answer["count"] -= 1
    assert rejection(answer) == f"solutions: ({', '.join(lost)}) is missing"


@pytest.mark.parametrize("text", [CUBES, CIRCLE, PELL, PARABOLA, TRIPLES])
def test_a_family_without_a_part_is_not_verified(text):
    answer = fresh(text)
    answer["family"]["parts"].pop()
    assert unproved(answer).startswith("that the family gives all solutions")


@pytest.mark.parametrize("text", [CUBES, CIRCLE, PELL, TRIPLES, "a/(b+c) + b/(a+c) + c/(a+b) = 4 --positive --count 1"])
def test_an_infinite_answer_is_never_verified_as_a_finite_one(text):
    answer = fresh(text) | {"status": "complete", "family": None}
    assert unproved(answer).startswith("that there are no other solutions")


def test_a_family_holds_each_solution_and_nothing_else():
    circle = fresh(CIRCLE)
    circle["family"]["others"] = []
    assert rejection(circle) == "family: (1, 0) is a solution that it lacks"
    circle["family"]["others"] = [["1", "0"], ["1", "1"]]
    assert rejection(circle) == "family: one of the others is no solution"
    circle = fresh(CIRCLE)
    circle["family"]["parts"][0]["values"][1] = "3t/(t^2 + 1)"
    assert rejection(circle) == "family: the values of a part do not satisfy the equations"
    # With t² for t, each value is a solution, but only some solutions are values.
    circle["family"]["parts"][0]["values"] = ["(t^4 - 1)/(t^4 + 1)", "-2t^2/(t^4 + 1)"]
    assert unproved(circle).startswith("that the family gives all solutions")


def test_a_recurrence_with_every_second_solution_is_not_verified():
    answer = fresh("x^2 - 2y^2 = 1 --positive --count 2")
    answer["family"]["parts"][0] |= {"first": [["1", "0"], ["17", "12"]], "coefficients": ["-1", "34"]}
    assert unproved(answer).startswith("that the family gives all solutions")


@pytest.mark.parametrize("conditions", [["x > 0"], ["x > 0", "y > 0", "x != 21"], ["x > 0", "y > 300"]])
def test_the_conditions_of_a_family_are_those_of_the_statement(conditions):
    answer = fresh(PELL)
    answer["family"]["conditions"] = conditions
    assert "its conditions are not" in unproved(answer)


def test_a_lost_generator_group_or_rule_is_missed():
    answer = fresh(CUBES)
    answer["family"]["parts"][0]["generators"] = []
    assert rejection(answer).startswith("family: ")
    assert rejection(fresh(CUBES) | {"groups": []}) == "family: a curve has no group"
    assert rejection(fresh(TRIPLES) | {"scalings": []}).startswith("scalings: ")
    assert unproved(fresh("y^2 = 2x^4 - 34 --rationals") | {"groups": []}).startswith("that there are no other")


def test_an_obstruction_at_the_wrong_prime_proves_nothing():
    answer = fresh("x^2 + y^2 = 3 --rationals")
    answer["torsors"][0]["verdict"] = {"no_point_at": 5}
    assert unproved(answer).startswith("that there are no other solutions")


def test_the_covering_of_a_weierstrass_cubic_is_tripling():
    curve, point = Curve([0, 0, 0, -7, 10]), (fmpq(1), fmpq(2))
    cubic = TernaryCubic(V * V - U**3 + 7 * U - 10)
    top, bottom = cubic.abscissa()
    assert (cubic.c4, cubic.c6) == (curve.c4, curve.c6)
    assert top(*point) / bottom(*point) == 36 * curve.multiple(3, point)[0]
