import doctest
import itertools
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import ellog

FERMAT = [(3, -5), (3, 5)]
# Its class group takes far longer than any test.
ENDLESS = f"y^2 = (x - 1)(x^2 + {10**120 + 1}x - {10**60 + 7})"
x, y, k = sympy.symbols("x y k")


def python(*arguments):
    environment = {**os.environ, "PYTHONPATH": str(Path(ellog.__file__).parent.parent)}
    return subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True)


class SageLikeCurve:
    def __init__(self, ring):
        self.base_ring = lambda: ring

    def a_invariants(self):
        return (0, 0, 0, 0, -2)


@pytest.mark.parametrize(
    "equation",
    [
        "y^2 = x^3 - 2",
        "-x^3 + y^2 + 2",
        [0, -2],
        (0, 0, 0, Fraction(0), "-2"),
        sympy.Eq(y**2, x**3 - 2),
        y**2 / 3 - x**3 / 3 + sympy.Rational(2, 3),
        sympy.Poly(y**2 - x**3 + 2),
        SageLikeCurve("Rational Field"),
    ],
)
def test_every_kind_of_input(equation):
    answer = ellog.solve(equation)
    assert (answer.status, answer.assumes, answer.variables, answer.solutions) == ("complete", [], ("x", "y"), FERMAT)
    assert type(answer.solutions[0][0]) is int


def test_fractions_rank_and_generators():
    answer = ellog.solve([0, -2], primes=[5, 2], generators=[(3, 5, 1)])
    assert (Fraction(129, 100), Fraction(383, 1000)) in answer.solutions
    assert (answer.primes, answer.rank, answer.rank_bounds) == ([2, 5], 1, (1, 1))
    assert answer.generators in ([(3, 5)], [(3, -5)])
    assert ellog.solve([0, -2], primes="2 5").solutions == answer.solutions


@pytest.mark.parametrize(
    ("arguments", "kind", "words"),
    [
        ({"equation": "y^2 = x^3"}, ellog.InputError, "singular"),
        ({"equation": "y^2 = x^3 + ?"}, ellog.InputError, r"\n +\^"),
        ({"equation": [0, 1], "primes": [6]}, ellog.InputError, r"2 \* 3"),
        ({"equation": [0, 1], "assume": "ABC"}, ellog.InputError, "GRH"),
        ({"equation": [0, 1], "timeout": -1}, ellog.InputError, "seconds"),
        ({"equation": [0, 0.1]}, TypeError, "not exact"),
        ({"equation": y**2 == x**3 + 1}, TypeError, "sympy.Eq"),
        ({"equation": y**2 - x**3 - 1e20}, ellog.InputError, "exact"),
        ({"equation": y**2 < x**3}, ellog.InputError, "not an equation"),
        ({"equation": SageLikeCurve("Finite Field of size 7")}, ellog.InputError, "rationals"),
        ({"equation": None}, TypeError, "string"),
    ],
)
def test_bad_input(arguments, kind, words):
    with pytest.raises(kind, match=words):
        ellog.solve(**arguments)
    assert ellog.solve([0, -2]).solutions == FERMAT


def test_an_unproved_answer_warns():
    with pytest.warns(ellog.UnprovedWarning, match="time") as caught:
        answer = ellog.solve(ENDLESS, timeout=0.2)
    assert answer.status == "partial" and caught[0].filename == __file__
    assert "partial" in repr(answer) and "[]" not in repr(answer)
    with pytest.raises(ValueError, match="no certificate"):
        answer.certificate()


def test_views_belong_to_their_own_answer():
    first, second = ellog.solve("y^2 = x^3 + 17"), ellog.solve([0, -2])
    assert json.loads(second.certificate())["solutions"] == [["3", "-5"], ["3", "5"]]
    assert "378661" in pickle.loads(pickle.dumps(first)).explain()
    assert "378661" not in second.explain()
    assert r"\documentclass" in first.latex() and "<svg" in first.plot()
    assert "(5234, 378661)" in first._repr_html_() and "complete" in str(first)


def test_html_is_escaped():
    data = {**ellog.solve([0, -2]).data, "status": "partial"}
    assert "<script>" not in ellog.Answer(data, "<script>", [])._repr_html_()


def test_long_integers_pass_both_ways():
    from ellog._convert import number, rational_text

    value = Fraction(-(10**5000) - 1, 7**6000)
    assert number(rational_text(value)) == value


def test_curve():
    result = ellog.curve([0, 0, 1, -1, 0])
    assert (result.status, result.rank, len(result.generators)) == ("complete", 1, 1)
    assert str(result["conductor"]) == "37" and "37" in str(result)


def test_family():
    answers = ellog.family(sympy.Eq(y**2, x**3 + k), k=range(-2, 2), ranks=True)
    assert [answer.parameters for answer in answers] == [{"k": value} for value in (-2, -1, 0, 1)]
    assert [answer.status for answer in answers] == ["complete", "complete", "error", "complete"]
    assert (answers[0].solutions, answers[0].rank, answers[1].rank) == (FERMAT, 1, 0)
    assert json.loads(answers[0].certificate())["solutions"] == [["3", "-5"], ["3", "5"]]
    grid = ellog.family("y^2 = x^3 + ax + b", "a=1..2", b=[5, 6, 9])
    assert [tuple(answer.parameters.values()) for answer in grid] == [(a, b) for a in (1, 2) for b in (5, 6, 9)]
    assert ellog.family("y^2 = x^3 + k", k=range(0)) == []
    with pytest.raises(ellog.InputError, match="does not occur"):
        ellog.family("y^2 = x^3 + k", m=1)
    with pytest.warns(ellog.UnprovedWarning, match="1 of 2"):
        ellog.family("y^2 = x^3 + x + k", k=[1, 10**60 + 7], timeout=1)


@pytest.mark.parametrize("call", [lambda: ellog.solve(ENDLESS), lambda: ellog.family(ENDLESS + "k", k=1)])
def test_ctrl_c_from_a_thread_that_needs_the_gil(call):
    main = threading.get_ident()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, signal.pthread_kill, (main, signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        call()
    signal.signal(signal.SIGINT, previous)
    assert ellog.solve([0, -2]).solutions == FERMAT


def count(constant):
    return len(ellog.solve([0, constant]).solutions)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_threads_and_forks_do_not_share_a_process():
    constants, counts = [17, -2, 1, 7] * 3, [16, 2, 5, 0] * 3
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(count, constants)) == counts
    with multiprocessing.get_context("fork").Pool(2) as processes:
        assert processes.map(count, constants) == counts
    assert count(17) == 16


def test_the_callers_process_loads_no_native_code():
    done = python("-c", "import ellog, sys; ellog.solve([0, 1]); print([m for m in sys.modules if '_native' in m])")
    assert (done.stdout, done.stderr) == ("[]\n", "")


def test_work_ends_with_a_caller_that_is_killed():
    script = f"""
import ellog, os, threading
threading.Timer(0.5, os.kill, (os.getpid(), 9)).start()
ellog.solve({ENDLESS!r}, timeout=100)
"""
    start = time.monotonic()
    # This returns only when every process that holds the standard error has ended.
    assert python("-c", script).returncode == -9
    assert time.monotonic() - start < 50


def test_the_command():
    done = python("-m", "ellog", "y^2 = x^3 - 2", "--json")
    assert (done.returncode, json.loads(done.stdout)["solutions"]) == (0, [["3", "-5"], ["3", "5"]])
    assert python("-m", "ellog", "y^2 = x^3").returncode == 2


def test_the_docstring():
    assert doctest.testmod(ellog) == (0, 3)


def test_the_manual():
    assert doctest.testfile("../../docs/python.md") == (0, 9)


def test_tabulate_lists_conductors_and_models(tmp_path):
    table = ellog.tabulate([2], out=tmp_path / "algebras.jsonl")
    assert (table.status, len(table), table[0]) == ("complete", 24, (32, (0, 0, 0, -11, -14)))
    assert ellog.tabulate(conductor=37)[-1] == (37, (0, 1, 1, -3, 1))
    with pytest.warns(ellog.UnprovedWarning, match="partial"):
        assert ellog.tabulate([2, 3], timeout=0).status == "partial"
    with pytest.raises(ellog.InputError, match="not a prime"):
        ellog.tabulate([4])


def test_an_infinite_answer_has_a_lazy_family():
    answer = ellog.solve("x^2 - 2y^2 = 1", positive=True, count=2)
    assert (answer.status, answer.solutions) == ("infinite", [(3, 2), (17, 12)])
    first = list(itertools.islice(answer.family, 30))
    assert all(later == (3 * x + 4 * y, 2 * x + 3 * y) for (x, y), later in itertools.pairwise(first))
    assert len(first) == 30 and ellog.solve("y^2 = x^3 - 2").family is None
    members = ellog.family("x^3 + y^3 = n", n=[5, 6], rationals=True, count=1)
    assert [member.status for member in members] == ["complete", "infinite"]
    assert next(iter(members[1].family)) == (Fraction(17, 21), Fraction(37, 21))


def test_a_homogeneous_answer_scales_by_any_factor():
    (rule,) = ellog.solve("m^4 + m^2n^2 + n^4 = k^2").scalings
    assert rule((1, 1, 0), 3) == (9, 3, 0)


def test_a_notebook_gets_the_problem_and_its_solutions_as_mathematics():
    shown = ellog.solve("y² == x**3 - 2", primes=[5, 2])._repr_html_()
    assert "$y^{2} = x^{3} - 2$, in S-integers for S = {2, 5}" in shown and "<b>complete</b>" in shown
    assert r"\left(\frac{129}{100}, -\frac{383}{1000}\right)" in shown
    assert "there may be more" in notebook_of_partial()


def notebook_of_partial():
    with pytest.warns(ellog.UnprovedWarning):
        return ellog.solve("y^2 = x^3 + 7823", timeout=0)._repr_html_()
