import json
import random
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings

import polyverify as pv
from polyverify.arithmetic.sparse import combine, dot
from polyverify.engines import cones
from polyverify.lp import program
from polyverify.lp.interior import hull_and_centre
from polyverify.lp.shooting import Shooter
from polyverify.polyhedra.conversion import FromRows
from tests.support import small_systems


def by_enumeration(system):
    return FromRows(system.variables, system.rows, "cdd", False).rows


def tangled(seed):
    """A degenerate system with bounds, repeated and summed rows, and often implicit equations."""
    rng = random.Random(seed)
    names = [f"v{k}" for k in range(rng.randint(2, 6))]
    forms = [{name: 1} for name in names if rng.random() < 0.8]
    forms += [{name: -1, "": rng.randint(1, 2)} for name in names if rng.random() < 0.5]
    for _ in range(rng.randint(1, 10)):
        forms.append({"": rng.randint(0, 3)} | {name: rng.choice([-1, -1, 0, 0, 1]) for name in names})
    for _ in range(rng.randint(0, 4)):
        sign = rng.choice([1, 1, Fraction(2, 3), -1])
        forms.append(combine((sign, form) for form in rng.choices(forms, k=rng.randint(1, 2))))
    rng.shuffle(forms)
    return pv.Polyhedron(names, [pv.Row.from_form(form, rng.random() < 0.03) for form in forms])


@given(small_systems())
@settings(max_examples=50)
def test_lp_keeps_the_rows_that_enumeration_keeps(system):
    assert system.facets().rows == by_enumeration(system)


@pytest.mark.parametrize("guesses", ["usual", "from HiGHS too", "failing"])
def test_so_it_does_for_degenerate_systems_whatever_is_guessed(monkeypatch, guesses):
    if guesses == "failing":
        monkeypatch.setattr(Shooter, "facet_towards", lambda *_: None)
    if guesses != "usual":
        monkeypatch.setattr(program, "SMALL", 0)
    for system in map(tangled, range(60)):
        assert system.facets().rows == by_enumeration(system)


@pytest.mark.parametrize("gap", [Fraction(1, 10**12), Fraction(1, 10**400), 0, Fraction(-1, 10**400)])
@pytest.mark.parametrize("side", [1, 10**350, Fraction(1, 10**350)], ids=["unit", "huge", "tiny"])
@pytest.mark.parametrize("small", [0, 1000], ids=["HiGHS", "simplex"])
def test_a_corner_counts_as_cut_however_slightly(monkeypatch, small, gap, side):
    monkeypatch.setattr(program, "SMALL", small)
    rows = [[-1, 0], [0, -1], [1, 0], [0, 1], [1, 1], [3, 1]]
    square = pv.Polyhedron.from_matrices(rows, [0, 0, side, side, side * (2 - gap), 5 * side])
    assert pv.facet_table(square).redundant == (("r6",) if gap > 0 else ("r5", "r6"))


def test_the_centre_is_strictly_inside_all_rows_but_the_vanishing():
    for system in map(tangled, range(60)):
        if hull := hull_and_centre(system):
            vanishing, centre = hull
            assert all(dot(form, centre) == 0 for form in vanishing)
            assert all(row.form() in vanishing or dot(row.form(), centre) > 0 for row in system.rows)
        assert bool(hull) == bool(system.vertices().points)


def test_a_system_with_too_many_vertices_is_never_enumerated(monkeypatch):
    monkeypatch.setattr(cones, "extreme_rays", lambda *_: pytest.fail("an engine ran"))
    model, items = pv.Model(), range(12)
    x = model.variables("x", items, items, lower=0)
    for i in items:
        model.add(pv.total(x[i, j] for j in items) <= 1, "row", i)
        model.add(pv.total(x[j, i] for j in items) <= 1, "column", i)
    model.add(pv.total(x[pair] for pair in product(items, items)) >= 12, "perfect")
    model.add(x[0, 0] + x[1, 1] <= 2, "weak")
    table = pv.facet_table(model)
    assert (table.count, len(table.equations), table.method) == (144, 23, "lp")
    assert table.redundant == ("weak",)  # Without any one of the tight rows, the set would grow.
    assert json.loads("".join(table.json()))["redundant"] == list(table.redundant)
    assert "Dropped as redundant: weak." in repr(table)
    assert "hold with equality, and are listed so: row_0, column_0" in repr(table)


def test_the_rows_of_an_empty_system_are_not_called_redundant():
    table = pv.facet_table(pv.Polyhedron.from_matrices([[1], [-1]], [0, -1]))
    assert (table.count, table.redundant, table.notes) == (0, (), ("the set is empty",))
    assert pv.facet_table(pv.Polyhedron.from_points([(0,), (1,)])).redundant is None
