"""The notes that keep a true verdict from misleading."""

from dataclasses import replace

from polyverify.arithmetic.sparse import ONE
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.questions.deciding import Result


def relaxation_notes(polyhedron: Polyhedron, name: str) -> list[str]:
    """For a question about the relaxation: what the reader remarked, and that marks do not count."""
    return [f"{name}: {note}" for note in polyhedron.notes]


def model_notes(model: Polyhedron, name: str) -> list[str]:
    """For a question that honours the integrality marks: what the reader remarked."""
    return [f"{name}: {note}" for note in model.remarks]


def is_empty(polyhedron: Polyhedron) -> bool:
    if polyhedron.generators is not None:
        return not polyhedron.generators.points
    if all(row.holds_at({}) for row in polyhedron.rows):
        return False
    return not isinstance(Oracle(polyhedron).multipliers({ONE: -1}), Escape)


def noting_emptiness(result: Result, polyhedron: Polyhedron, name: str) -> Result:
    """Nearly anything holds of the empty set, and an empty model is most often a mistake."""
    if not result or not is_empty(polyhedron):
        return result
    return replace(result, notes=(*result.notes, f"{name} is empty, so this holds vacuously"))
