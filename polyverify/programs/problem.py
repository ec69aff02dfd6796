"""What `solve` and `face` share: a model as an integer program, and its evidence as a certificate."""

from dataclasses import replace
from typing import Any

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.arithmetic.systems import System, hidden
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_point, encoded_polyhedron
from polyverify.certificates.remarks import UNMARKED_AS_REAL, model_notes, relaxation_notes
from polyverify.checker.branching import ON_FACE
from polyverify.integer.program import IntegerProgram
from polyverify.integer.trees import Leaf, Lemma, Tree, lemmas_of
from polyverify.lp.program import LinearProgram
from polyverify.polyhedra.generators import Generators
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
        given = model.system() if model.generators is None else self._combinations(model.generators)
        self.system: System[Any] = replace(given, integer=self.integer)

    def _combinations(self, generators: Generators) -> System[Any]:
        variables = self.model.variables
        forms: dict[Any, Sparse] = {}
        sums: dict[str, Sparse] = {name: {name: -1} for name in (ONE, *variables)}
        for position, generator in enumerate(generators.vectors(variables)):
            weight = hidden("weight", position)
            self._weights[weight] = str(position)
            forms["weight", weight] = {weight: 1}
            for name, entry in generator.items():
                sums[name][weight] = entry
        equations = {("sum", name): form for name, form in sums.items()}
        return System([*variables, *self._weights], forms | equations, set(equations))

    def relaxation(self) -> LinearProgram[Any]:
        return LinearProgram.of(self.system)

    def program(self, face: Sparse | None = None) -> IntegerProgram:
        """Its points, or those at which `face` is 0."""
        system = self.system
        if face is not None:
            system = replace(
                system, forms={**system.forms, ON_FACE: face}, equations={*system.equations, ON_FACE}
            )
        return IntegerProgram(system, uses_bounds=self.model.generators is None)

    def coordinates(self, vector: Sparse) -> Sparse:
        return {name: vector.get(name, 0) for name in self.model.variables}

    def weights(self, vector: Sparse) -> dict[str, str]:
        return vector_json({self._weights[name]: x for name, x in vector.items() if name in self._weights})

    def member(self, point: Sparse) -> dict[str, Any]:
        return {"point": encoded_point(self.coordinates(point)), "weights": self.weights(point)}

    def certificate(self, kind: str, fields: dict[str, Any], proof: dict[str, Any]) -> Certificate:
        statement = {"kind": kind, "polyhedron": encoded_polyhedron(self.model, self.name)}
        return Certificate.of(statement | {"integer": list(self.integer)} | fields, proof)


def _encoded_leaf(leaf: Leaf, numbers: dict[Lemma, str]) -> dict[str, Any]:
    # The checker evaluates at the generators, so the rows that define their weights are not cited.
    rows = {label: weight for label, weight in leaf.rows.items() if isinstance(label, str)}
    lemmas = {numbers[label]: weight for label, weight in leaf.rows.items() if isinstance(label, Lemma)}
    splits = {str(depth): weight for depth, weight in sorted(leaf.splits.items())}
    encoded = {"claim": rational_text(leaf.claim), "rows": vector_json(rows), "splits": vector_json(splits)}
    return encoded | {"lemmas": vector_json(lemmas)} if lemmas else encoded


def encoded_tree(tree: Tree) -> list[dict[str, Any]]:
    """It stands alone: the lemmas that it rests on come first, each with its own tree."""
    numbers = {lemma: str(position) for position, lemma in enumerate(lemmas_of(tree))}

    def nodes(part: Tree) -> list[dict[str, Any]]:
        return [
            _encoded_leaf(node, numbers) if isinstance(node, Leaf) else {"split": vector_json(node.form())}
            for node in part
            if not isinstance(node, Lemma)
        ]

    proved = (node for lemma in numbers for node in ({"lemma": vector_json(lemma.form)}, *nodes(lemma.tree)))
    return [*proved, *nodes(tree)]
