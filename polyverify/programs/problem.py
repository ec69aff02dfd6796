"""What `solve` and `face` share: a model as an integer program, and its evidence as a certificate."""

from typing import Any

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_point, encoded_polyhedron
from polyverify.certificates.remarks import UNMARKED_AS_REAL, model_notes, relaxation_notes
from polyverify.checker.branching import ON_FACE
from polyverify.integer.program import IntegerProgram
from polyverify.integer.trees import Leaf, Tree
from polyverify.lp.program import LinearProgram
from polyverify.polyhedra.polyhedron import Polyhedron


class Problem:
    """A model, with its marks unless they are relaxed.

    A model that is given by generators gets a hidden variable for the weight of each.
    """

    def __init__(self, model: Polyhedron, relax: bool) -> None:
        self.model, self.name = model, model.name or "the model"
        self.integer = () if relax else model.integer
        self.notes = (relaxation_notes if relax else model_notes)(model, self.name)
        if not relax and not model.integer:
            self.notes.append(f"{self.name}: {UNMARKED_AS_REAL}")
        self._weights: dict[str, str] = {}  # the generator's number for each hidden variable
        self._forms: dict[Any, Sparse] = {row.name: row.form() for row in model.rows}
        self._equations: list[Any] = [row.name for row in model.rows if row.is_equation]
        if model.generators is not None:
            self._add_weights(list(model.generators.vectors(model.variables)))
        self._variables = [*model.variables, *self._weights]

    def _add_weights(self, generators: list[Sparse]) -> None:
        sums: dict[str, Sparse] = {name: {name: -1} for name in (ONE, *self.model.variables)}
        for position, generator in enumerate(generators):
            weight = f"\0{position}"  # No variable of a model has such a name.
            self._weights[weight] = str(position)
            self._forms["weight", weight] = {weight: 1}
            for name, entry in generator.items():
                sums[name][weight] = entry
        self._forms |= {("sum", name): form for name, form in sums.items()}
        self._equations = [("sum", name) for name in sums]

    def relaxation(self) -> LinearProgram[Any]:
        return LinearProgram(self._variables, self._forms, self._equations)

    def program(self, face: Sparse | None = None) -> IntegerProgram:
        """Its points, or those at which `face` is 0."""
        forms = self._forms if face is None else self._forms | {ON_FACE: face}
        by_rows = self.model.generators is None
        return IntegerProgram(
            self._variables, forms, [*self._equations, ON_FACE], self.integer, uses_bounds=by_rows
        )

    def coordinates(self, vector: Sparse) -> Sparse:
        return {name: vector.get(name, 0) for name in self.model.variables}

    def weights(self, vector: Sparse) -> dict[str, str]:
        return vector_json({self._weights[name]: x for name, x in vector.items() if name in self._weights})

    def member(self, point: Sparse) -> dict[str, Any]:
        return {"point": encoded_point(self.coordinates(point)), "weights": self.weights(point)}

    def certificate(self, kind: str, fields: dict[str, Any], proof: dict[str, Any]) -> Certificate:
        statement = {"kind": kind, "polyhedron": encoded_polyhedron(self.model, self.name)}
        return Certificate.of(statement | {"integer": list(self.integer)} | fields, proof)


def _encoded_leaf(leaf: Leaf) -> dict[str, Any]:
    # The checker evaluates at the generators, so the rows that define their weights are not cited.
    rows = {label: weight for label, weight in leaf.rows.items() if isinstance(label, str)}
    splits = {str(depth): weight for depth, weight in sorted(leaf.splits.items())}
    return {"claim": rational_text(leaf.claim), "rows": vector_json(rows), "splits": vector_json(splits)}


def encoded_tree(tree: Tree) -> list[dict[str, Any]]:
    return [
        _encoded_leaf(node) if isinstance(node, Leaf) else {"split": vector_json(node.form())}
        for node in tree
    ]
