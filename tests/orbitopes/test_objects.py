import csv

import pytest
import sympy

import polyverify as pv
from polyverify.paper.orbitopes.digraph import Digraph
from polyverify.paper.orbitopes.inequalities import sci_count, shifted_columns
from tests.support import ENGINES, SAMPLES, brute_force_vertices, needs_samples, satisfies


@pytest.mark.parametrize("partitioning", [False, True])
@pytest.mark.parametrize(("p", "q"), [(1, 1), (4, 1), (4, 4), (5, 3)])
def test_the_orbitope_is_the_sorted_matrices(p, q, partitioning):
    cells = [(i, j) for i in range(p) for j in range(min(i + 1, q))]
    expected = sorted(
        tuple(matrix[i][j] for i, j in cells) for matrix in brute_force_vertices(p, q, partitioning)
    )
    assert list(pv.vertices(p, q, partitioning=partitioning)) == expected
    assert pv.vertex_count(p, q, partitioning) == len(expected)


def test_square_orbitopes_count_the_bell_numbers():
    for p in (1, 2, 3, 4, 5, 6, 7, 100):
        assert (pv.vertex_count(p, p), pv.vertex_count(p, p, True)) == (sympy.bell(p + 1), sympy.bell(p))


@needs_samples
def test_the_counts_match_the_reference_table():
    with open(SAMPLES / "orbitope-counts.csv") as file:
        rows = [list(map(int, row.values())) for row in csv.DictReader(file)]
    assert len(rows) == 21
    for p, q, *expected in rows:
        found = [
            listing(p, q, partitioning=flag).count
            for flag in (False, True)
            for listing in (pv.vertices, pv.facets)
        ]
        listed = sum(row.name.startswith("sci") for row in pv.formulation("sci", p, q).rows)
        assert [*found, listed] == expected and sci_count(p, q) == listed


def test_shifted_columns_are_the_sets_s_of_the_papers_paths():
    graph = Digraph(6, 5)
    for i, j in (cell for cell in graph.cells if cell[1] > 1):
        paths = (
            path for path in graph.paths_to((i - 1, j - 1)) if path.nodes[0] in [(k, k) for k in range(1, 6)]
        )
        assert sorted(shifted_columns(i, j)) == sorted({tuple(path.s_nodes) for path in paths})


@pytest.mark.parametrize("partitioning", [False, True])
def test_the_rule_lists_the_facets_that_enumeration_finds(size, partitioning):
    found = pv.facets(*size, partitioning=partitioning, method="enumeration", engine=ENGINES[-1])
    assert list(found) == list(pv.facets(*size, partitioning=partitioning, method="rule"))
    assert found.count == pv.facet_count(*size, partitioning)


def test_a_named_facet_is_its_bar_against_its_shifted_column():
    for facet in (facet for facet in pv.facets(5, 4) if facet.family == "SCI"):
        i, j = facet.bar
        bar = {f"x_{i}_{k}": 1 for k in range(j, min(i, 4) + 1)}
        assert facet.row.coefficients == bar | {f"x_{a}_{b}": -1 for a, b in facet.shifted_column}


def test_facets_stream_and_count_at_any_size():
    table = pv.facets(100, 100)
    assert table.count == 2**99 - 1 + 5050 + 1 and next(iter(table)).row.name == "nonneg_x_2_1"
    assert pv.facet_count(12, 5) == sum(1 for _ in pv.facets(12, 5))
    assert pv.facet_count(10**9, 2) == 4 * 10**9 - 3
    with pytest.raises(pv.LimitReached):
        pv.facet_count(10**9, 10**9)


def test_columns_run_row_by_row():
    assert pv.formulation("compact", 2, 2).variables == ("z_1_1", "z_2_1", "z_2_2", "w_1_1", "w_2_1", "w_2_2")
    assert pv.formulation("flow", 2, 2).variables[:4] == ("x_1_1", "x_2_1", "x_2_2", "y_s")


@pytest.mark.parametrize("kind", ["flow", "compact", "sci"])
def test_the_exported_partitioning_forms_project_onto_the_orbitope(kind):
    mapping = pv.compact_projection(4, 3) if kind == "compact" else None
    assert pv.projects_onto(pv.formulation(kind, 4, 3, partitioning=True), pv.orbitope(4, 3, True), mapping)


def test_a_row_reads_like_its_line_in_the_paper():
    rows = {row.name: row for row in pv.formulation("flow", 3, 3).rows}
    assert str(rows["eq6_3_2"]) == "x_3_2 + x_3_3 <= y_d_1_1 + y_d_2_1"
    assert not satisfies(rows["eq5_1_1"], {"y_d_0_0": 1})
