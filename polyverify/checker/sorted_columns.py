"""Rows that sort a model's interchangeable columns keep an optimum. See docs/symmetry-breaking.md."""

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any

from .interchange import Model
from .linear import ONE, Fact, Form
from .polyhedra import AS_DEFINED, Polyhedron
from .reading import Report, TooLarge, array, flag, record, require, step, text
from .systems import Systems, cell_count, dense_nonzeros, minus

MAX_NONZEROS = 12_000_000
_ENCODER = json.JSONEncoder(sort_keys=True, default=repr)
Matrix = list[list[str]]


def _swap(pairs: Any, matrix: Matrix, column: int, model: Model) -> dict[str, str]:
    """Exchanges the first column with another, and also the further pairs of variables."""
    further = [(text(u), text(v)) for u, v in (array(pair, 2) for pair in array(pairs))]
    exchanged = [(row[0], row[column]) for row in matrix] + further
    swap = dict(exchanged) | {v: u for u, v in exchanged}
    require(len(swap) == 2 * len(exchanged), "a variable stands in it twice")
    require(swap.keys() <= model.polyhedron.known, "it moves something that is no variable of the model")
    return swap


def _check_matrix(matrix: Matrix, partitioning: bool, proof: Any, model: Model, frozen: set[str]) -> None:
    """`frozen` holds the entries of this matrix and of those before it."""
    at_most_one, at_least_one, swaps = record(proof, "at_most_one", "at_least_one", "swaps")
    for row, label in zip(matrix, array(at_most_one, len(matrix))):
        model.require_at_most_one(row, label)
    for row, label in zip(matrix, array(at_least_one, len(matrix) if partitioning else 0)):
        model.require_at_least_one(row, label)
    for column, pairs in enumerate(array(swaps, len(matrix[0]) - 1), start=1):
        with step(f"the swap of columns 1 and {column + 1}"):
            swap = _swap(pairs, matrix, column, model)
            moved_entries = sum(name in frozen for name in swap)
            require(moved_entries == 2 * len(matrix), "it moves a further entry of this or an earlier matrix")
            model.require_symmetry(swap)


def _form_rows(form: str, grid: Systems, partitioning: bool) -> tuple[list[str], list[Fact]]:
    """The form's own variables and its rows, in the paper's names."""
    if form == "flow":
        full_rows = grid.row_sums("row_sum", equation=True) if partitioning else {}
        return grid.arcs, [*grid.flow_system.values(), *full_rows.values()]
    if form == "compact":
        at, face = grid.at, grid.face("z_i1 = 1") if partitioning else {}
        links = (Fact(minus(at("x", i, j) | at("z", i, j + 1), at("z", i, j)), True) for i, j in grid.cells)
        return grid.names("z", "w"), [*grid.compact_system.values(), *links, *face.values()]
    columns = {j: [f"x_{i}_{j}" for i in range(j, grid.p + 1)] for j in range(1, grid.q)}
    return [], [
        Fact({**dict.fromkeys(columns[j - 1][: i - j + 1], 1), **dict.fromkeys(grid.bar(i, j), -1)})
        for i, j in grid.cells
        if j > 1
    ]


def _added(form: Any, matrix: Matrix, partitioning: bool, prefix: str) -> tuple[list[str], list[Fact]]:
    """The same in the model's names, with zeros above the diagonal."""
    require(form in ("columns", "compact", "flow"), "the form must be columns, compact or flow")
    p, q = len(matrix), min(len(matrix), len(matrix[0]))
    if (13 * cell_count(p, q) if form == "compact" else dense_nonzeros(p, q)) > MAX_NONZEROS:
        raise TooLarge(f"a form is limited to {MAX_NONZEROS:,} nonzeros")
    grid = Systems(p, q)
    own, facts = _form_rows(form, grid, partitioning)
    renamed = {ONE: ONE} | {name: prefix + name for name in own}
    renamed |= {f"x_{i}_{j}": matrix[i - 1][j - 1] for i, j in grid.cells}
    rows = [Fact({renamed[name]: value for name, value in f.form.items()}, f.equation) for f in facts]
    zeros = [Fact(dict.fromkeys(row[i:], 1), True) for i, row in enumerate(matrix, start=1) if row[i:]]
    return [prefix + name for name in own], zeros + rows


def _tally(facts: Iterable[Fact]) -> dict[Any, int]:
    return dict(Counter((frozenset(fact.form.items()), fact.equation) for fact in facts))


def _json(value: Any) -> str:
    """Tells true from 1, which Python's own comparison does not."""
    return _ENCODER.encode(value)


def _beyond(given: Polyhedron, result: Any) -> Polyhedron:
    """The result without the model's rows, which it must start with, written alike."""
    rows, count = array(record(result, "name", "variables", "rows")[2]), len(given.rows)
    pairs = zip(rows, given.data["rows"])
    same = len(rows) >= count and all(own is other or _json(own) == _json(other) for own, other in pairs)
    require(same, "the result does not start with the model's rows")
    rest = Polyhedron(result | {"rows": rows[count:]})
    require(rest.rows.keys().isdisjoint(given.rows), "an added row has the name of one of the model's")
    return rest


def _matrix(value: Any, frozen: set[str]) -> Matrix:
    matrix = [[text(name) for name in array(row)] for row in array(value)]
    widths = set(map(len, matrix))
    require(len(widths) == 1 and min(widths) > 1, "it needs rows of one length, and two columns")
    entries = {name for row in matrix for name in row}
    require(len(entries - frozen) == len(matrix) * min(widths), "a variable is an entry twice")
    frozen |= entries
    return matrix


def _cost(objective: Any, polyhedron: Polyhedron) -> Form:
    if objective is None:
        return {}
    form, maximize = record(objective, "form", "maximize")
    flag(maximize)
    return polyhedron.form(form)


def check_sorted_columns(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        fields = record(statement, "kind", "polyhedron", "integer", "objective", "orbitopes", "result")
        given, orbitopes = Polyhedron(fields[1]), array(fields[4])
        require(given.by_rows, "a model is given by rows")
        result = _beyond(given, fields[5])
        model = Model(given, given.marked(fields[2]), _cost(fields[3], given))
    with step("the proof"):
        proofs = array(record(proof, "orbitopes")[0], len(orbitopes))
    variables, added, frozen = list(given.variables), list[Fact](), set[str]()
    for position, (orbitope, evidence) in enumerate(zip(orbitopes, proofs), start=1):
        with step(f"matrix {position}"):
            names, partitioning, form, prefix = record(orbitope, "matrix", "partitioning", "form", "prefix")
            matrix = _matrix(names, frozen)
            _check_matrix(matrix, flag(partitioning), evidence, model, frozen)
            new_variables, new_rows = _added(form, matrix, partitioning, text(prefix))
            variables += new_variables
            added += new_rows
            require(len(added) <= len(result.rows), "the result lacks rows of its form")
    with step("the result"):  # Its variables are distinct, so the new ones are new indeed.
        require(
            sorted(result.variables) == sorted(variables), "its variables are not the model's and the forms'"
        )
        require(_tally(result.rows.values()) == _tally(added), "the added rows are not the stated forms")
    proved = [
        f"{AS_DEFINED} {result.name} is {given.name} with {len(added)} more row(s), "
        f"which sort the columns of {len(orbitopes)} {'matrix' if len(orbitopes) == 1 else 'matrices'}.",
        "With the stated integer variables, each solution of either has a solution of the other with the "
        "same objective value. So both have the same optimum, or neither has one.",
    ]
    return Report(proved, ["the sorting rule"])


KINDS = {"sorted-columns": check_sorted_columns}
