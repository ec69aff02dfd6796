"""Which rows can be added to a model so that its interchangeable columns are sorted?"""

from collections.abc import Iterator
from itertools import count
from typing import Any

from polyverify.answers.orbitope import Orbitope
from polyverify.answers.verdict import row_json
from polyverify.certificates.deciding import accepted
from polyverify.certificates.document import Certificate, checker_trust
from polyverify.certificates.encoding import encoded_objective, encoded_polyhedron
from polyverify.certificates.remarks import model_notes
from polyverify.checker.polyhedra import MAX_ITEMS
from polyverify.errors import InputError, LimitReached
from polyverify.formats.marks import marked
from polyverify.formats.models import ModelLike, as_model
from polyverify.paper.breaking.named import named_matrix
from polyverify.paper.breaking.result import SortedModel, matrix_proof
from polyverify.paper.orbitopes.sorting import FORMS, grid_of, nonzeros, sorting_system
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting, time_limit
from polyverify.symmetry.columns.detection import Detection, Matrix
from polyverify.symmetry.columns.graph import ModelGraph
from polyverify.symmetry.columns.ordering import ORDERS, ordered

MAX_NONZEROS = 5_000_000
MAX_CELLS = 75_000  # so that the added rows stay within the checker's limit


def break_symmetry(
    model: ModelLike,
    *,
    matrix: Any = None,
    form: str = "auto",
    order: str = "auto",
    all_integer: bool = False,
    timeout: float | None = None,
) -> SortedModel:
    """Add rows that sort a model's interchangeable columns: its colours, bins or machines.

    The optimum stays the same, and of the solutions that differ only in the order of those columns,
    one matrix is left. The checker confirms this before the result is returned.

    Args:
        model: A model with integrality marks, and perhaps an objective.
        matrix: Default: find the matrices from the model's structure. Or name one: as rows of names or
            variables, as a pattern such as "x_{i}_{j}", or as a stem such as "x" (the last index: columns).
        form: "columns" (column inequalities), "compact" or "flow" (the paper's formulations), or "auto".
        order: Of a matrix's rows: "weight", "linked", "model" (as they are listed), or "auto".
        all_integer: Take every variable as integer, whatever the model's marks.
        timeout: Seconds after which LimitReached is raised.

    Returns:
        A result with `model`, `orbitopes`, `notes`, `certificate()`, `save(path)` and `to_json()`. It is
        false if nothing was found, and then `model` is the given one. An orbitope has `p`, `q`,
        `partitioning`, `form`, `matrix` (rows of names) and `companions` (what else moves with the columns).

    Example:
        >>> import polyverify as pv
        >>> result = pv.break_symmetry(pv.gallery.bin_packing([4, 7, 5, 6], capacity=11, bins=3))
        >>> [(o.p, o.q, o.matrix[0], o.companions) for o in result.orbitopes]
        [(4, 3, ('x_2_1', 'x_2_2', 'x_2_3'), ('used_1', 'used_2', 'used_3'))]
    """
    for what, choice, choices in (("form", form, ("auto", *FORMS)), ("order", order, ("auto", *ORDERS))):
        if not isinstance(choice, str) or choice not in choices:
            raise InputError(f"unknown {what} {choice!r}: choose from {', '.join(choices)}")
    with time_limit(timeout):
        given = as_model(marked(model, all_integer))
        if given.generators is not None:
            raise InputError(
                "symmetry is broken in a model that is given by rows, and this is a list of points"
            )
        if len(given.rows) > MAX_ITEMS:
            raise LimitReached(
                f"the model has {len(given.rows):,} rows and bounds; the limit is {MAX_ITEMS:,}"
            )
        with attempting("looking for interchangeable columns"):
            detection = Detection(_graph(given))
            notes = model_notes(given, given.name or "the model") + _search(detection, matrix)
        if order == "auto":
            order = "weight" if matrix is None else "model"
        matrices = [
            found._replace(rows=ordered(found.rows, detection.graph, detection.colour, order))
            for found in detection.matrices
        ]
        matrices = _within_limit(matrices, notes)
        with attempting("adding and checking the rows that sort the columns"):
            return _sorted_model(given, matrices, detection.graph, form, notes)


def _graph(model: Polyhedron) -> ModelGraph:
    rows = ((row.name, row.coefficients, row.relation, row.rhs) for row in model.rows)
    return ModelGraph(model.variables, rows, model.integer, model.objective.form if model.objective else {})


def _search(detection: Detection, matrix: Any) -> list[str]:
    """Runs the detection, and returns what the user should know of how it went."""
    notes = []
    if matrix is None:
        detection.find_all()
        if not any(detection.graph.integer):
            notes.append("no variable is marked as integer, and only matrices of binary variables are sorted")
    else:
        rows = named_matrix(matrix, detection)
        detection.find_in(rows)
        widths = [len(found.swaps) + 1 for found in detection.matrices]
        if widths != [len(rows[0])]:
            groups = f"only in groups of {', '.join(map(str, widths))}" if widths else "in no pair"
            notes.append(
                f"the {len(rows[0])} columns of the named matrix were found interchangeable {groups}"
            )
    if detection.gave_up:
        notes.append("the search stopped at its limit of work, so there may be more symmetry")
    return notes


def _within_limit(matrices: list[Matrix], notes: list[str]) -> list[Matrix]:
    """The first rows of a matrix are a matrix too, and they are the ones that help a solver most."""
    kept, room = [], MAX_CELLS
    for found in matrices:
        width = min(len(found.rows), len(found.swaps) + 1)
        if rows := found.rows[: room // width]:
            kept.append(found._replace(rows=rows))
        room -= len(rows) * width
    if left_out := sum(len(found.rows) for found in matrices) - sum(len(found.rows) for found in kept):
        notes.append(f"at most {MAX_CELLS:,} entries are sorted, which leaves out {left_out:,} matrix row(s)")
    return kept


def _free_prefixes(model: Polyhedron) -> Iterator[str]:
    """sym1_, sym2_, ..., but none that a name of the model starts with."""
    names = (*model.variables, *(row.name for row in model.rows))
    stems = {name.partition("_")[0].lower() for name in names}
    return (f"sym{number}_" for number in count(1) if f"sym{number}" not in stems)


def _orbitope(found: Matrix, graph: ModelGraph, form: str) -> Orbitope:
    names = graph.variables
    matrix = tuple(tuple(names[cell] for cell in row.cells) for row in found.rows)
    moved = {vertex for swap in found.swaps for vertex in swap if vertex < len(names)}
    companions = moved.difference(*(row.cells for row in found.rows))
    grid = grid_of(matrix)
    if form == "auto":  # Column inequalities did best in the study, but they grow with p²q.
        form = "columns" if nonzeros("columns", grid) <= 4 * nonzeros("compact", grid) else "compact"
    if (size := nonzeros(form, grid)) > MAX_NONZEROS:
        raise LimitReached(
            f"the {form} form has {size:,} nonzeros, over the limit of {MAX_NONZEROS:,}: use the compact form"
        )
    return Orbitope(matrix, found.partitioning, tuple(names[v] for v in sorted(companions)), form)


def _sorted_model(
    given: Polyhedron, matrices: list[Matrix], graph: ModelGraph, form: str, notes: list[str]
) -> SortedModel:
    orbitopes = [_orbitope(found, graph, form) for found in matrices]
    variables, rows, stated = list(given.variables), list(given.rows), []
    for orbitope, prefix in zip(orbitopes, _free_prefixes(given)):
        new_variables, new_rows = sorting_system(
            orbitope.form, orbitope.matrix, orbitope.partitioning, prefix
        )
        variables += new_variables
        rows += new_rows
        described = orbitope.to_json()
        stated.append(
            {key: described[key] for key in ("matrix", "partitioning", "form")} | {"prefix": prefix}
        )
    name = given.name or "the model"
    result = given.replace(variables=variables, rows=rows) if orbitopes else given
    encoded = encoded_polyhedron(given, name)
    encoded_result = encoded | {
        "name": f"{encoded['name']} with sorted columns",
        "variables": variables,
        "rows": [*encoded["rows"], *map(row_json, result.rows[len(given.rows) :])],
    }
    statement = {
        "kind": "sorted-columns",
        "polyhedron": encoded,
        "integer": list(given.integer),
        "objective": given.objective and encoded_objective(given.objective),
        "orbitopes": stated,
        "result": encoded_result,
    }
    certificate = Certificate.of(statement, {"orbitopes": [matrix_proof(found, graph) for found in matrices]})
    report = accepted(certificate, f"sorting the columns of {name} keeps an optimum")
    added = len(variables) - len(given.variables), len(rows) - len(given.rows)
    return SortedModel(result, orbitopes, *added, (checker_trust(report),), tuple(notes), certificate)
