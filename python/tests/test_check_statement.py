"""Format 3, whose claim is a statement in one canonical form. ELLOG names the binary."""

import json

import pytest
from second_checker import solve
from test_check import needs_gp, rejection, sample
from test_check_solver import ELLOG

import ellog
from ellog.check.language import Unreadable, read_formula
from ellog.check.statement import read_statement


def mordell(**fields):
    return sample("y^2 = x^3 - 2") | {"format": 3, "statement": "y^2 = x^3 - 2"} | fields


def fresh(text):
    return json.loads(solve(ELLOG, {"equation": text}, 60))


@pytest.mark.parametrize(
    "statement, names, plain",
    [
        ("-x^2 + 2^3^2 = y/2*3", "x y", "512 - x^2 - 1.5y"),
        ("xy^2 = x - (-1)", "x xy", "xy^2 - x - 1"),
        ("x_{1a}*a1b = α_0", "a1b x_{1a} α_0", "a1b*x_{1a} - α_0"),
        ("2^(-1)*x = 4! + abs(-3) + sqrt(49) + fibonacci(10) + lucas(6)", "x", "0.5x - 107"),
        ("x = pell(0) + pell(1) + pell(7)", "x", "x - 170"),
        ("binomial(n, 2) = sum(i^2, i=1..m)", "m n", "n(n - 1)/2 - m(m + 1)(2m + 1)/6"),
        ("sum((-1)^i*binomial(x, i), i=0..2) = i", "i x", "1 - x + x(x - 1)/2 - i"),
    ],
)
def test_a_statement_gives_its_polynomial(statement, names, plain):
    read = read_statement(statement)
    assert (list(read.names), read.polynomial()) == (names.split(), read_formula(plain, names.split()))


def test_every_kind_of_clause():
    read = read_statement(
        "x^2 ± 7 = 2^n ∓ y, 2! = z, 2 != z, x < 1, x <= 1, x > 1, x >= 1, gcd(x, y, z) = 1, x/2 is an integer,"
        " x is odd, n + 1 is a square pyramidal number, y is a power of 2, S = {2, 5}"
    )
    assert (read.names, read.primes) == (("n", "x", "y", "z"), (2, 5))
    assert " ".join(clause.relation for clause in read.clauses) == "= = != < <= > >= gcd is is is is"


@pytest.mark.parametrize(
    "text, names, conditions",
    [
        ("y = x, x ≡ y (mod 3), x + 1 ≡ -1 (mod 4), y is a fifth power", "x y", 3),
        ("y = pell(n), x is a Pell number, x^2 + 1 is 13-smooth, y is an S-unit, S = {2}", "n x y", 3),
        ("a(0) = 0, a(1) = 1, a(n) = 2*a(n - 1) + a(n - 2), a(m) = y^2", "m y", 1),
        ("a(1) = -1, a(n) = 3*a(n - 1), b(0) = 2, b(k) = b(k - 1) + k, a(n) = b(2*m)", "m n", 2),
    ],
)
def test_congruences_smooth_numbers_and_recurrences(text, names, conditions):
    read = read_statement(text)
    assert (list(read.names), len(read.clauses) + len(read.sequences)) == (names.split(), 1 + conditions)


@pytest.mark.parametrize(
    "text",
    [
        *("", "y^2 - x^3", "y^2 == x^3", "y = x = 1", "y = x,", "y = x.", "y = x\n", "y = (x", "E: y = x"),
        *("y = 2x", "y = x y", "y = 17 (2)", "y = x(x + 1)", "y = x**3", "y = x³ − 2", "y = 0.5*x", "y = [x]"),
        *("y = 3!!", "y = sum(x, 2=1..3)", "gcd(x) = 1", "gcd(x, y) = 2", "x is not odd", "x is odd or even"),
        *("S = {2}", "y = x, S = {2}, x > 0", "y = x, S = {}"),
        *("x ≡ 1", "x ≡ 1 mod 3", "x ≡ 1(mod 3)", "x = 1 (mod 3)", "x is smooth", "x is a unit", "a(n) = y"),
        *("a(0) = 1, a(n) = 2*a(n - 1)", "a(n) = 2*a(n - 1), a(n) = y", "a(0) = 1, y = 2", "y = 2, a(0) = 1"),
        *("a(0) = x, a(n) = a(n - 1), y = 2", "a(0) = 1, a(n) = x*a(n - 1), y = 2", "a(0) = 1, b(n) = 1, y = 2"),
        "a(0) = 1, a(0) = 2, a(n) = a(n - 1), y = 2",
    ],
)
def test_no_other_spelling_is_read(text):
    with pytest.raises(Unreadable):
        read_statement(text)


def test_the_claim_is_the_statement_and_not_the_typed_text():
    outcome = ellog.check(mordell(equation="y^2 = x^3 + 17"), "none")
    assert outcome.verdict == "incomplete" and " of y^2 = x^3 - 2 is complete" in outcome.claim
    assert "17" not in str(outcome)
    assert rejection(mordell(statement="y^2 = x^3 + 17")).startswith("solutions: ")
    assert rejection(mordell(statement="y² = x³ − 2")).startswith("statement: ")
    assert rejection(mordell(statement="y^2 = z^3 - 2")) == "variables: the statement has y, z"
    assert rejection(mordell(statement="y^2 = x^3 - 2, S = {7}")).startswith("primes: ")


@pytest.mark.parametrize("rest", [", y > 0", ", x = 4", " ± 0", " + 0*2^x", " + 0*abs(x)", " + 0/x", " + 0*(-1)!"])
def test_no_part_of_a_statement_is_passed_over(rest):
    outcome = ellog.check(mordell(statement="y^2 = x^3 - 2" + rest), "none")
    assert outcome.verdict == "undecided" and not outcome.checked


@pytest.mark.parametrize("fields", [{"statement": None}, {"format": 2}, {"format": 1}])
def test_a_statement_belongs_to_format_3(fields):
    outcome = ellog.check(mordell(**fields), "none")
    assert outcome.verdict == "error" and "`statement`" in outcome.reason


@needs_gp
@pytest.mark.parametrize(
    "text, statement",
    [
        (r"\[ y^2 = x^3 - 2 \tag{3} \]", "y^2 = x^3 - 2"),
        ("1^2 + 2^2 + ... + n^2 = m^2", "sum(i^2, i=1..n) = m^2"),
        ("x_{1a}^2 = y_{2b}^6 + 8", "x_{1a}^2 = y_{2b}^6 + 8"),
        ("Solve[xy^2 == a1b^6 + 8, {xy, a1b}, Integers]", "xy^2 = a1b^6 + 8"),
    ],
)
def test_a_fresh_equation(text, statement):
    outcome = ellog.check(fresh(text))
    assert outcome and f" of {statement} is complete" in outcome.claim, outcome


def test_a_fresh_problem():
    problem = fresh("x² + 7 = 2ⁿ with x positive")
    outcome = ellog.check(problem, "none")
    assert outcome.verdict in ("verified", "incomplete") and " of x^2 + 7 = 2^n, x > 0 is complete" in outcome.claim
    assert rejection(problem | {"statement": problem["problem"]}).startswith("statement: ")
    assert rejection(problem | {"statement": "x^2 + 7 = 2^k, x > 0"}).startswith("variables: ")
    problem["cases"][0]["statement"] += " + 1"
    assert f"in the case {problem['cases'][0]['statement']}, " in rejection(problem)
