import csv
import json
from pathlib import Path

import pytest

import polyverify as pv
from tests.support import compiles, needs_program


def hostile():
    names = ["=1+1", r"<i>\input{x}|"]
    return pv.Polyhedron(names, [pv.Row({name: 1}, ">=", 0, f"@{name}") for name in names], name="<b>&")


@pytest.mark.parametrize("partitioning", [False, True])
def test_every_facet_format_holds_the_same_facets(partitioning):
    table = pv.facets(4, 3, partitioning=partitioning)
    for ending in ("csv", "json", "md", "ine", "ieq", "lp"):
        table.save(f"t.{ending}")
    for ending in ("ine", "ieq", "lp"):
        assert pv.read_polyhedron(f"t.{ending}").vertices() == pv.orbitope(4, 3, partitioning).vertices()
    with open("t.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    system = [
        pv.Row({x: r[x] for x in table.variables}, r["relation"].replace("equal", "=="), r["rhs"], r["name"])
        for r in rows
    ]
    assert tuple(system) == table.polyhedron().rows and {row["obtained"] for row in rows} == {"enumeration"}
    listed = json.loads(Path("t.json").read_text())
    assert [facet["name"] for facet in listed["facets"]] == [facet.row.name for facet in table]
    assert listed["facets"][-1]["bar"] == [4, 3] and len(listed["equations"]) == 4 * partitioning
    assert Path("t.md").read_text().count("\n| ") == len(rows) + 1


def test_each_table_says_how_it_was_obtained():
    assert "cddlib" in repr(pv.facets(3, 3)) and "certified: each listed row" in repr(pv.facets(7, 4))
    assert "unchecked in this run" in repr(pv.facets(11, 2))


def test_a_table_without_rows_is_still_json():
    assert json.loads("".join(pv.facets(3, 1, partitioning=True).json()))["facets"] == []


@needs_program("pdflatex")
@pytest.mark.parametrize(
    "build",
    [
        lambda: pv.facets(6, 5, method="rule"),
        lambda: pv.facets(1, 1, partitioning=True),
        lambda: pv.vertices(5, 5),
        lambda: pv.facet_table(hostile()),
        lambda: pv.vertex_table(hostile()),
    ],
)
def test_latex_tables_compile(build):
    build().save("t.tex")
    assert compiles("t.tex")


def test_names_stay_text_in_csv_markdown_and_html():
    table = pv.facet_table(hostile())
    table.save("t.csv")
    table.save("t.md")
    with open("t.csv", newline="") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith(("=", "@"))]
    assert "<i>" not in Path("t.md").read_text() + table._repr_html_() and "<b>&" not in table._repr_html_()
