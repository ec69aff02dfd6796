import json
from itertools import combinations, permutations, product

import pytest
import sympy
from hypothesis import given, settings

import polyverify as pv
from polyverify.cli import main
from tests.support import small_polyhedra


def faces_by_brute_force(structure):
    """Each nonempty face, as the generators on it, with its dimension less that of the lines."""
    points, rays, lines = structure.vertices.generators
    vectors = [(1, *point) for point in points] + [(0, *ray) for ray in rays]
    names = ("", *structure.vertices.variables)
    forms = [facet.row.form() for facet in structure.facets]
    tight = [
        {k for k, v in enumerate(vectors) if not sum(f.get(n, 0) * x for n, x in zip(names, v))}
        for f in forms
    ]
    subsets = (chosen for size in range(len(tight) + 1) for chosen in combinations(tight, size))
    faces = {frozenset(set(range(len(vectors))).intersection(*chosen)) for chosen in subsets}
    spans = {face: [vectors[k] for k in face] + [(0, *line) for line in lines] for face in faces}
    return {f: sympy.Matrix(spans[f]).rank() - len(lines) - 1 for f in faces if f and min(f) < len(points)}


@settings(max_examples=80)
@given(small_polyhedra())
def test_faces_and_edges_agree_with_brute_force(polyhedron):
    structure = pv.face_structure(polyhedron)
    faces = faces_by_brute_force(structure)
    dimensions = list(faces.values())
    assert structure.f_vector == [dimensions.count(k) for k in range(max(dimensions, default=0))]
    edges = {
        tuple(sorted(face)) for face, k in faces.items() if k == 1 and max(face) < structure.vertices.count
    }
    assert set(structure.edges) == edges
    assert (structure.diameter is None) == (not faces)
    assert all(slack >= 0 for row in structure.slack_matrix for slack in row)


@pytest.mark.parametrize(
    ("points", "f_vector", "diameter"),
    [
        (product((0, 1), repeat=4), [16, 32, 24, 8], 4),
        (permutations(range(4)), [24, 36, 14], 6),
        ([[t**k for k in range(1, 5)] for t in range(8)], [8, 28, 40, 20], 1),
    ],
)
def test_known_polytopes(points, f_vector, diameter):
    structure = pv.face_structure(pv.Polyhedron.from_points(points))
    assert (structure.f_vector, structure.diameter) == (f_vector, diameter)
    assert structure.graph().ecount() == f_vector[1] and structure.graph().vs["point"] == list(
        structure.vertices
    )


def test_the_command(capsys):
    pv.write_polyhedron(pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [-1, -2]], [0, 0, -1]), "corner.ine")
    assert main(["describe", "corner.ine", "--faces", "--slacks", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["f_vector"], found["diameter"], found["edges"]) == ([2, 3], 1, [[0, 1]])
    assert found["slack_matrix"] == [["0", "1", "0", "1"], ["1/2", "0", "1", "0"], ["0", "0", "2", "1"]]
    assert (
        pv.face_structure(pv.read_polyhedron("corner.ine")).to_json()["slack_matrix"] == found["slack_matrix"]
    )
    assert main(["describe", "corner.ine", "--faces", "--graph"]) == 0
    assert "f-vector   (2, 3)" in capsys.readouterr().out


def test_too_many_faces_are_refused_at_once():
    simplex = pv.Polyhedron.from_points([[int(i == k) for i in range(40)] for k in range(40)])
    with pytest.raises(pv.LimitReached, match="faces are counted up to"):
        pv.face_structure(simplex).f_vector  # noqa: B018
