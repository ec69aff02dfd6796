"""Does one of a user's polyhedra lie in, equal or map onto another?"""

from collections.abc import Iterable
from typing import Any

from polyverify.certificates.asking import Result, ask, checked
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_map, encoded_polyhedron
from polyverify.certificates.evidence import comparison_proof
from polyverify.certificates.refutations import comparison_refutation
from polyverify.limits import time_limit
from polyverify.polyhedra import enumerated
from polyverify.polyhedra.affine import AffineMap, require_inputs
from polyverify.polyhedra.comparison import Comparison, Refuted
from polyverify.polyhedra.polyhedron import Polyhedron, require_polyhedra, variable_names
from polyverify.polyhedra.verdict import Counterexample, Verdict

MapLike = AffineMap | dict[str, Any]
_REASONS = {
    "subset": "each row or generator was checked against the other side",
    "equal": "each side was shown to lie in the other",
    "projects": "the image lies inside, and each generator of the target was lifted",
    "bijection": "an affine inverse was found, and each side is mapped into the other",
}


def _compare(
    question: str,
    source: Polyhedron,
    target: Polyhedron,
    mapping: MapLike | None,
    *,
    method: str | None = None,
    **options: Any,
) -> Result:
    require_polyhedra(source, target)
    mapping = mapping if mapping is None or isinstance(mapping, AffineMap) else AffineMap(mapping)
    comparison = Comparison.of(question, source, target, mapping)
    statement = comparison.statement(question)

    def certificate(kind: str, proof: dict[str, Any]) -> Certificate:
        first, second = map(encoded_polyhedron, (source, target), comparison.names)
        forms = encoded_map(comparison.mapping)
        return Certificate.of({"kind": kind, "source": first, "target": second, "map": forms}, proof)

    def decide(engine: str) -> Result:
        def proved() -> Certificate:
            return certificate(question, comparison_proof(question, comparison, engine))

        def refuted(witness: Counterexample) -> Result:
            reason = "the checker confirms the counterexample"
            verdict = Verdict("refuted", statement, method or "certificate", reason, (), witness)
            refutation = comparison_refutation(comparison, witness)
            return checked(verdict, certificate(f"not-{question}", refutation), engine)

        if method == "enumeration":
            verdict = enumerated.compare(question, comparison, engine)
            witness = verdict.counterexample
            return refuted(witness) if witness else Result(**vars(verdict), evidence=proved)
        try:
            return checked(Verdict("holds", statement, "certificate", _REASONS[question]), proved(), engine)
        except Refuted as found:
            return refuted(found.counterexample)

    return ask(statement, decide, method, **options)


def is_subset(inner: Polyhedron, outer: Polyhedron, **options: Any) -> Result:
    """Is the first contained in the second? The options are those of `is_integral`."""
    return _compare("subset", inner, outer, None, **options)


def are_equal(first: Polyhedron, second: Polyhedron, **options: Any) -> Result:
    """Are they the same set? Two inequality systems are compared without any enumeration."""
    return _compare("equal", first, second, None, **options)


def projects_onto(
    extension: Polyhedron,
    target: Polyhedron,
    mapping: MapLike | None = None,
    **options: Any,
) -> Result:
    """Is the target the image of the extension? The default map keeps the target's variables."""
    return _compare("projects", extension, target, mapping, **options)


def is_bijection(source: Polyhedron, target: Polyhedron, mapping: MapLike, **options: Any) -> Result:
    """Does the map take the source one-to-one onto the target?"""
    return _compare("bijection", source, target, mapping, **options)


def project(
    polyhedron: Polyhedron,
    onto: Iterable[str] | MapLike,
    *,
    engine: str = "cdd",
    timeout: float | None = None,
) -> Polyhedron:
    """The irredundant description of the projection onto some variables, or of a map's image.

    >>> project(Polyhedron.from_points([(0, 0), (2, 1), (1, 5)]), ["x1"]).rows
    (r1: x1 >= 0, r2: x1 <= 2)
    """
    require_polyhedra(polyhedron)
    if isinstance(onto, AffineMap | dict):
        mapping = onto if isinstance(onto, AffineMap) else AffineMap(onto)
    else:
        mapping = AffineMap.keeping(variable_names(onto))
    require_inputs(mapping, polyhedron)
    with time_limit(timeout):
        image = enumerated.project(polyhedron, mapping, engine)
    positional = polyhedron.positional and image.variables == polyhedron.variables[: len(image.variables)]
    return Polyhedron(
        image.variables,
        image.rows,
        name=f"the projection of {polyhedron.name or 'the polyhedron'}",
        positional=positional,
    )
