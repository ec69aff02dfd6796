"""Is a user's polyhedron integral?"""

from typing import Any

from polyverify.certificates.asking import Result, ask, checked
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_polyhedron
from polyverify.certificates.refutations import confirmed, integrality_refutation
from polyverify.errors import LimitReached
from polyverify.polyhedra import enumerated
from polyverify.polyhedra.hyperflow import find_hyperflow
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron, require_polyhedra
from polyverify.polyhedra.verdict import Verdict, vector_json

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


def is_integral(
    polyhedron: Polyhedron,
    *,
    method: str | None = None,
    engine: str = "cdd",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Does every minimal face hold an integer point? Tries the hyperflow rule, then enumerates.

    >>> is_integral(Polyhedron.from_matrices([[-1], [2]], [0, 1])).counterexample.point
    {'x1': Fraction(1, 2)}
    """
    require_polyhedra(polyhedron)
    name = polyhedron.name or "the polyhedron"
    statement = f"{name} is integral"

    def certificate(kind: str, proof: _Proof) -> Certificate:
        return Certificate.of({"kind": kind, "polyhedron": encoded_polyhedron(polyhedron, name)}, proof)

    def decide(engine: str) -> Result:
        if method != "enumeration" and (found := _without_enumeration(polyhedron)):
            reason, proof = found
            return checked(
                Verdict("holds", statement, "certificate", reason), certificate("integral", proof), engine
            )
        if method == "certificate":
            raise LimitReached("no hyperflow structure was found, and enumeration was ruled out")
        verdict = enumerated.integral(polyhedron, engine)
        if verdict.counterexample:
            refutation = integrality_refutation(polyhedron, verdict.counterexample, engine)
            return checked(verdict, certificate("not-integral", refutation), engine)

        def evidence() -> Certificate:
            hull = Polyhedron(
                polyhedron.variables, generators=enumerated.integer_generators(polyhedron, engine)
            )
            return certificate("integral", _by_generators(polyhedron, hull))

        return Result(**vars(verdict), evidence=evidence)

    return ask(statement, decide, method, engine, confirm, timeout)
