"""Rewriting a table's facets, and LaTeX to include."""

import json
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.cli import main
from tests.support import compiles, needs_program, written


@pytest.fixture(scope="module")
def model():
    model, demand = pv.Model("lots"), {1: 2, 2: 3, 3: 4}
    x, s = model.variables("x", demand, lower=0), model.variables("stock", demand, lower=0)
    y = model.variables("y", demand, binary=True)
    for t in demand:
        model.add((s[t - 1] if t > 1 else 0) + x[t] == demand[t] + s[t], "balance", t)
        model.add(x[t] <= 9 * y[t], "setup", t)
    model.add(s[3] == 0, "end")
    return model.polyhedron()


@pytest.fixture(scope="module")
def hull(model):
    return pv.integer_hull(model)


@pytest.mark.parametrize("stem", ["x", "stock"])
def test_the_chosen_variables_go_and_the_facets_stay(hull, stem):
    table = hull.rewritten(eliminate=[stem], unit=["y"])
    rows = [facet.row for facet in table]
    assert not any(name.startswith(stem) for row in rows for name in row.coefficients)
    assert all(next((a for name, a in row.coefficients.items() if name[0] == "y"), 1) == 1 for row in rows)
    assert all(row in hull for row in rows) and pv.are_equal(table, hull)
    assert [(f.row.name, f.new) for f in table] == [(f.row.name, f.new) for f in hull]


def test_what_cannot_be_eliminated_is_named(hull):
    assert "too few to eliminate y_2, y_3" in hull.rewritten(eliminate="y").notes[-1]
    with pytest.raises(pv.InputError, match="'y_2' is in no equation"):
        hull.rewritten(eliminate="y_2")
    with pytest.raises(pv.InputError, match="'z' is no variable"):
        hull.rewritten(unit="z")


def test_classes_are_rewritten_too(model):
    table = pv.integer_hull(model, classes=True, group="none").rewritten(eliminate="stock")
    assert all(table.class_of(kind.row) == kind and "stock" not in str(kind.row) for kind in table)


@needs_program("pdflatex")
def test_a_fragment_can_be_included(model, capsys):
    pv.write_polyhedron(model, "lots.lp")
    options = ["--eliminate", "x", "--fragment", "--symbols", r"stock=\sigma", r"y_2=\bar{u}"]
    assert main(["hull", "lots.lp", "-o", "table.tex", *options]) == 0
    text = Path("table.tex").read_text()
    assert (
        r"{\sigma}_{1} + 3 \bar{u} \ge 3" in text and "documentclass" not in text and "setup\\_1," not in text
    )
    paper = r"\documentclass{article}\usepackage{amsmath}\begin{document}\input{table}\end{document}"
    assert compiles(written("paper.tex", paper))
    assert main(["hull", "lots.lp", "--fragment", "--json"]) == 2
    assert "-o FILE.tex" in json.loads(capsys.readouterr().out.splitlines()[-1])["error"]


@pytest.mark.parametrize("symbol", ["$x$", "x%", "{x", "}x{", r"\input{a}", "a & b", "^^5c", "", 3])
def test_a_symbol_cannot_leave_its_formula(hull, symbol):
    with pytest.raises(pv.InputError, match="must be one formula"):
        hull.latex({"x": symbol})


def test_an_incomplete_list_says_so_in_a_fragment():
    table = pv.facet_classes(pv.gallery.cut_polytope(7), timeout=1e-4)
    assert any("INCOMPLETE" in line and not line.startswith("%") for line in table.latex().splitlines())
