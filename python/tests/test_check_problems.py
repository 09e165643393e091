"""Whole problems: the checker's own reduction, and its test of the statement. ELLOG names the binary."""

import json
import random
from functools import cache
from math import isqrt
from types import SimpleNamespace

import pytest
from flint import fmpq, fmpq_poly
from second_checker import solve
from test_check import gp, needs_gp, rejection
from test_check_solver import ELLOG

import ellog
from ellog.check.problems.quadratic_ideals import QuadraticField
from ellog.check.problems.question import Question
from ellog.check.problems.squares import on_ellipse
from ellog.check.recurrence import NAMED, Recurrence
from ellog.check.statement import read_statement


@cache
def proved(text):
    equation, *options = text.split(" --")
    return solve(ELLOG, {"equation": equation, "args": [word for each in options for word in f"--{each}".split()]}, 60)


def fresh(text):
    return json.loads(proved(text))


PROBLEMS = [
    "n(n + 3)(n + 6) is a triangular number",
    "y = sqrt(x^3 + 17)",
    "(x^2 + 37)/(4x - 3) is an integer",
    "x^3 + x^2y + 3xy^2 - y^3 = ±1",
    "|x^3 - x^2y - 2xy^2 + y^3| <= 7",
    "(y^2 - x^3 + 2)(x^2 + y^2 - 5)(x - y) = 0, x != y",
    "x^2 + y^2 = 10^14 + 1",
    "n^4 + 2n^3 + 2n^2 + 2n + 1 = m^2",
    "(m^2 - n)^3 = n + 1",
    "x^3 + 2y^3 = 3xy",
    "x^3 + 4x^2y - 2xy^2 - 3y^3 + 3x^2 + 4xy - 2y^2 = 0, x != y + 9",
    "3x^2 - 2 = y^2, 8x^2 - 7 = z^2",
    "3x^2 - 2y^2 - 4z^2 = -54, 5x^2 - 3y^2 - 7z^2 = -74",
    "x + y + z = 3, x^3 + y^3 + z^3 = 3",
    "y^2 = 2x^4 - 1 --primes 13",
    "x^2 + 7 = 2^n",
    "x^2 + 7 = (-2)^n",
    "x(x + 1) is 5-smooth",
    "x + y = 1, x and y are S-units --primes 2,3",
    "2^a + 3^b = 5^c",
    "2^a + 2^b = 3^c",
    "9*2^a = 8*3^b",
    "2^a + 3^b = x^2",
    "x^2 + 2^a = y^3 --positive",
    "x^2 + 2^a = y^n, n = 3, gcd(x, y) = 1",
    "x^3 + 2y^3 = 10^a, x > y, a >= 2",
    "x^2 + 7 = y^5",
    "x^2 - 17 = y^5",
    "x^2 + 2^a = y^5 --coprime",
    "fibonacci(n - 2) = x^2",
    "lucas(n) = 2^a",
    "a(1) = 1, a(2) = 4, a(n) = a(n-1) + 3a(n-2), a(n) = 2^k",
]


@needs_gp
@pytest.mark.parametrize("text", PROBLEMS)
def test_a_problem_is_verified_and_a_lost_solution_is_missed(text):
    problem = fresh(text)
    outcome = ellog.check(problem)
    assert outcome and "by a reduction of its own" in outcome.checked[-1], outcome
    lost = problem["solutions"].pop(random.Random(text).randrange(len(problem["solutions"])))
    assert rejection(problem) == f"solutions: ({', '.join(lost)}) is missing"


@pytest.mark.parametrize("text", ["x^2 + 7 = 2^n", "2^a + 3^b = x^2", "x^3 + 2y^3 = 3xy", "x^2 + 2^a = y^3 --positive"])
def test_a_case_that_is_taken_out_is_missed(text):
    problem = fresh(text)
    problem["cases"].pop(0 if "2^n" in text else -1)
    assert rejection(problem).startswith("cases: the case ")
    # With its step gone too, nothing in the certificate is false. But the problem is not covered.
    problem["reduction"] = [step for step in problem["reduction"] if step["rule"] != "case"]
    outcome = ellog.check(problem, "none")
    assert outcome.verdict == "incomplete" and outcome.not_checked[-1].startswith("the reduction of "), outcome


@needs_gp
@pytest.mark.parametrize(
    "text, statement, solutions",
    [
        ("x^2 + 3 = 4y^5", "x^2 + x + 1 = y^5", [["-1", "1"], ["0", "1"]]),
        ("x^2 + 2^a = y^3, gcd(x, y) = 1", "x^2 + 2^a = y^3, x is odd, x > 0", [["1", "5", "3"], ["2", "11", "5"]]),
        ("x^2 + 2^a = y^5, gcd(x, y) = 1", "x^2 + 2^a = y^5, y ≡ 1 (mod 2)", [["0", "0", "1"]]),
        ("2^n - 1 = x^3", "a(0) = 0, a(1) = 1, a(n) = 3*a(n - 1) - 2*a(n - 2), a(n) = x^3", [["0", "0"], ["1", "1"]]),
    ],
)
def test_any_cases_that_cover_a_statement_prove_it(text, statement, solutions):
    outcome = ellog.check(fresh(text) | {"statement": statement, "solutions": solutions})
    assert outcome, outcome


def test_a_case_with_too_few_primes_covers_nothing():
    problem = fresh("y^2 = x^3 + 17, x > 0")
    problem["primes"] = [2]
    assert ellog.check(problem, "none").not_checked[-1].startswith("the reduction of ")


def test_a_false_map_covers_nothing():
    problem = fresh("(m^2 - n)^3 = n + 1")
    [step] = (step for step in problem["reduction"] if step["rule"] == "change")
    step["formulas"][0] += " + 1"
    assert ellog.check(problem, "none").not_checked[-1].startswith("the reduction of ")


def test_the_list_answers_only_its_own_statement():
    problem = fresh("x^2 + 7 = 2^n")
    assert rejection(problem | {"statement": "x^2 + 7 = 2^n, x > 0"}) == "solutions: (3, -1) is not one"
    assert rejection(problem | {"positive": True}) == "solutions: (3, -1) is not one"
    assert rejection(fresh("x^2 + 7 = 2^n, x > 1") | {"statement": "x^2 + 7 = 2^n, x > 0"}).endswith("is missing")
    wider = fresh("x^2 + 7 = y^5") | {"statement": "(x^2 + 7 - y^5)*(x^2 - 2 - y^7) = 0"}
    assert ellog.check(wider, "none").not_checked[-1].startswith("the reduction of ")


def test_the_scalings_are_checked():
    problem = fresh("x^2 + 2^a = y^3 --positive")
    assert "up to the scaling (a, x, y) -> (a + 6, 8x, 4y)" in ellog.check(problem, "none").claim
    [rule] = problem["scalings"]
    assert rejection(problem | {"scalings": [rule | {"add": ["3", "0", "0"]}]}).startswith("scalings: ")
    wrong = {"rule": "(a, x, y) -> (a + 6, 4x, 8y)", "multiply": ["1", "4", "8"], "add": ["6", "0", "0"]}
    assert rejection(problem | {"scalings": [wrong]}).startswith("scalings: ")
    square = {"rule": "(a, x, y) -> (a + 12, 64x, 16y)", "multiply": ["1", "64", "16"], "add": ["12", "0", "0"]}
    for rules in ([], [square]):
        assert ellog.check(problem | {"scalings": rules}, "none").not_checked[-1].startswith("the reduction of ")
    bounded = problem | {"statement": problem["statement"] + ", a < 99"}
    assert ellog.check(bounded, "none").not_checked[-1].startswith("that the scalings keep")
    problem["solutions"].append(["7", "40", "12"])
    assert rejection(problem) == "solutions: (7, 40, 12) is not one"


@pytest.mark.parametrize(
    "text, solutions",
    [
        ("sqrt(x) + sqrt(2) = sqrt(18)", [8]),
        ("1/(sqrt(x) - sqrt(2)) > 1", [3, 4, 5]),
        ("x*x/x >= 0, x < 3", [1, 2]),
        ("2^x < 5", [0, 1, 2]),
        ("x = 2 ± 3", [-1, 5]),
        ("x is a pentagonal number", [0, 1, 5]),
        ("x is a Lucas number", [1, 2, 3, 4, 7]),
        ("x is a power of 3", [1, 3, 9]),
        ("x is 2-smooth, x < 2", [-8, -4, -2, -1, 1]),
        ("x is prime", [2, 3, 5, 7]),
        ("x is a cube", [-8, -1, 0, 1, 8]),
        ("gcd(x/2, 6) = 1", [-2, 2]),
        ("x ≡ -1 (mod 7)", [-8, -1, 6]),
        ("sum(i^2, i=1..x) = 0", [-1, 0]),
        ("fibonacci(x - 4) = -3", [0]),
        ("a(3) = 2, a(4) = 3, a(n) = a(n - 1) + a(n - 2), a(x) < 4", [3, 4]),
    ],
)
def test_the_meaning_of_a_statement(text, solutions):
    question = Question(read_statement(text), SimpleNamespace(primes=(), positive=False, coprime=False))
    assert [x for x in range(-9, 10) if question.is_solution([fmpq(x)])] == solutions


def test_the_indices_of_a_term():
    assert sorted(NAMED["fibonacci"].indices(1)) == [-1, 1, 2]
    # Its terms fall for a long time before they rise.
    late = Recurrence(1, 1, 832040, -514229)
    assert all(index in late.indices(late.term(index)) for index in range(70))


def test_the_points_of_an_ellipse():
    for weight, number in [(4, 5525), (28, 2**11), (12, 7 * 13 * 36), (1, 1)]:
        direct = {z for z in range(-200, 201) for y in range(isqrt(number) + 1) if z * z + weight * y * y == number}
        assert direct and direct <= set(on_ellipse(weight, number))


@needs_gp
@pytest.mark.parametrize("radicand", [-1, -3, -23, -105, -3299, 2, 5, 61, 79, 229, 94])
def test_classes_and_units_agree_with_gp(radicand):
    field = QuadraticField(radicand)
    cycles, unit = gp(f"my(K = bnfinit(x^2 - ({radicand}))); [K.cyc, if(#K.fu, abs(trace(K.fu[1])), 0)]")
    assert len(list(field.roots_of_class(field.integers, 3))) == 3 ** sum(cycle % 3 == 0 for cycle in cycles)
    assert radicand < 0 or abs(2 * fmpq_poly(field.units(3)[1])[0]) == unit


def test_a_long_list_of_parts_does_not_bury_the_verdict():
    lines = str(ellog.Outcome("verified", "it holds", checked=[f"part {number}" for number in range(200)])).splitlines()
    assert len(lines) == 12 and "190 more parts" in lines[6] and lines[-1] == "Checked: part 199."
