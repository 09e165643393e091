import pytest
import sympy

import ellog

x, y, z, n = sympy.symbols("x y z n")


@pytest.mark.parametrize(
    "problem",
    [
        "x + y + z = 3, x^3 + y^3 + z^3 = 3, x > 0",
        ["x + y + z = 3", "x^3 + y^3 + z^3 = 3", "x > 0"],
        [sympy.Eq(x + y + z, 3), x**3 + y**3 + z**3 - 3, x > 0],
        sympy.And(sympy.Eq(x + y + z, 3), sympy.Eq(x**3 + y**3 + z**3, 3), sympy.Ne(x, -5)),
    ],
)
def test_a_system(problem):
    answer = ellog.solve(problem)
    assert (answer.variables, answer.solutions) == (("x", "y", "z"), [(1, 1, 1), (4, -5, 4), (4, 4, -5)])
    assert "(4, -5, 4)" in repr(answer) and "(4, -5, 4)" in str(answer)


def test_exponents_and_views():
    answer = ellog.solve(sympy.Eq(x**2 + 7, 2**n), positive=True)
    assert answer.solutions[-1] == (15, 181) and answer.rank is None and not answer.scalings
    assert "Case 3 of 3" in answer.explain(full=True) and '"reduction"' in answer.certificate()
    with pytest.raises(ellog.InputError, match="plot"):
        answer.plot()


def test_scalings_and_coprime():
    answer = ellog.solve("x^2 + 2^a = y^3")
    for solution in answer.solutions:
        a, u, v = answer.scalings[0](solution)
        assert a == solution[0] + 6 and u**2 + 2**a == v**3
    assert "a + 6" in repr(answer)
    assert ellog.solve("x^2 + 2^a = y^3", positive=True, coprime=True).solutions == [(1, 5, 3), (2, 11, 5)]


def test_a_family_of_problems():
    members = ellog.family("x^2 + k = 2^n", k=[7, 23], positive=True)
    assert [len(member.solutions) for member in members] == [5, 2]
    assert "(11, 45)" in str(members[1])


def test_each_kind_of_result_names_its_software():
    for result in [ellog.solve("y^2 = x^3 - 2"), ellog.solve("x^2 + 7 = 2^n"), ellog.curve("y^2 = x^3 - 2")]:
        assert set(result.versions) == {"ellog", "pari", "flint"} and not result.fault
