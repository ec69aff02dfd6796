"""From the steps of a question about two polyhedra to its verdict and its certificate."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from polyverify.answers.verdict import Counterexample, Verdict, vector_json
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot
from polyverify.certificates.deciding import Result, checked, confirmed, decide
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_map, encoded_point, encoded_polyhedron
from polyverify.certificates.remarks import noting_emptiness
from polyverify.comparisons.containment import Proof
from polyverify.comparisons.setting import Comparison, Refuted
from polyverify.engines import completeness
from polyverify.polyhedra.oracle import Oracle
from polyverify.runtime.limits import attempting

_ELIMINATED = "the image lies inside, and the target implies each row that block elimination gives"


class Relation(NamedTuple):
    """Such as containment. `proof` and `on_generators` each raise Refuted where it does not hold."""

    kind: str  # as in the certificate
    statement: str  # with a place for each of the two names
    proof: Callable[[Comparison, str], Proof]
    reason: str  # what that proof shows
    on_generators: Callable[[Comparison, str], None]
    enumerates_target: bool = True


def _homogeneous(point: Sparse | None) -> Sparse:
    return combine([(1, {ONE: 1}), (1, point or {})])


def _refutation(comparison: Comparison, witness: Counterexample) -> Proof:
    source, target = Oracle(comparison.source), Oracle(comparison.target)
    mapping = comparison.mapping
    point = _homogeneous(witness.point)
    if witness.row is None:
        points = [point, _homogeneous(witness.other)]
        weights = [confirmed(source.weights(vector)) for vector in points]
        return {"kind": "collision", "points": list(map(encoded_point, points)), "weights": weights}
    outside = witness.kind == "outside"
    violating = mapping.push(point) if outside else point
    form = min(witness.row.sides(), key=lambda side: dot(side, violating))
    if outside:
        weights_of_point, multipliers = source.weights(point), target.multipliers(form)
    else:
        weights_of_point, multipliers = target.weights(point), source.multipliers(mapping.pull(form))
    return {
        "kind": witness.kind,
        "point": encoded_point(point),
        "weights": confirmed(weights_of_point),
        "form": vector_json(form),
        "multipliers": confirmed(multipliers),
    }


def _certificate(kind: str, comparison: Comparison, proof: Proof) -> Certificate:
    statement = {
        "kind": kind,
        "source": encoded_polyhedron(comparison.source, comparison.names[0]),
        "target": encoded_polyhedron(comparison.target, comparison.names[1]),
        "map": encoded_map(comparison.mapping),
    }
    hints = proof.pop("enumerations", None)  # A proof by elimination brings its own.
    certificate = Certificate.of(statement, proof)
    return Certificate(certificate.data | {"enumerations": hints}) if hints else certificate


def _proved(relation: Relation, comparison: Comparison, engine: str) -> Certificate:
    return _certificate(relation.kind, comparison, relation.proof(comparison, engine))


def by_enumeration(relation: Relation, comparison: Comparison, engine: str) -> Verdict:
    statement = relation.statement.format(*comparison.names)
    try:
        with attempting("testing each generator", "the method certificate, which enumerates less"):
            relation.on_generators(comparison, engine)
    except Refuted as refuted:
        return Verdict("refuted", statement, "enumeration", "a generator fails", (), refuted.counterexample)
    sides = [comparison.source, comparison.target] if relation.enumerates_target else [comparison.source]
    counts = " and ".join(
        f"{len(side.spanning_set(engine).points)} of {name}" for side, name in zip(sides, comparison.names)
    )
    trusts = (completeness(engine),) if any(side.generators is None for side in sides) else ()
    return Verdict("holds", statement, "enumeration", f"checked on all generating points, {counts}", trusts)


def answer(
    relation: Relation,
    comparison: Comparison,
    method: str | None,
    engine: str,
    confirm: bool,
    timeout: float | None,
) -> Result:
    statement = relation.statement.format(*comparison.names)

    def refuted(witness: Counterexample, engine: str) -> Result:
        reason = "the checker confirms the counterexample"
        verdict = Verdict("refuted", statement, method or "certificate", reason, (), witness)
        return checked(
            verdict,
            _certificate(f"not-{relation.kind}", comparison, _refutation(comparison, witness)),
            engine,
        )

    def steps(engine: str) -> Result:
        if method == "enumeration":
            verdict = by_enumeration(relation, comparison, engine)
            if verdict.counterexample:
                return refuted(verdict.counterexample, engine)
            result = Result(**vars(verdict), evidence=partial(_proved, relation, comparison, engine))
        else:
            try:
                certificate = _proved(relation, comparison, engine)
            except Refuted as found:
                return refuted(found.counterexample, engine)
            by_blocks = "eliminated" in certificate.data["proof"]
            verdict = Verdict(
                "holds", statement, "certificate", _ELIMINATED if by_blocks else relation.reason
            )
            result = checked(verdict, certificate, engine, repeat=by_blocks)
        return noting_emptiness(result, comparison.source, comparison.names[0])

    return decide(
        statement,
        steps,
        notes=comparison.notes,
        method=method,
        engine=engine,
        confirm=confirm,
        timeout=timeout,
    )
