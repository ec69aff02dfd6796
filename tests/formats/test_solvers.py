"""We read the files that other libraries write, and they read ours."""

import subprocess
from fractions import Fraction

import highspy
import pytest

import polyverify as pv
from polyverify.formats.models import as_polyhedron
from tests.library_models import (
    BUILDERS,
    COLUMNS,
    CONSTANT,
    ROWS,
    assert_same,
    costs,
    half_spaces,
    in_highs,
    in_pulp,
    ours,
)
from tests.support import needs_program, written


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
@pytest.mark.parametrize("build", BUILDERS)
def test_we_read_what_a_library_writes(build, path):
    build()[1](path)
    assert_same(pv.read_polyhedron(path), ours(), constant=build is not in_pulp)  # PuLP writes none.


def test_a_float_is_the_decimal_that_it_prints_as_and_a_file_is_read_as_written():
    model = in_highs()[0]
    model.changeCoeff(0, 0, 0.1)
    assert as_polyhedron(model).rows[0].coefficients["b"] == Fraction(1, 10)
    long = pv.read_polyhedron(written("m.lp", "min\nst\n 0.10000000000000001 x <= 1\nend"))
    assert (
        long.rows[0].coefficients["x"] > Fraction(1, 10) and "0.10000000000000001 for 0.1," in long.notes[-1]
    )


def glpsol(*arguments):
    return subprocess.run(["glpsol", *arguments], check=True, capture_output=True, text=True).stdout


@needs_program("glpsol")
@pytest.mark.parametrize(("flag", "path"), [("--wlp", "g.lp"), ("--wmps", "g.mps"), ("--wfreemps", "g.mps")])
def test_we_read_what_glpk_writes(flag, path):
    lines = []
    for name, low, high, whole, _ in COLUMNS:
        parts = [f"{sign} {bound}" for sign, bound in ((">=", low), ("<=", high)) if bound is not None]
        lines.append(", ".join([f"var {name}", *parts, *(["integer"] if whole else [])]) + ";")
    for name, form, low, high in [*ROWS, ("gain", costs(), None, None)]:
        text = " + ".join(f"({value}) * {variable}" for variable, value in form.items())
        sides = [str(part) for part in (low, text, high) if part is not None]
        lines.append(f"{name}: {' <= '.join(sides)};" if sides[1:] else f"maximize {name}: {text};")
    written("g.mod", "\n".join([*lines, "end;\n"]))
    glpsol("--math", "g.mod", "--check", flag, path)
    assert_same(pv.read_polyhedron(path), ours(), constant=False, sense=path == "g.lp")


def read_by_highs(path):
    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(path) == highspy.HighsStatus.kOk
    return as_polyhedron(solver)


def read_by_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(path)
    return as_polyhedron(model)


def read_by_glpk(path):
    glpsol("--lp" if path.endswith(".lp") else "--freemps", path, "--check", "--wlp", "g.lp")
    return pv.read_polyhedron("g.lp")


READERS = [read_by_highs, read_by_scip, pytest.param(read_by_glpk, marks=needs_program("glpsol"))]


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
@pytest.mark.parametrize("reader", READERS)
def test_solvers_read_what_we_write(reader, path):
    model = ours()
    if reader is read_by_glpk:  # It knows no OBJSENSE.
        model = model.replace(objective=model.objective._replace(maximize=False))
    pv.write_polyhedron(model, path)
    assert_same(pv.read_polyhedron(path), model)
    theirs = reader(path)
    if "Constant" in theirs.variables:
        assert theirs.objective.form["Constant"] == CONSTANT
        assert {frozenset({"Constant": sign, "": -sign}.items()) for sign in (1, -1)} <= half_spaces(theirs)
        rows = [row for row in theirs.rows if "Constant" not in row.coefficients]
        form = {key.removeprefix("Constant"): value for key, value in theirs.objective.form.items()}
        theirs = theirs.replace(
            variables=model.variables, rows=rows, objective=theirs.objective._replace(form=form)
        )
    assert_same(theirs, model)


RISKY = [
    "e1_2",
    "E8",
    "ee",
    "e",
    "s.t.",
    "st.",
    "st",
    "lazy",
    "user",
    "to",
    "pwl",
    "name",
    "NAME",
    "RHS",
    "ROWS",
    "ranges",
    "bounds",
    "BND",
    "MARKER",
    "obj",
    "objsense",
    "free",
    "inf",
    "infeed",
    "nano",
    "end",
    "bin",
    "gen",
    "semi",
    "sos",
    "s1",
    "S2",
    "min",
    "x[1,2]",
    "x(1,2)",
    "x-1",
    "7",
    "2x",
    "a,",
    "$a",
    "*a",
    "Constant",
    "RgRgx",
    "é",
]


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
@pytest.mark.parametrize("reader", READERS)
def test_no_name_misleads_a_solver(reader, path):
    rows = [pv.Row({name: k, "x": 1}, "<=", k, name) for k, name in enumerate(RISKY, start=2)]
    model = pv.Polyhedron([*RISKY, "x"], rows, integer=RISKY[::2])
    pv.write_polyhedron(model, path)
    back = pv.read_polyhedron(path)
    assert (back.variables, back.rows, back.integer) == (model.variables, model.rows, model.integer)
    theirs = reader(path)
    assert (len(theirs.variables), len(theirs.integer)) == (len(model.variables), len(model.integer))
    assert [sorted(row.coefficients.values()) for row in theirs.rows] == [[1, row.rhs] for row in rows]
