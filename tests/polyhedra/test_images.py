import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import polyverify as pv
from polyverify import gallery
from polyverify.cli import main
from polyverify.polyhedra.expressions import Expression
from polyverify.polyhedra.images import routes
from tests.polyhedra.test_redundancy import tangled
from tests.support import small_systems

ALL_ROUTES = dict(routes.ROUTES)


def assert_each_route_agrees_with_the_vertices(system, mapping):
    hull = pv.Polyhedron(system.variables, generators=system.vertices())
    expected = pv.project(hull, mapping).rows
    for name, route in ALL_ROUTES.items():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(routes, "ROUTES", {name: route})
            assert pv.project(system, mapping).rows == expected, name


@given(small_systems(3), st.lists(st.lists(st.integers(-1, 2), min_size=4, max_size=4), max_size=4))
@settings(max_examples=50)
def test_each_route_handles_rays_lines_flat_and_empty_images(system, matrix):
    terms = [1, *(Expression.of(name) for name in system.variables)]
    mapping = {f"v{k}": pv.total(c * term for c, term in zip(row, terms)) for k, row in enumerate(matrix)}
    assert_each_route_agrees_with_the_vertices(system, mapping)


def test_each_route_projects_degenerate_systems():
    for seed in range(40):
        system = tangled(seed)
        assert_each_route_agrees_with_the_vertices(system, system.variables[: 1 + seed % 3])
    extension, target = gallery.birkhoff_permutahedron(4)
    assert_each_route_agrees_with_the_vertices(extension, target.variables)


def sums_of_boxes(count, length):
    model = pv.Model()
    s, y = (
        model.variables("s", range(count)),
        model.variables("y", range(count), range(length), lower=0, upper=1),
    )
    for k in range(count):
        model.add(s[k] == pv.total(y[k, j] for j in range(length)))
    return model.polyhedron(), s.names


def test_an_image_with_few_facets_needs_neither_its_vertices_nor_the_systems():
    image = pv.project(*sums_of_boxes(30, 4), timeout=60)
    assert {str(row) for row in image.rows} == {
        f"s_{k} {side}" for k in range(30) for side in (">= 0", "<= 4")
    }


def test_a_route_that_is_too_slow_or_too_large_gives_way(monkeypatch):
    def too_large():
        raise pv.LimitReached("too large")

    slow = {"listing": (routes.VertexImages, 10_000), "large": (lambda *_: too_large, 10**6)}
    monkeypatch.setattr(routes, "ROUTES", slow | {"lp": (routes.GrowingHull, 10_000)})
    assert list(map(str, pv.project(*sums_of_boxes(1, 30), timeout=60).rows)) == ["s_0 >= 0", "s_0 <= 30"]
    monkeypatch.setattr(routes, "ROUTES", slow)
    with pytest.raises(pv.LimitReached, match=r"0.5 s .* while enumerating .* Tried .*listing.*Try next"):
        pv.project(*sums_of_boxes(1, 30), timeout=0.5)
    monkeypatch.setattr(routes, "ROUTES", {"large": slow["large"]})
    with pytest.raises(pv.LimitReached, match="too large"):
        pv.project(*sums_of_boxes(1, 30))


def test_the_command_does_not_enumerate_the_image_for_its_table(capsys):
    system, kept = sums_of_boxes(30, 2)
    pv.write_polyhedron(system, "boxes.lp")
    assert main(["project", "boxes.lp", "--onto", *kept, "--json", "--timeout", "60"]) == 0
    table = json.loads(capsys.readouterr().out)
    assert table["count"] == 60 and "enumeration is complete" in table["trusts"][0]


def test_facets_and_images_are_written_with_the_fewest_terms():
    extension, permutahedron = gallery.birkhoff_permutahedron(3)
    assert "x_1 >= 1" in {str(facet.row) for facet in pv.facet_table(permutahedron)}
    assert "x_1 >= 1" in set(map(str, pv.project(extension, permutahedron.variables).rows))
