"""The notes that keep a true verdict from misleading."""

from dataclasses import replace

from polyverify.certificates.deciding import Result
from polyverify.formats.models import model_remarks
from polyverify.lp.program import Infeasible, LinearProgram
from polyverify.polyhedra.polyhedron import Polyhedron

# The commands differ on a model without marks, so each says how to make them agree.
UNMARKED_AS_REAL = (
    "no variable is marked as integer, so all its real points count; "
    "--all-integer (all_integer=True) asks about its integer points, as `hull` and `points` do"
)
UNMARKED_AS_INTEGER = (
    "no variable is marked as integer, so all are taken as integer; "
    "`face`, `solve` and `ideal` do so only with --all-integer (all_integer=True)"
)


def relaxation_notes(polyhedron: Polyhedron, name: str) -> list[str]:
    """For a question about the relaxation: what the reader remarked, and that marks do not count."""
    return [f"{name}: {note}" for note in polyhedron.notes]


def model_notes(model: Polyhedron, name: str) -> list[str]:
    """For a question that honours the integrality marks: what the reader remarked."""
    return [f"{name}: {note}" for note in model_remarks(model)]


def is_empty(polyhedron: Polyhedron) -> bool:
    if polyhedron.generators is not None:
        return not polyhedron.generators.points
    if all(row.holds_at({}) for row in polyhedron.rows):
        return False
    return isinstance(LinearProgram.of(polyhedron.system()).minimize({}), Infeasible)


def noting_emptiness(result: Result, polyhedron: Polyhedron, name: str) -> Result:
    """Nearly anything holds of the empty set, and an empty model is most often a mistake."""
    if not result or not is_empty(polyhedron):
        return result
    return replace(result, notes=(*result.notes, f"{name} is empty, so this holds vacuously"))
