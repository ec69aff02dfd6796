"""The questions about a user's own polyhedra. The checker confirms each certificate first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from polyverify import checker
from polyverify.certificates.document import Certificate, our_errors
from polyverify.certificates.encoding import encoded_map, encoded_polyhedron
from polyverify.certificates.evidence import comparison_proof, generators_of
from polyverify.certificates.refutations import comparison_refutation, integrality_refutation
from polyverify.errors import EngineError, InputError, LimitReached
from polyverify.limits import time_limit
from polyverify.polyhedra import enumerated
from polyverify.polyhedra.affine import AffineMap, require_inputs
from polyverify.polyhedra.comparison import Comparison, Refuted
from polyverify.polyhedra.engines import ENGINES, backend, completeness, second_engine
from polyverify.polyhedra.hyperflow import find_hyperflow
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.verdict import Counterexample, Verdict, vector_json

METHODS = ("enumeration", "certificate")
_REASONS = {
    "subset": "each row or generator was checked against the other side",
    "equal": "each side was shown to lie in the other",
    "projects": "the image lies inside, and each generator of the target was lifted",
    "bijection": "an affine inverse was found, and each side is mapped into the other",
}


@dataclass(frozen=True, repr=False)
class Result(Verdict):
    """A verdict that can hand over its evidence."""

    evidence: Callable[[], Certificate] | None = None

    def certificate(self) -> Certificate:
        if self.evidence is None:
            raise InputError(f"there is no certificate for a verdict that is {self.verdict}: {self.reason}")
        return self.evidence()


def require_method(method: str | None) -> None:
    if method not in (None, *METHODS):
        raise InputError(f"unknown method {method!r}: choose from {', '.join(METHODS)}")


def _checked(verdict: Verdict, certificate: Certificate, engine: str) -> Result:
    try:
        with our_errors():
            report = checker.check(certificate.data)
    except checker.Rejected as error:
        raise EngineError(f"the checker rejects the evidence for '{verdict.statement}' at {error}") from None
    trusts = (
        "the checker, with " + ", ".join(report.trusts),
        *[completeness(engine)] * bool(report.assumptions),
    )
    return Result(**{**vars(verdict), "trusts": trusts}, evidence=lambda: certificate)


def _ask(
    statement: str,
    decide: Callable[[str], Result],
    method: str | None,
    engine: str,
    confirm: bool,
    timeout: float | None,
) -> Result:
    require_method(method)
    for name in [engine, *[second_engine(engine)] * confirm]:
        backend(name)
    try:
        with time_limit(timeout):
            result = decide(engine)
            if not confirm or completeness(engine) not in result.trusts:
                return result
            engines = f"{ENGINES[engine]} and {ENGINES[second_engine(engine)]}"
            if decide(second_engine(engine)).verdict != result.verdict:
                raise EngineError(f"{engines} disagree on whether {statement}")
            either = f"that one of the enumerations by {engines} is complete; both give this verdict"
            return replace(
                result, trusts=tuple(either if t == completeness(engine) else t for t in result.trusts)
            )
    except LimitReached as error:
        return Result("undecided", statement, method or "certificate", str(error))


def _require_polyhedra(*arguments: object) -> None:
    for argument in arguments:
        if not isinstance(argument, Polyhedron):
            hint = "call .polyhedron() on a Model, or read_polyhedron() on a file name"
            raise InputError(f"expected a Polyhedron, not {type(argument).__name__}: {hint}")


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
    _require_polyhedra(polyhedron)
    name = polyhedron.name or "the polyhedron"
    statement = f"{name} is integral"

    def certificate(kind: str, proof: dict[str, Any]) -> Certificate:
        return Certificate.of({"kind": kind, "polyhedron": encoded_polyhedron(polyhedron, name)}, proof)

    def by_generators(listed: Polyhedron, engine: str) -> Certificate:
        vectors, stand_in = generators_of(listed, engine)
        if not _integer_points(listed, engine):
            raise InputError(
                "there is no certificate: the polyhedron has lines, and fractional generating points"
            )
        oracle = Oracle(polyhedron, engine)
        weights = [vector_json(oracle.weights(vector)) for vector in vectors]
        own = stand_in if listed is polyhedron else encoded_polyhedron(listed, "its generators")
        return certificate("integral", {"generators": own, "weights": weights})

    def decide(engine: str) -> Result:
        if method != "enumeration":
            if polyhedron.generators is not None and _integer_points(polyhedron, engine):
                verdict = Verdict("holds", statement, "certificate", "it is the hull of integer points")
                return _checked(verdict, by_generators(polyhedron, engine), engine)
            if polyhedron.generators is None and (flow := find_hyperflow(polyhedron)):
                proof = {
                    "implied": {
                        label: list(map(vector_json, sides)) for label, sides in flow.implied.items()
                    },
                    "nodes": list(map(vector_json, flow.nodes)),
                    "variables": {label: vector_json(terms) for label, terms in flow.variables.items()},
                }
                reason = f"its slacks are a flow in an acyclic hypergraph on {len(flow.nodes)} nodes"
                return _checked(
                    Verdict("holds", statement, "certificate", reason), certificate("integral", proof), engine
                )
            if method == "certificate":
                raise LimitReached("no hyperflow structure was found, and enumeration was ruled out")
        verdict = enumerated.integral(polyhedron, engine)
        if verdict.counterexample:
            refutation = integrality_refutation(polyhedron, verdict.counterexample, engine)
            return _checked(verdict, certificate("not-integral", refutation), engine)
        minimal = Polyhedron(polyhedron.variables, generators=polyhedron.vertices(engine))
        return Result(**vars(verdict), evidence=lambda: by_generators(minimal, engine))

    return _ask(statement, decide, method, engine, confirm, timeout)


def _integer_points(polyhedron: Polyhedron, engine: str) -> bool:
    return all(entry.denominator == 1 for point in polyhedron.spanning_set(engine).points for entry in point)


def _compare(
    question: str,
    source: Polyhedron,
    target: Polyhedron,
    mapping: AffineMap | dict[str, Any] | None = None,
    *,
    method: str | None = None,
    engine: str = "cdd",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    _require_polyhedra(source, target)
    comparison = Comparison.of(
        question, source, target, AffineMap(mapping) if isinstance(mapping, dict) else mapping
    )
    statement = comparison.statement(question)

    def certificate(kind: str, proof: dict[str, Any]) -> Certificate:
        sides = map(encoded_polyhedron, (source, target), comparison.names)
        return Certificate.of(
            {"kind": kind, **dict(zip(("source", "target"), sides)), "map": encoded_map(comparison.mapping)},
            proof,
        )

    def refuted(witness: Counterexample, engine: str) -> Result:
        verdict = Verdict(
            "refuted",
            statement,
            method or "certificate",
            "the checker confirms the counterexample",
            (),
            witness,
        )
        return _checked(
            verdict, certificate(f"not-{question}", comparison_refutation(comparison, witness)), engine
        )

    def decide(engine: str) -> Result:
        def proved() -> Certificate:
            return certificate(question, comparison_proof(question, comparison, engine))

        if method == "enumeration":
            verdict = enumerated.compare(question, comparison, engine)
            return (
                refuted(verdict.counterexample, engine)
                if verdict.counterexample
                else Result(**vars(verdict), evidence=proved)
            )
        try:
            return _checked(Verdict("holds", statement, "certificate", _REASONS[question]), proved(), engine)
        except Refuted as found:
            return refuted(found.counterexample, engine)

    return _ask(statement, decide, method, engine, confirm, timeout)


def is_subset(inner: Polyhedron, outer: Polyhedron, **options: Any) -> Result:
    """Is the first contained in the second? The options are those of `is_integral`."""
    return _compare("subset", inner, outer, **options)


def are_equal(first: Polyhedron, second: Polyhedron, **options: Any) -> Result:
    """Are they the same set? Two inequality systems are compared without any enumeration."""
    return _compare("equal", first, second, **options)


def projects_onto(
    extension: Polyhedron,
    target: Polyhedron,
    mapping: AffineMap | dict[str, Any] | None = None,
    **options: Any,
) -> Result:
    """Is the target the image of the extension? The default map keeps the target's variables."""
    return _compare("projects", extension, target, mapping, **options)


def is_bijection(
    source: Polyhedron, target: Polyhedron, mapping: AffineMap | dict[str, Any], **options: Any
) -> Result:
    """Does the map take the source one-to-one onto the target?"""
    return _compare("bijection", source, target, mapping, **options)


def project(
    polyhedron: Polyhedron,
    onto: Iterable[str] | AffineMap | dict[str, Any],
    *,
    engine: str = "cdd",
    timeout: float | None = None,
) -> Polyhedron:
    """The irredundant description of the projection onto some variables, or of a map's image.

    >>> project(Polyhedron.from_points([(0, 0), (2, 1), (1, 5)]), ["x1"]).rows
    (r1: x1 >= 0, r2: x1 <= 2)
    """
    _require_polyhedra(polyhedron)
    if isinstance(onto, AffineMap | dict):
        mapping = onto if isinstance(onto, AffineMap) else AffineMap(onto)
    else:
        mapping = AffineMap.keeping([onto] if isinstance(onto, str) else onto)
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
