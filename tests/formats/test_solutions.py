"""Points in the layouts in which solvers and people write them."""

from fractions import Fraction
from pathlib import Path

import highspy
import pytest

import polyverify as pv
from polyverify.formats.solutions import read_point
from tests.support import written

NAMES = ["a", "b[1,2]", "status", "c"]
POINT = {"a": 1, "b[1,2]": Fraction(1, 2), "status": -3}
LAYOUTS = {
    "equals": "a = 1\nb[1,2]=1/2  # a remark\n\n'status' = -3e0\nc = 0\n",
    "gurobi": "# Solution for model m\n# Objective value = 4.5\na 1\nb[1,2] 5.0000e-01\nstatus -3\nc -0\n",
    "scip": "solution status: optimal solution found\nobjective value:   4.5\n"
    "a    1 \t(obj:2)\nb[1,2]   0.5 \t(obj:5)\nstatus  -3 \t(obj:0)\n",
    "miplib": "=obj= 4.5\na 1\nb[1,2] .5\nstatus -3\n",
    "cbc": "Optimal - objective value 4.5\n   0 a   1   0\n   1 b[1,2]  0.5  0\n**   2 status  -3  1\n",
    "cbc with rows": "Optimal - objective value 4.5\n 0 c 7 1\n 0 a 1 0\n 1 b[1,2] 0.5 0\n 2 status -3 1\n",
    "csv": 'name,value\r\na,1\r\n"b[1,2]",0.5\r\nstatus,-3\r\n',
    "decimal comma": "a;1\nb[1,2];0,5\nstatus;−3\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_point(layout, encoding):
    Path("point.sol").write_bytes(LAYOUTS[layout].encode(encoding))
    assert read_point("point.sol", NAMES) == POINT


@pytest.mark.parametrize("relaxed", [False, True])
@pytest.mark.parametrize("style", [0, 1, 4], ids=["raw", "pretty", "sparse"])
def test_what_highs_writes(style, relaxed):
    # The row has a variable's name, so its value or a dual value would be taken silently.
    written("m.lp", "maximize\n 3 x + 2 y - z\nsubject to\n z: 2 x + 2 y <= 3\nbinary\n x y z\nend\n")
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("solve_relaxation", relaxed)
    solver.readModel("m.lp")
    solver.run()
    solver.writeSolution("m.sol", style)
    assert read_point("m.sol", ["x", "y", "z"]) == ({"x": 1, "y": Fraction(1, 2)} if relaxed else {"x": 1})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a 1\n\nd 2\n", "line 3: 'd' is no variable of the model, which has a, "),
        ("A = 1\n", "line 1: 'A' is no variable of the model, which has 'a'"),
        ("a 1\na 1\n", "line 2: 'a' has its value on line 1 already"),
        ("a one\n", "line 1: a: 'one' is not a finite number"),
        ("a 1 2\n", "line 1: a: '1 2' is not"),
        ("a,1,5\n", "line 1: a: '1,5' is not"),
        ("a 1,000\n", "decimal or thousands"),
        ("a =\n", "line 1: 'a' has no value"),
        ("just words\n", "line 1: expected `name = value`"),
        ("solution status: infeasible\nno solution available\n", "no solution"),
        ("Infeasible - objective value 0\n 0 a 1 0\n", "no solution"),
        ("Model status\nInfeasible\n\n# Primal solution values\nNone\n", "no solution"),
        ("# Primal solution values\nFeasible\n# Columns 4\na 1\n", "line 3: the file ends before"),
        ("a " + "1" * 300_000, "line 1: a line is limited"),
        ("", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_gets_a_message_with_its_place(text, words):
    written("point.sol", text)
    with pytest.raises(pv.InputError, match=f"point.sol: .*{words}"):
        read_point("point.sol", NAMES)
