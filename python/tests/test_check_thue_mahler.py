"""Thue–Mahler equations, as cases of a problem and on the Thue route. ELLOG names the binary."""

import copy
import json
from functools import cache
from math import gcd

import pytest
from second_checker import solve
from test_check import needs_gp, rejection
from test_check_solver import ELLOG

import ellog
from ellog.check.discs import exponent_patterns
from ellog.check.form_reduction import equivalence
from ellog.check.forms import changed, form_of
from ellog.check.plane import valuation


@cache
def proved(text, primes=(), method="auto"):
    return solve(ELLOG, {"equation": text, "primes": primes, "method": method}, 60)


def on_the_route():
    return json.loads(proved("y^2 = x^3 - 2", (5,), "thue"))


def as_a_case():
    return json.loads(proved("x^3 + 2y^3 = 2^a 3^b 5^c, gcd(x, y) = 1"))


@pytest.mark.parametrize("equation, primes", [("y^2 = x^3 - 2", (5,)), ("y^2 = x^3 + 17", (2, 3))])
def test_cubic_forms_with_primes_need_no_other_program(equation, primes):
    outcome = ellog.check(proved(equation, primes, "thue"), "none")
    assert outcome and any("Thue–Mahler" in line for line in outcome.checked), outcome


@needs_gp
@pytest.mark.parametrize("equation, primes", [("[0,0,1,-1,0]", (2, 3)), ("y^2 = x^3 - 25x", (2,))])
def test_quartic_forms_with_primes(equation, primes):
    outcome = ellog.check(proved(equation, primes, "thue"))
    assert outcome and any("Thue–Mahler" in line for line in outcome.checked), outcome


REMOVALS = {
    "a field": (lambda thue: thue["fields"], "fields"),
    "a root": (lambda thue: thue["fields"][-1]["equations"], "fields"),
    "a unit": (lambda thue: thue["fields"][-1]["units"], "fields"),
    "a prime ideal": (lambda thue: thue["fields"][-1]["primes"], "fields"),
    "a place": (lambda thue: thue["rounds"][-1][0]["levels"], "rounds"),
    "a level": (lambda thue: thue["rounds"][-1][0]["levels"][0], "rounds"),
}


@pytest.mark.parametrize("what", REMOVALS)
def test_a_witness_that_is_taken_out_is_missed(what):
    place, part = REMOVALS[what]
    curve, problem = on_the_route(), as_a_case()
    place(curve["route"]["thue"]).pop()
    place(problem["cases"][0]["thue"]).pop()
    assert rejection(curve).startswith(f"{part}: ")
    assert rejection(problem).startswith(f"{part}: in the case U^3 + 2*V^3")


def test_all_the_ideals_above_one_prime_are_missed():
    problem = as_a_case()
    [field] = problem["cases"][0]["thue"]["fields"]
    field["primes"] = [ideal for ideal in field["primes"] if ideal["prime"] != "5"]
    assert "has no witnesses, with the prime ideals above" in rejection(problem)


def test_each_solution_of_a_case_is_missed():
    problem = as_a_case()
    for index, (u, v) in enumerate(problem["cases"][0]["solutions"][:8]):
        altered = copy.deepcopy(problem)
        del altered["cases"][0]["solutions"][index]
        assert rejection(altered).endswith(f"({u}, {v}) is missing")


@pytest.mark.parametrize(
    "statement, fault",
    [
        ("U^3 + 2*V^3 = ±7*2^e_1*3^e_2*5^e_3, gcd(U, V) = 1", "solutions"),
        ("U^3 + 2*V^3 = ±2^e_1*3^e_2*5^e_3, gcd(U, V) = 1, gcd(U, 2) = 1", "solutions"),
        ("U^3 + 2*V^3 = ±2^e_1*3^e_2*5^e_3*11^e_4, gcd(U, V) = 1", "fields"),
        ("U^3 + 2*V^3 = ±2^e_1*3^e_2, gcd(U, V) = 1", "fields"),
        ("U^3 + 2*V^3 = ±3", "statement"),
        ("U^3 + 2*V^3 = ±3, gcd(U, V) = 1, U > 0", "statement"),
        ("U^3 + 2*V = ±3, gcd(U, V) = 1", "statement"),
        ("U^2*V = ±3, gcd(U, V) = 1", "statement"),
        ("U^3 + 2*V^3 = ±1^e_1, gcd(U, V) = 1", "statement"),
        ("U^3 + 2*V^3 = ±2^e_1*3^e_1, gcd(U, V) = 1", "statement"),
    ],
)
def test_the_witnesses_prove_no_other_statement(statement, fault):
    problem = as_a_case()
    problem["cases"][0]["statement"] = statement
    assert rejection(problem).startswith(f"{fault}: ")


def test_equivalent_forms_are_found_by_their_roots():
    form = form_of([1, 0, 0, -245])
    other = changed(form, [[13, 8], [21, 13]])
    assert changed(form, equivalence(form, other)) in (other, -other)
    assert equivalence(form, form_of([5, 0, 0, -49])) is None


@pytest.mark.parametrize("prime", [2, 3, 5])
def test_the_discs_give_the_exponents_that_occur(prime):
    forms = [form_of([1, 0, 7]), form_of([2, -1]), form_of([1, 0, 0, -10])]
    pairs = [(x, y) for x in range(-60, 61) for y in range(41) if gcd(x, y) == 1 and 2 * x != y]
    seen = {tuple(valuation(form(*pair).p, prime) for form in forms) for pair in pairs}
    assert exponent_patterns(forms, prime, 3) == {pattern for pattern in seen if sum(pattern) <= 3}
