"""The folder of a sweep's certificates. ELLOG names the binary."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from test_check import ROOT, gp, needs_gp, rejection
from test_check_solver import ELLOG

import ellog
from ellog.check.cubic_algebras import algebras
from ellog.check.members import is_degenerate
from ellog.check.statement import read_statement
from ellog.check.typed_text import asks_the_same


def swept(folder, *arguments):
    subprocess.run([ELLOG, *arguments, "--certificates", str(folder), "--threads", "1"], capture_output=True)
    return folder


def lines_of(folder):
    return [json.loads(line) for line in (folder / "members.jsonl").read_text("utf-8").splitlines()]


def rewrite(folder, heading, members):
    lines = (json.dumps(line) + "\n" for line in (heading, *members))
    (folder / "members.jsonl").write_text("".join(lines), "utf-8")


@pytest.fixture
def family(tmp_path):
    return swept(tmp_path / "family", "family", "y^2 = x^3 + k", "k=-2..2", "--method", "thue")


def test_a_family_is_verified_in_two_processes(family):
    command = [sys.executable, "-m", "ellog.check", str(family), "--processes", "2", "--json"]
    result = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONPATH": str(ROOT / "python")})
    outcome = json.loads(result.stdout)
    assert (result.returncode, outcome["verdict"]) == (0, "verified")
    assert outcome["checked"][-1] == "the members: 4 verified, 0 missing, 1 degenerate"


def test_a_missing_certificate_is_named(family):
    (family / lines_of(family)[1]["file"]).unlink()
    outcome = ellog.check(family)
    assert outcome.verdict == "incomplete"
    assert outcome.not_checked == ["y^2 = x^3 - 2: it is missing, since it has no certificate"]


def test_a_certificate_must_answer_its_own_question(family):
    heading, *members = lines_of(family)
    rewrite(family, heading, [member | {"primes": [2]} for member in members])
    assert rejection(family) == "members: for y^2 = x^3 - 2, its certificate answers another question"
    rewrite(family, heading, members)
    shutil.copy(family / members[0]["file"], family / members[1]["file"])
    assert rejection(family) == "members: for y^2 = x^3 - 1, its certificate answers another question"


def test_a_false_certificate_is_named(family):
    file = family / lines_of(family)[1]["file"]
    file.write_text(json.dumps(json.loads(file.read_text("utf-8")) | {"solutions": [["3", "5"]]}), "utf-8")
    assert rejection(family) == "solutions: for y^2 = x^3 - 2, (3, -5) is missing"


def test_a_member_that_is_taken_out_of_the_list_is_missed(family):
    heading, *members = lines_of(family)
    rewrite(family, heading, members[1:])
    assert rejection(family) == "members: the list has 4 of its 5 lines"
    rewrite(family, heading | {"members": 4}, members[1:])
    assert rejection(family) == "members: the family has 5, and the list has 4"
    rewrite(family, heading, [members[1], *members[1:]])
    assert rejection(family) == "members: y^2 = x^3 - 1 is out of place"


def test_a_folder_that_is_no_sweep(family, tmp_path):
    assert ellog.check(tmp_path).verdict == "error"
    heading, *members = lines_of(family)
    rewrite(family, heading, [members[0] | {"file": "../proof.json"}, *members[1:]])
    assert ellog.check(family).verdict == "error"


def test_a_batch_names_a_text_that_it_cannot_read(tmp_path):
    lines = tmp_path / "lines.txt"
    lines.write_text("2^a + 3^b = 5^c\nx^2 + y^2 = 25 and x + y = 7\n", "utf-8")
    outcome = ellog.check(swept(tmp_path / "batch", "batch", str(lines)))
    assert outcome.checked == ["the members: 1 verified, 0 missing, 1 incomplete"]
    assert "that the text asks x^2 + y^2 = 25, x + y = 7" in outcome.not_checked[0]


@pytest.mark.parametrize(
    "option, size", [(("--conductor", "11"), 9), (("--good-outside", "..3"), 17), (("--good-outside", "{5, 2}"), 9)]
)
def test_a_table_has_each_algebra(tmp_path, option, size):
    folder = swept(tmp_path / "table", "tabulate", *option)
    outcome = ellog.check(folder, "none")
    assert outcome and f"each cubic algebra ({size})" in outcome.checked[0], outcome
    heading, *members = lines_of(folder)
    for kept in (members[1:], members[:-1]):
        rewrite(folder, heading | {"members": size - 1}, kept)
        assert rejection(folder).startswith("members: the algebra of discriminant ")


@needs_gp
def test_the_cubic_fields_agree_with_gp():
    fields = [discriminant for discriminant, form in algebras({2: 3, 3: 5, 7: 2}) if len(form.factor()[1]) == 1]
    every = (
        'concat([concat([concat(apply(nfdisc, nflist(G, d)), []) | d <- divisors(8 * 3^5 * 7^2)]) | G <- ["C3", "S3"]])'
    )
    assert sorted(fields) == sorted(gp(every))


@pytest.mark.parametrize(
    "text, statement, expected",
    [
        ("x^2 + 3(-1) = 2^n, x > 0", "x^2 + 3*(-1) = 2^n, x > 0", True),
        ("2^a 3^b+1=5^c", "2^a*3^b + 1 = 5^c", True),
        ("x(x+1) is 7-smooth, gcd(x,2)=1", "x*(x + 1) is 7-smooth, gcd(x, 2) = 1", True),
        ("[0,17]", "y^2 = x^3 + 17", True),
        ("[0,17]", "y^2 = x^3 + 17, x > 0", False),
        ("x^2 + 7 = 2^n", "x^2 + 7 = 2^n, x > 0", None),
        ("x^2 + 7 = 2^n", "x^2 + 7 = 3^n", None),
        ("abs(x) = 2^n", "x = 2^n", None),
    ],
)
def test_a_text_against_a_statement(text, statement, expected):
    assert asks_the_same(text, read_statement(statement), {}) is expected


def test_only_a_degenerate_member_needs_no_certificate():
    assert all(map(is_degenerate, ["y^2 = x^3 + x^2", "x^3 + y^3 = 3xy", "x^3 + y^3 = 0", "y^2 = (x^2 + 1)^2 x"]))
    assert not any(map(is_degenerate, ["y^2 = x^3 + 1", "x^3 + y^3 = 2", "y^2 = x^5 + 1", "x^2 + 7 = 2^n"]))
