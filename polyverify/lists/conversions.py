"""Certificates for the vertices, the facets and the projections of a polyhedron."""

from collections.abc import Iterable

from polyverify.arithmetic.sparse import ONE, Sparse, beyond
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_map, encoded_point, encoded_polyhedron
from polyverify.comparisons.projections import lifting_proof
from polyverify.comparisons.setting import Comparison, Refuted
from polyverify.lists.evidence import (
    Data,
    finished,
    multipliers,
    sides_of,
    statement_of,
    vectors_of,
    weights,
    wrong_list,
)
from polyverify.lp.interior import hull_and_centre
from polyverify.lp.program import LinearProgram, Optimal, Unbounded
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting, check_deadline


def vertex_certificate(polyhedron: Polyhedron, generators: Generators, engine: str) -> Certificate:
    """That these are exactly its vertices, extreme rays and lines."""
    listed = Polyhedron(polyhedron.variables, generators=generators)
    statement, oracle = statement_of("vertex-list", polyhedron, listed), Oracle(polyhedron, engine)
    proof: Data = {"rows": None, "multipliers": None}
    if polyhedron.generators is not None or not generators.points:
        rows = polyhedron.facets(engine).rows if generators.points else [CONTRADICTION]
        proof["rows"] = encoded_polyhedron(Polyhedron(polyhedron.variables, rows), "its facets")
        proof["multipliers"] = multipliers(polyhedron, sides_of(rows))
    proof["weights"] = [weights(oracle, vector) for vector in vectors_of(listed)]
    return finished(statement, proof, proof["rows"] or statement["polyhedron"], statement["list"])


def _points_cut_off(listed: Polyhedron, centre: Sparse) -> list[Sparse]:
    """For each inequality, a point that violates it alone."""
    system = listed.system()
    forms, program = system.inequality_forms(), LinearProgram.of(system)
    points: list[Sparse] = []
    for name, form in forms.items():
        check_deadline()
        progress.doing(f"showed {len(points):,} of {len(forms):,} rows to be needed")
        program.switch(name, on=False)
        answer = program.minimize(form)
        program.switch(name, on=True)
        if isinstance(answer, Unbounded):
            points.append(beyond(centre, answer.ray, form))
        elif isinstance(answer, Optimal) and answer.value < 0:
            points.append(answer.point)
        else:
            raise wrong_list(f"row {name} is redundant")
    return points


def _irredundancy(listed: Polyhedron) -> Data:
    if (found := hull_and_centre(listed)) is None:
        return {"interior": None, "needed": []}
    with attempting("showing by LP that each facet is needed"):
        needed = _points_cut_off(listed, found[1] | {ONE: 1})
    return {"interior": encoded_point(found[1]), "needed": list(map(encoded_point, needed))}


def facet_certificate(polyhedron: Polyhedron, rows: Iterable[Row], engine: str) -> Certificate:
    """That these are exactly its equations and facets. For a system, that takes LPs and no enumeration."""
    listed = Polyhedron(polyhedron.variables, rows)
    statement = statement_of("facet-list", polyhedron, listed)
    proof: Data = {"multipliers": multipliers(polyhedron, sides_of(listed.rows))}
    if polyhedron.generators is not None:
        return finished(statement, proof, statement["list"], statement["polyhedron"])
    proof["implied"] = multipliers(listed, sides_of(polyhedron.rows))
    return finished(statement, proof | _irredundancy(listed))


def projection_certificate(
    source: Polyhedron, mapping: AffineMap, rows: Iterable[Row], engine: str
) -> Certificate:
    """That these are exactly the equations and facets of the image. Only the image is enumerated."""
    listed = Polyhedron(mapping.forms, rows)
    statement = statement_of("projection", source, listed, map=encoded_map(mapping))
    hull = Polyhedron(listed.variables, generators=listed.vertices(engine))
    names = source.name or "the polyhedron", "its image"
    try:
        lifts = lifting_proof(Comparison(source, hull, mapping, names), engine)["lifts"]
    except Refuted:
        raise wrong_list("a facet is missing") from None
    proof: Data = {
        "multipliers": multipliers(source, list(map(mapping.pull, sides_of(listed.rows)))),
        "generators": encoded_polyhedron(hull, "its generators"),
        "lifts": lifts,
    }
    return finished(statement, proof, statement["list"], proof["generators"])
