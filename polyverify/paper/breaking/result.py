"""The model with sorted columns, and the certificate that it keeps an optimum."""

from dataclasses import dataclass
from typing import Any

from polyverify.answers.orbitope import Orbitope
from polyverify.certificates.document import Certificate
from polyverify.display.typeset import as_text, counted
from polyverify.formats.polyhedra import write_polyhedron
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike, extension
from polyverify.symmetry.columns.detection import Matrix
from polyverify.symmetry.columns.graph import ModelGraph

MODEL_ENDINGS = (".lp", ".mps")
_SHOWN_MATRICES = 20


def matrix_proof(matrix: Matrix, graph: ModelGraph) -> dict[str, Any]:
    """The rows that make it a packing or partitioning matrix, and what else each swap exchanges."""
    names, cells = graph.variables, {cell for row in matrix.rows for cell in row.cells}
    coverings = [graph.labels[row.covering] for row in matrix.rows if row.covering is not None]
    return {
        "at_most_one": [graph.labels[row.packing] for row in matrix.rows],
        "at_least_one": coverings if matrix.partitioning else [],
        "swaps": [
            [[names[u], names[v]] for u, v in sorted(swap.items()) if u < v < len(names) and u not in cells]
            for swap in matrix.swaps
        ],
    }


@dataclass(frozen=True, repr=False)
class SortedModel:
    """A model whose interchangeable columns are sorted. It is true if any were found.

    Attributes:
        model: The given model with the added variables and rows. It has the same optimum.
        orbitopes: The matrices that are sorted.
        added_variables: How many there are; all are continuous.
        added_rows: How many there are.
        trusts: What must be right for the optimum to be the same.
        notes: What one must know besides.
    """

    model: Polyhedron
    orbitopes: list[Orbitope]
    added_variables: int
    added_rows: int
    trusts: tuple[str, ...]
    notes: tuple[str, ...]
    evidence: Certificate

    def __bool__(self) -> bool:
        return bool(self.orbitopes)

    def certificate(self) -> Certificate:
        """Both models and the swaps, which the checker has accepted."""
        return self.evidence.with_notes(self.notes)

    def save(self, path: PathLike) -> None:
        """Write the model as .lp or .mps."""
        extension(path, MODEL_ENDINGS)
        write_polyhedron(self.model, path)

    def to_json(self) -> dict[str, Any]:
        return {
            "orbitopes": [orbitope.to_json() for orbitope in self.orbitopes],
            "added_variables": self.added_variables,
            "added_rows": self.added_rows,
            "trusts": list(self.trusts),
            "notes": list(self.notes),
        }

    def _lines(self) -> list[str]:
        notes = [f"note: {note}" for note in self.notes]
        if not self.orbitopes:
            return ["no interchangeable columns were found, so the model is unchanged", *notes]
        matrices = list(map(repr, self.orbitopes[:_SHOWN_MATRICES]))
        if hidden := len(self.orbitopes) - len(matrices):
            matrices.append(f"and {hidden} more")
        added = f"{counted(self.added_rows, 'row')} and {counted(self.added_variables, 'variable')}"
        return [
            f"sorted the columns of {counted(len(self.orbitopes), 'matrix', 'matrices')}, by adding {added}",
            *matrices,
            *notes,
            "method: certificate; each swap is a symmetry in exact arithmetic, so the optimum is the same",
            *(f"trusts: {trusted}" for trusted in self.trusts),
        ]

    def __repr__(self) -> str:
        return "\n  ".join(self._lines())

    def _repr_html_(self) -> str:
        headline, *details = map(as_text, self._lines())
        return f"<div><p><b>{headline}</b></p><small>{'<br>'.join(details)}</small></div>"
