"""The parts that all certificates of lists share."""

from collections.abc import Iterable, Sequence
from typing import Any

from polyverify import checker
from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.sparse import Sparse
from polyverify.certificates.deciding import accepted
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_polyhedron
from polyverify.certificates.orders import hint
from polyverify.errors import EngineError, LimitReached
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron

Data = dict[str, Any]
MAX_WORK = 20 * checker.MAX_WORK


def wrong_list(why: str) -> EngineError:
    return EngineError(f"the list does not stand up to its own check: {why}")


def statement_of(kind: str, subject: Polyhedron, listed: Polyhedron, **fields: Any) -> Data:
    polyhedron = encoded_polyhedron(subject, subject.name or "the polyhedron")
    return {"kind": kind, "polyhedron": polyhedron, **fields, "list": encoded_polyhedron(listed, "the list")}


def sides_of(rows: Iterable[Row]) -> list[Sparse]:
    return [side for row in rows for side in row.sides()]


def vectors_of(hull: Polyhedron) -> list[Sparse]:
    return list(hull.spanning_set().vectors(hull.variables))


def multipliers(polyhedron: Polyhedron, forms: Sequence[Sparse]) -> list[Data]:
    """For each form, why it is >= 0 on the polyhedron. The checker evaluates it at any generators."""
    if polyhedron.generators is not None:
        return [{} for _ in forms]
    oracle, found = Oracle(polyhedron), []
    for form in forms:
        if isinstance(answer := oracle.multipliers(form), Escape):
            raise wrong_list("a row is not valid")
        found.append(vector_json(answer))
    return found


def weights(oracle: Oracle, vector: Sparse) -> Data:
    """Why a point or direction belongs to the oracle's polyhedron. The checker evaluates any rows at it."""
    if oracle.polyhedron.generators is None:
        return {}
    if isinstance(answer := oracle.weights(vector), Row):
        raise wrong_list("a generator lies outside")
    return vector_json(answer)


def finished(
    statement: Data, proof: Data, system: Data | None = None, hull: Data | None = None
) -> Certificate:
    """The certificate, once the checker has accepted it and has itself found `system` to lie in `hull`."""
    certificate = Certificate.of(statement, proof)
    if system and hull and hull["points"]:
        certificate = Certificate(certificate.data | {"enumerations": [hint(system, hull)]})
    if accepted(certificate, "the list is exact", MAX_WORK).assumptions:
        raise LimitReached(
            f"repeating the enumeration takes the checker more than {MAX_WORK:,} units of work"
        )
    return certificate
