"""Is a polyhedron integral?"""

from functools import partial
from operator import mul
from typing import Any

from polyverify.answers.verdict import Counterexample, Verdict, vector_json
from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import primitive, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, sparse
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_point, encoded_polyhedron
from polyverify.engines import ENGINES, completeness
from polyverify.errors import EngineError, LimitReached
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.questions.deciding import Result, checked, confirmed, decide
from polyverify.questions.remarks import noting_emptiness, relaxation_notes
from polyverify.questions.searches.hyperflow import find_hyperflow

_Proof = dict[str, Any]


def _by_generators(polyhedron: Polyhedron, hull: Polyhedron) -> _Proof:
    oracle = Oracle(polyhedron)
    weights = [confirmed(oracle.weights(vector)) for vector in hull.spanning_set().vectors(hull.variables)]
    return {
        "generators": None if hull is polyhedron else encoded_polyhedron(hull, "its generators"),
        "weights": weights,
    }


def _without_enumeration(polyhedron: Polyhedron) -> tuple[str, _Proof] | None:
    if polyhedron.generators is not None:
        if all(entry.denominator == 1 for point in polyhedron.generators.points for entry in point):
            return "it is the hull of integer points", _by_generators(polyhedron, polyhedron)
    elif flow := find_hyperflow(polyhedron):
        return f"its slacks are a flow in an acyclic hypergraph on {len(flow.nodes)} nodes", {
            "implied": {label: list(map(vector_json, sides)) for label, sides in flow.implied.items()},
            "faces": {label: [side, vector_json(terms)] for label, (side, terms) in flow.faces.items()},
            "nodes": list(map(vector_json, flow.nodes)),
            "variables": {name: vector_json(terms) for name, terms in flow.variables.items()},
        }
    return None


def lattice_forms(polyhedron: Polyhedron, generators: Generators) -> list[Sparse]:
    """Integer forms, constant on minimal faces. A face has an integer point iff all are integers."""
    names = polyhedron.variables
    basis = linalg.integer_kernel([primitive(line) for line in generators.lines], len(names))
    return [sparse(names, vector) for vector in basis]


def integer_generators(polyhedron: Polyhedron, engine: str) -> Generators:
    """An integral polyhedron's minimal generators, each point slid along the lines to an integer one."""
    generators, width = polyhedron.vertices(engine), len(polyhedron.variables)
    if not generators.lines:
        return generators
    lattice = linalg.integer_kernel([primitive(line) for line in generators.lines], width)
    inverse = linalg.integer_right_inverse(lattice, width)
    values = [[int(sum(map(mul, form, point))) for form in lattice] for point in generators.points]
    points = (tuple(sum(x * u[k] for x, u in zip(row, inverse)) for k in range(width)) for row in values)
    return generators._replace(points=tuple(points))


def by_enumeration(polyhedron: Polyhedron, engine: str) -> Verdict:
    """Whether every minimal face holds an integer point. Without lines, these are the vertices."""
    name = polyhedron.name or "the polyhedron"
    statement = f"{name} is integral"
    generators = polyhedron.vertices(engine)
    forms = lattice_forms(polyhedron, generators)
    for vertex in generators.points:
        if any(entry.denominator != 1 for entry in vertex):
            point = dict(zip(polyhedron.variables, vertex))
            if any(dot(form, point).denominator != 1 for form in forms):
                explanation = (
                    f"The minimal face of {name} through this point holds no integer point."
                    if generators.lines
                    else f"This vertex of {name} is fractional."
                )
                witness = Counterexample("fractional", explanation, point)
                return Verdict(
                    "refuted", statement, "enumeration", f"found by {ENGINES[engine]}", (), witness
                )
    faces = "minimal faces hold an integer point" if generators.lines else "vertices are integer"
    reason = (
        f"all {len(generators.points)} {faces}" if generators.points else "it is empty, so it has no face"
    )
    return Verdict("holds", statement, "enumeration", reason, (completeness(engine),))


def _refutation(polyhedron: Polyhedron, witness: Counterexample, engine: str) -> dict[str, Any]:
    """A valid row with integer coefficients and a fractional constant, tight at the witness.

    Write a fractional coordinate in terms of the tight rows and keep the multipliers' fractional
    parts, as for a Gomory cut.
    """
    names = polyhedron.variables
    point: Sparse = {ONE: 1} | {name: value for name, value in (witness.point or {}).items() if value}
    system = polyhedron if polyhedron.generators is None else polyhedron.facets(engine)
    tight = [row for row in system.rows if row.coefficients and dot(row.form(), point) == 0]
    rows = [sparse((ONE, *names), dense_form(row.form(), names)) for row in tight]
    fractional = next(
        f for f in lattice_forms(polyhedron, polyhedron.vertices(engine)) if dot(f, point).denominator != 1
    )
    solution = linalg.solve(
        [[form.get(name, 0) for form in (*rows, fractional)] for name in names], len(rows)
    )
    if solution is None:
        raise EngineError("the engine listed a point that is no vertex")
    parts = [value % 1 for value in solution]
    scales = (
        ratio(form[name], row.form()[name])
        for row, form in zip(tight, rows)
        for name in list(row.coefficients)[:1]
    )
    multipliers = {row.name: part * scale for row, part, scale in zip(tight, parts, scales) if part}
    return {
        "point": encoded_point(point),
        "weights": confirmed(Oracle(polyhedron).weights(point)),
        "form": vector_json(combine(zip(parts, rows))),
        "multipliers": vector_json(multipliers) if system is polyhedron else {},
    }


def _certificate(kind: str, polyhedron: Polyhedron, proof: _Proof) -> Certificate:
    encoded = encoded_polyhedron(polyhedron, polyhedron.name or "the polyhedron")
    return Certificate.of({"kind": kind, "polyhedron": encoded}, proof)


def _enumerated_certificate(polyhedron: Polyhedron, engine: str) -> Certificate:
    hull = Polyhedron(polyhedron.variables, generators=integer_generators(polyhedron, engine))
    return _certificate("integral", polyhedron, _by_generators(polyhedron, hull))


def is_integral(
    polyhedron: ModelLike,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Does every minimal face hold an integer point? Without lines, these faces are the vertices.

    Args:
        polyhedron: A polyhedron or a model. Every variable counts, marked as integer or not.
        method: "enumeration" lists the vertices, and "certificate" avoids that where it can.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. A counterexample is a fractional vertex.

    Example:
        >>> import polyverify as pv
        >>> pv.is_integral(pv.Polyhedron.from_matrices([[-1], [2]], [0, 1])).counterexample.point
        {'x1': Fraction(1, 2)}
    """
    subject = as_polyhedron(polyhedron)
    name = subject.name or "the polyhedron"
    statement = f"{name} is integral"

    def steps(engine: str) -> Result:
        if method != "enumeration" and (found := _without_enumeration(subject)):
            reason, proof = found
            verdict = Verdict("holds", statement, "certificate", reason)
            return noting_emptiness(
                checked(verdict, _certificate("integral", subject, proof), engine), subject, name
            )
        if method == "certificate":
            raise LimitReached("no hyperflow structure was found, and enumeration was ruled out")
        verdict = by_enumeration(subject, engine)
        if verdict.counterexample:
            refutation = _refutation(subject, verdict.counterexample, engine)
            return checked(verdict, _certificate("not-integral", subject, refutation), engine)
        result = Result(**vars(verdict), evidence=partial(_enumerated_certificate, subject, engine))
        return noting_emptiness(result, subject, name)

    notes = relaxation_notes(subject, name)
    return decide(
        statement, steps, notes=notes, method=method, engine=engine, confirm=confirm, timeout=timeout
    )
