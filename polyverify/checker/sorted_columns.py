"""Rows that sort a model's interchangeable columns keep an optimum. See docs/certificates-symmetry.md."""

import json
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from math import ceil, floor, gcd, lcm
from typing import Any

from .linear import ONE, Fact, Form
from .polyhedra import AS_DEFINED, Polyhedron
from .reading import Number, Rejected, Report, TooLarge, array, bounded, flag, quoted, record, require, step, text
from .systems import Systems, cell_count, dense_nonzeros, minus

MAX_NONZEROS = 12_000_000
MAX_STEPS = 100_000_000
Matrix = list[list[str]]


def _coprime(form: Form) -> Form:
    """The positive multiple whose entries are coprime integers."""
    scale = 1
    for denominator in {value.denominator for value in form.values()} - {1}:
        scale = bounded(Fraction(1, lcm(scale, denominator))).denominator
    integers = [int(value * scale) for value in form.values()]
    divisor = gcd(*integers)
    return form if scale == divisor == 1 else {name: value // divisor for name, value in zip(form, integers)}


class Model:
    """Bounds, from the rows with one variable; and the set of the other rows' sides, up to scale."""

    def __init__(self, polyhedron: Polyhedron, marked: set[str], cost: Form) -> None:
        self.polyhedron, self.marked, self.cost = polyhedron, marked, cost
        self.lower: Form = {}
        self.upper: Form = {}
        self.sides: set[frozenset[tuple[str, Number]]] = set()
        self.occurrences: dict[str, list[tuple[str, Form]]] = {name: [] for name in polyhedron.variables}
        self._room: dict[tuple[str, int], Number | None] = {}
        self._steps = 0
        for label, fact in polyhedron.rows.items():
            names = [name for name in fact.form if name != ONE]
            for side in fact.sides():
                if len(names) == 1:
                    self._add_bound(names[0], side)
                else:
                    entry = label, _coprime(side)
                    self.sides.add(frozenset(entry[1].items()))
                    for name in names:
                        self.occurrences[name].append(entry)

    def _add_bound(self, name: str, side: Form) -> None:
        constant, value = side.get(ONE, 0), side[name]
        bound = -constant * value if abs(value) == 1 else Fraction(-constant, value)
        if value > 0:
            bound = ceil(bound) if name in self.marked else bound
            self.lower[name] = max(bound, self.lower.get(name, bound))
        else:
            bound = floor(bound) if name in self.marked else bound
            self.upper[name] = min(bound, self.upper.get(name, bound))

    def _kind(self, name: str) -> tuple[object, ...]:
        return name in self.marked, self.cost.get(name, 0), self.lower.get(name), self.upper.get(name)

    def require_symmetry(self, swap: dict[str, str]) -> None:
        changed: dict[int, tuple[str, Form]] = {}
        for name, image in swap.items():
            if self._kind(name) != self._kind(image):
                raise Rejected(f"{quoted(name)} and {quoted(image)} differ in mark, cost or bounds")
            self._spend(len(self.occurrences[name]))
            changed |= {id(s): (label, s) for label, s in self.occurrences[name] if s[name] != s.get(image)}
        for label, side in changed.values():
            self._spend(len(side))
            if frozenset([(swap.get(name, name), value) for name, value in side.items()]) not in self.sides:
                raise Rejected(f"it maps row {quoted(label)} to no row of the model")

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise TooLarge(f"the swaps are limited to {MAX_STEPS:,} visits of a coefficient")

    def _fact(self, label: Any) -> Fact:
        require(text(label) in self.polyhedron.rows, f"there is no row {quoted(label)}")
        return self.polyhedron.rows[label]

    def require_at_most_one(self, cells: list[str], label: Any) -> None:
        """Within the bounds, a side of the row is at most `room`, and any two units use up more."""
        for cell in cells:
            if cell not in self.marked or self.lower.get(cell) != 0:
                raise Rejected(f"{quoted(cell)} is not an integer variable with the lower bound 0")
        fact = self._fact(label)
        sign = -1 if fact.equation and fact.form.get(cells[0], 0) > 0 else 1
        if (label, sign) not in self._room:
            self._room[label, sign] = self._largest({name: sign * value for name, value in fact.form.items()})
        room, values = self._room[label, sign], [sign * fact.form.get(cell, 0) for cell in cells]
        holds = room is not None and max(values) < 0 and room + 2 * max(values) < 0
        require(holds, f"row {quoted(label)} does not keep the sum of its entries at 1 or below")

    def _largest(self, side: Form) -> Number | None:
        total: Number = 0
        for name, value in side.items():
            bound = 1 if name == ONE else (self.upper if value > 0 else self.lower).get(name)
            if bound is None:
                return None
            total = bounded(total + value * bound)
        return total

    def require_at_least_one(self, cells: list[str], label: Any) -> None:
        wanted = dict.fromkeys(cells, 1) | {ONE: -1}
        holds = wanted in map(_coprime, self._fact(label).sides())
        require(holds, f"row {quoted(label)} does not say that its entries add up to 1 or more")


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
        Fact(dict.fromkeys(columns[j - 1][: i - j + 1], 1) | dict.fromkeys(grid.bar(i, j), -1))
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
    return json.dumps(value, sort_keys=True, default=repr)


def _beyond(given: Polyhedron, result: Any) -> Polyhedron:
    """The result without the model's rows, which it must start with, written alike."""
    rows, count = array(record(result, "name", "variables", "rows")[2]), len(given.rows)
    same = rows[:count] == given.data["rows"] and _json(rows[:count]) == _json(given.data["rows"])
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
        require(sorted(result.variables) == sorted(variables), "its variables are not the model's and the forms'")
        require(_tally(result.rows.values()) == _tally(added), "the added rows are not the stated forms")
    proved = [
        f"{AS_DEFINED} {result.name} is {given.name} with {len(added)} more row(s), "
        f"which sort the columns of {len(orbitopes)} matrix(es).",
        "With the stated integer variables, each solution of either has a solution of the other with the same "
        "objective value. So both have the same optimum, or neither has one.",
    ]
    return Report(proved, ["the sorting rule"])


KINDS = {"sorted-columns": check_sorted_columns}
