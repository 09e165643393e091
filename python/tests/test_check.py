"""The second checker as a user meets it: true certificates, altered ones, and files that are none."""

import copy
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from alterations import alterations, with_bound

import ellog
from ellog.check.programs import Programs

ROOT = Path(__file__).resolve().parents[2]
needs_gp = pytest.mark.skipif(not shutil.which("gp"), reason="gp is not installed")
gp = Programs("gp", 60).gp


def read(name):
    return [json.loads(line) for line in (ROOT / "crates/ellog/tests" / name).read_text("utf-8").splitlines()]


SAMPLES = [each for name in ("1", "1-models", "2") for each in read(f"engine/samples/certificates-{name}.jsonl")]
PROBLEMS = read("problems/samples/problems-1.jsonl")


def sample(equation):
    return copy.deepcopy(next(certificate for certificate in SAMPLES if certificate["equation"] == equation))


def group(certificate):
    return certificate["route"]["logarithms"]["group"]


def sieve(certificate):
    return certificate["route"]["logarithms"]["sieve"]


def rejection(certificate, rank_with="none"):
    outcome = ellog.check(certificate, rank_with)
    assert outcome.verdict == "rejected" and not outcome, outcome
    assert "Verified" not in str(outcome)
    return f"{outcome.part}: {outcome.reason}"


@needs_gp
@pytest.mark.parametrize("certificate", SAMPLES, ids=lambda certificate: certificate["equation"])
def test_samples_are_verified(certificate):
    outcome = ellog.check(certificate)
    assert (outcome.verdict, outcome.not_checked, outcome.assumes) == ("verified", [], certificate["assumes"])
    assert outcome and str(outcome).startswith(f"Verified: the list of {len(certificate['solutions'])} solution")


def test_an_unchecked_rank_is_never_called_verified():
    outcome = ellog.check(sample("[0,0,1,-7,6]"), rank_with="none")
    assert outcome.verdict == "incomplete" and not outcome
    assert len(outcome.not_checked) == 1 and outcome.not_checked[0].startswith("that the rank is at most 3")
    assert "verified" not in str(outcome).lower()


@needs_gp
def test_a_rank_that_takes_too_long_is_not_checked():
    outcome = ellog.check(sample("[0,0,1,-7,6]"), rank_timeout=1e-6)
    assert outcome.verdict == "incomplete" and "did not finish" in outcome.not_checked[0]


@pytest.mark.skipif(not shutil.which("mwrank"), reason="mwrank is not installed")
def test_mwrank():
    outcome = ellog.check(sample("[0,0,1,-7,6]"), rank_with="mwrank")
    assert outcome and "mwrank" in str(outcome)
    # Its 2-Selmer group is larger than the rank.
    assert ellog.check(sample("y^2 = x^3 - 1221"), rank_with="mwrank").verdict == "incomplete"


def test_a_problem_is_checked_in_its_cases_only():
    for problem in PROBLEMS[:3]:
        outcome = ellog.check(problem, rank_with="none")
        assert outcome.verdict == "incomplete" and "the reduction of the problem" in outcome.not_checked[-1]
    problem = copy.deepcopy(PROBLEMS[0])
    del problem["cases"][0]["solutions"][-1]
    assert rejection(problem) == "solutions: in the case x^2 = 2t^3 - 7, (4, 11) is missing"


# What remains after these is still a proof, or differs only in the method for the rank, which is not run here.
HARMLESS = (
    "format: ",
    "route.logarithms.group.rank_proof",
    "route.logarithms.group.saturation.index_bound",
    "route.logarithms.group.saturation.primes.witnesses",
    "route.logarithms.sieve.shells.cells.basis: reversed",
    "route.logarithms.sieve.shells.cells.basis: negated",
    "route.logarithms.sieve.shells.cells.level",
    "route.logarithms.sieve.shells.cells: reversed",
    "route.logarithms.sieve.shells.cells: last repeated",
    ": without curve",
    "assuming ['GRH']",
)


@pytest.mark.parametrize("equation", ["y^2 = x^3 - 2", "v^2 = 2u^4 - 1", "y^2 = 100 - x^4 + x", "x^2 y + x y^2 = 6"])
def test_every_field_matters(equation):
    tried = list(alterations(sample(equation)))
    accepted = {kind for kind, altered in tried if ellog.check(altered, "none").verdict in ("verified", "incomplete")}
    assert len(tried) > 100
    assert {kind for kind in accepted if not kind.startswith(HARMLESS)} == set()


@pytest.mark.parametrize(
    "equation, missing",
    [
        ("[1,0,1,-118,584]", "507525709"),
        ("y^2 = x^3 + 2x + 1000000007^2", "4000000168000002940000027440000144064000403424000470792"),
        ("y^2 = x^3 - 25x", "1681/144"),
        ("v^2 = 2u^4 - 1", "13"),
        ("binomial(n,2) = binomial(m,4)", "10"),
        ("y^2=(x+1)^2(x^3+3)", "-1"),
    ],
)
def test_a_missing_solution_is_found(equation, missing):
    certificate = sample(equation)
    certificate["solutions"] = [pair for pair in certificate["solutions"] if pair[0] != missing]
    assert rejection(certificate).startswith(f"solutions: ({missing}, ")


def test_a_model_must_be_what_its_labels_say():
    certificate = sample("binomial(n,2) = binomial(m,4)")
    certificate["model"]["steps"][0]["kind"] = "scaling"
    assert rejection(certificate).endswith("is not of the kind scaling")


def test_a_basis_of_index_two():
    certificate = sample("y^2 = x^3 - 2")
    group(certificate)["generators"] = [["129/100", "383/1000"]]
    witnesses = [5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43]
    group(certificate)["saturation"] = {
        "index_bound": 4,
        "primes": [{"prime": p, "witnesses": witnesses} for p in (2, 3)],
    }
    assert rejection(certificate) == "saturation: the witnesses at 2 do not give full rank"


def test_an_index_bound_that_hides_a_true_index():
    certificate = sample("[0,0,1,-1,0]")
    group(certificate)["generators"] = [["1/4", "-5/8"]]  # 5·(0, 0)
    assert "the index bound 3 does not follow" in rejection(certificate)


def test_a_component_prime_above_the_index_bound():
    certificate = sample("[1,0,1,-118,584]")
    assert group(certificate)["saturation"]["primes"].pop()["prime"] == 7
    assert rejection(certificate) == "saturation: 7 divides the order of a component group, and has no witnesses"


@needs_gp
@pytest.mark.parametrize("method", [{"two-descent": {"isogeny": 0}}, "three-descent", "l-value", "l-derivative"])
def test_a_missing_generator(method):
    certificate = sample("y^2 = x^3 - 2") | {"solutions": []}
    group(certificate).update(generators=[], saturation=None, rank_proof=method)
    certificate["route"]["logarithms"]["sieve"] = None
    assert rejection(certificate, "gp").startswith("rank: ")


@pytest.mark.parametrize(
    "equation, divisor",
    [
        ("[1,0,1,-118,584]", 2),
        ("y^2 = x^3 - 25x", 2),
        ("y^2 = x^3 - 2", 2),
        # David's bound with degree 1 in place of 3, which takes out about 3¹⁰.
        ("6u^3 - 6u = v^3 - v", 3**9),
        ("6u^3 - 6u = v^3 - v", 2),
        ("v^2 = 2u^4 - 1", 2),
    ],
)
def test_an_initial_bound_that_is_too_small(equation, divisor):
    certificate = sample(equation)
    bound = int(sieve(certificate)["initial_bound"].split(".")[0]) // divisor
    assert rejection(with_bound(certificate, 0, f"{bound}.00")).startswith("initial bound: the theorem gives")


@pytest.mark.parametrize("equation", ["[0,0,1,-7,6]", "y^2 + y = x^3 + x^2 - 2x", "6u^3 - 6u = v^3 - v"])
def test_a_shell_that_is_dropped_or_claims_too_much(equation):
    certificate = sample(equation)
    for index, shell in enumerate(sieve(certificate)["shells"][:2]):
        lower = float(shell["lower"])
        if lower > 1:
            weakened = with_bound(certificate, index + 1, f"{lower - 0.2:.2f}")
            assert rejection(weakened).startswith("shells: the cells bound the height by")
        dropped = with_bound(certificate, index, shell["lower"])
        del sieve(dropped)["shells"][index]
        assert rejection(dropped).startswith("shells: the cells bound the height by" if index else "initial bound")


@pytest.mark.parametrize("name, figure", [("height_offset", "6.90"), ("logarithm_scale", "0.200"), ("slope", 0)])
def test_a_weakened_constant_of_a_branch(name, figure):
    certificate = sample("6u^3 - 6u = v^3 - v")
    certificate["model"]["inequalities"][name] = figure
    assert rejection(certificate).startswith(f"model: `{name}` should be")


@pytest.mark.parametrize("factor", [2, 3])
def test_a_cell_that_leaves_points_out(factor):
    certificate = sample("y^2 + y = x^3 + x^2 - 2x")
    basis = sieve(certificate)["shells"][1]["cells"][1]["basis"]
    basis[0] = [str(factor * int(entry)) for entry in basis[0]]
    assert rejection(certificate) == "shells: a basis at 3 does not span its cell of level 7"


@pytest.mark.parametrize(
    "text",
    ["{", "{}", b"\xff{", b"[]", "no such file", '{"format": 1, "format": 1}', "{" + '"a": [' * 10**5, {"x": object()}],
    ids=lambda text: repr(text)[:20],
)
def test_what_is_no_certificate(text):
    outcome = ellog.check(text)
    assert outcome.verdict == "error" and outcome.reason and not outcome.checked


def test_a_later_format_is_not_guessed_at():
    assert "format" in ellog.check(sample("y^2 = x^3 - 2") | {"format": 99}).reason


def test_the_command_needs_no_extension(tmp_path):
    shutil.copytree(ROOT / "python/ellog", tmp_path / "ellog", ignore=shutil.ignore_patterns("*.so"))

    def run(*arguments, text=""):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        command = [sys.executable, *arguments]
        done = subprocess.run(command, env=environment, cwd=tmp_path, input=text, capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout

    (tmp_path / "proof.json").write_text(json.dumps(sample("x^3 + y^3 = 1729")), encoding="utf-8-sig")
    status, output = run("-m", "ellog.check", "proof.json")
    assert status == 0 and output.startswith("Verified: the list of 4 solutions in integers of x^3 + y^3 = 1729")
    status, output = run(
        "-m", "ellog.check", "-", "--json", "--rank-with=none", text=json.dumps(sample("y^2 = x^3 - 2"))
    )
    assert (status, json.loads(output)["verdict"]) == (3, "incomplete")
    assert run("-m", "ellog.check", "-", text=json.dumps(sample("x^3 + y^3 = 1729") | {"solutions": []}))[0] == 1
    assert run("-m", "ellog.check", "missing.json")[0] == 2
    assert run("-c", "import sys, ellog; print('flint' in sys.modules, callable(ellog.check))") == (0, "False True\n")
