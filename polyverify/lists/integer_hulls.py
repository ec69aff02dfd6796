"""Certificates for the facets and the vertices of an integer hull."""

from collections.abc import Iterable
from typing import Any

from polyverify.arithmetic.lattices import Lattice
from polyverify.arithmetic.sparse import ONE, scaled, sparse
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_point, encoded_polyhedron
from polyverify.lists.evidence import Data, finished, sides_of, statement_of, vectors_of, weights, wrong_list
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.programs.problem import Problem, encoded_tree
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting


def _trees(model: Polyhedron, system: Polyhedron) -> list[Any]:
    program, sides = Problem(model, relax=False).program(), sides_of(system.rows)
    trees: list[Any] = []
    with attempting("proving each facet valid by branching"):
        for side in sides:
            progress.doing(f"proved {len(trees):,} of {len(sides):,} rows")
            if isinstance(found := program.violation(side), dict):
                raise wrong_list("a row cuts off a point of the model")
            trees.append(encoded_tree(found))
    return trees


def _members(model: Polyhedron, hull: Polyhedron, engine: str) -> list[Data]:
    """With lines, a listed point stands for its minimal face, on which we find a point of the model."""
    oracle, vectors, generators = Oracle(model, engine), vectors_of(hull), hull.spanning_set()
    points = [sparse(hull.variables, point) for point in generators.points]
    if points and generators.lines:
        lines = [sparse(hull.variables, line) for line in generators.lines]
        points = list(map(Lattice(lines, model.integer).integer_point, points))
    own = [scaled(1, point) | {ONE: 1} for point in points] + vectors[len(points) :]
    return [
        {"point": None if member == vector else encoded_point(member), "weights": weights(oracle, member)}
        for vector, member in zip(vectors, own)
    ]


def _evidence(model: Polyhedron, system: Polyhedron, hull: Polyhedron, engine: str) -> Data:
    return {"trees": _trees(model, system), "members": _members(model, hull, engine)}


def hull_certificate(model: Polyhedron, rows: Iterable[Row], engine: str) -> Certificate:
    """That these are exactly the equations and facets of the hull of the points that obey the marks."""
    system = Polyhedron(model.variables, rows)
    hull = Polyhedron(model.variables, generators=system.vertices(engine))
    statement = statement_of("hull", model, system, integer=list(model.integer))
    proof = {"generators": encoded_polyhedron(hull, "its generators")} | _evidence(
        model, system, hull, engine
    )
    return finished(statement, proof, statement["list"], proof["generators"])


def hull_vertex_certificate(model: Polyhedron, generators: Generators, engine: str) -> Certificate:
    """That these are exactly the vertices, extreme rays and lines of that hull."""
    hull = Polyhedron(model.variables, generators=generators)
    system = hull.facets(engine)
    statement = statement_of("hull-vertices", model, hull, integer=list(model.integer))
    proof = {"rows": encoded_polyhedron(system, "its facets")} | _evidence(model, system, hull, engine)
    return finished(statement, proof, proof["rows"], statement["list"])
