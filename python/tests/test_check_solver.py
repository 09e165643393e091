"""The second checker on fresh certificates, and against `ellog verify`. ELLOG names the binary."""

import json
import os

import pytest
from alterations import alterations
from second_checker import is_verified_by, solve
from test_check import ROOT, needs_gp

import ellog

ELLOG = os.environ.get("ELLOG", str(ROOT / "target/debug/ellog"))
pytestmark = needs_gp


@pytest.mark.parametrize(
    "case",
    [
        {"equation": "y^2 = x^3 - 172x + 505", "primes": [3, 5, 7]},
        {"equation": "y^2 = x^3 + 1025"},
        {"equation": "y^2 + y = x^3 - 7", "method": "thue"},
        {"equation": "y^2 = x^3 - 999", "method": "thue"},
        {"equation": "[0,0,1,-7,6]", "method": "thue"},
        {"equation": "[1,0,1,-118,584]", "method": "thue"},
        {"equation": "[0,0,0,-36,-864]", "method": "thue"},
        {"equation": "[0,-1,1,0,0]", "method": "thue"},
        {"equation": "[1,1,1,-10,-10]", "method": "thue"},
        {"equation": "[0,-1,1,-929,-10595]", "method": "thue", "assume": ["GRH"]},
        {"equation": "15u^3 - 15u = v^3 - 4v^2 + 3v"},
        {"equation": "binomial(n,2) = binomial(m,4)"},
        {"equation": "y^2 = 2x^4 - 17"},
    ],
    ids=lambda case: case["equation"],
)
def test_a_fresh_certificate_is_verified(case):
    outcome = ellog.check(solve(ELLOG, case, 60))
    assert outcome, outcome


@pytest.mark.parametrize(
    "case",
    [
        {"equation": "y^2 = x^3 - 2", "primes": [5]},
        {"equation": "y^2 = x^3 + 2", "method": "thue"},
        {"equation": "[0,1,1,-2,0]", "method": "thue"},
        {"equation": "v^2 = 2u^4 - 1"},
    ],
    ids=lambda case: case["equation"],
)
def test_it_accepts_no_alteration_that_verify_rejects(case):
    tried = [(kind, json.dumps(altered)) for kind, altered in alterations(json.loads(solve(ELLOG, case, 60)))]
    # Most are refused before the rank, so gp is started only for the others.
    passed = [(kind, text) for kind, text in tried if ellog.check(text, "none").verdict in ("verified", "incomplete")]
    assert len(tried) > 200 and 0 < len(passed) < len(tried) / 5
    # Only `verify` reads the typed text again. The second checker starts from the statement.
    passed = [(kind, text) for kind, text in passed if not kind.startswith("equation: ")]
    assert [kind for kind, text in passed if not is_verified_by(ELLOG, text, 60) and ellog.check(text)] == []
