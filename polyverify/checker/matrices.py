"""Statements about one point or one objective. Lists are indexed as in the paper, from row 0."""

import re
from itertools import accumulate
from typing import Any

from .reading import (
    Number,
    Rejected,
    Report,
    array,
    bounded,
    flag,
    integer,
    number,
    record,
    require,
    step,
    table,
)

Grid = list[list[Number]]
ArcValues = tuple[Number, Grid, Grid]  # the arc out of s, the vertical arcs and the diagonal arcs
SORTED, BOUND = "the description of sorted matrices", "the path bound"


def numbers(rows: Any, lengths: list[int]) -> Grid:
    grid = []
    for row, length in zip(array(rows, len(lengths)), lengths):
        grid.append([number(entry) for entry in array(row, length)])
    return grid


class Matrix:
    """A statement's p×q matrix. `cell[i][j]` is its entry (i,j) for 1 <= j <= `width[i]`."""

    def __init__(self, p: Any, q: Any, partitioning: Any, entries: Any) -> None:
        self.p = integer(p, 1, 10**18)
        self.q = integer(q, 1, 10**18)
        self.partitioning = flag(partitioning)
        self.first_column = 1 if partitioning else 0  # A row's 1 is in column 0 if it has none.
        self.full = numbers(entries, [q] * len(array(entries, p)))
        self.width = [min(i, q) for i in range(p + 1)]
        self.cell: Grid = [[0], *([0, *row[:i]] for i, row in enumerate(self.full, start=1))]
        self.orbitope = (
            f"the {'partitioning' if partitioning else 'packing'} orbitope with p = {p} and q = {q}"
        )

    def free_arcs(self) -> ArcValues:
        return 0, [[0] * (width + 1) for width in self.width], [[0] * width for width in self.width[1:]]

    def arcs(self, value: Any) -> ArcValues:
        """A number for each arc: the one out of s, and the others by tail. Row p leads to t."""
        source, vertical, diagonal = record(value, "source", "vertical", "diagonal")
        return (
            number(source),
            numbers(vertical, [w + 1 for w in self.width]),
            numbers(diagonal, self.width[1:]),
        )


def check_conservation(x: Matrix, source: Number, vertical: Grid, diagonal: Grid) -> None:
    """y is a flow of value 1."""
    require(source == 1, "the flow out of s is not 1")
    for i, width in enumerate(x.width):
        for j in range(width + 1):
            entering = source if i == 0 else 0
            if j < i:
                entering += vertical[i - 1][j]
            if j > 0:
                entering += diagonal[i - 1][j - 1]
            down = vertical[i][j]
            aside = diagonal[i][j] if i < x.p and j < x.q else 0
            if down < 0 or aside < 0 or down + aside != entering:
                raise Rejected(f"the flow is negative or not conserved at ({i},{j})")


def check_binding(x: Matrix, diagonal: Grid) -> Grid:
    """(5) and (6) hold. Returns w, the flow on the diagonal arcs into each upper part of a column."""
    w: Grid = [[1, 0]]
    for i in range(1, x.p + 1):
        columns = range(1, x.width[i] + 1)
        w.append([1, *(bounded(w[i - 1][j] + diagonal[i - 1][j - 1]) for j in columns), 0])
        bar: Number = 0
        for j in reversed(columns):
            bar = bounded(bar + x.cell[i][j])
            if diagonal[i - 1][j - 1] > x.cell[i][j] or bar > w[i][j]:
                raise Rejected(f"inequality (5) or (6) fails at ({i},{j})")
    return w


def check_traces(x: Matrix, vertical: Grid, diagonal: Grid, w: Grid, traces: Any) -> None:
    """Each cell's path is the path of the node before it, and one more arc."""
    # By column, x(S) of the path that ends in the current row; None if it starts in column zero.
    weight: list[Number | None] = [None]
    for i, row in enumerate(array(traces, x.p), start=1):
        above = [*weight, 0]
        weight = [None]
        for j, claimed in enumerate(array(row, x.width[i]), start=1):
            if diagonal[i - 1][j - 1] < x.cell[i][j]:
                require(vertical[i - 1][j - 1] == 0, f"condition (20) fails at ({i},{j})")
                arc, case = "diagonal", "diagonal"
                total = above[j - 1]
            else:
                if j == i:
                    arc, case = "none", "length-zero"
                elif j == x.width[i]:
                    arc, case = "vertical", "empty-bar"
                else:
                    arc, case = "vertical", "vertical"
                before = above[j]
                total = None if before is None else bounded(before + x.cell[i][j])
            weight.append(total)
            if total is None:
                case, total = "column-zero", 1
            if claimed != [arc, case] or w[i][j] != total:
                raise Rejected(f"the path into ({i},{j}) is not the traced one, or has the wrong case")


def check_decomposition(x: Matrix, rows: Any) -> int:
    """Each number in [0,1) picks a sorted matrix, and x is their average. Returns their number."""
    opened: list[Number] = [1, *[0] * x.width[-1]]  # column j has a 1 so far on all of [0, opened[j])
    starts = set()
    for i, pieces in enumerate(array(rows, x.p), start=1):
        with step(f"row {i}"):
            start: Number = 0
            totals: list[Number] = [0] * (x.q + 1)
            before = list(opened)
            for piece in array(pieces):
                raw_length, column = array(piece, 2)
                length = number(raw_length)
                j = integer(column, x.first_column, x.width[i])
                end = bounded(start + length)
                require(length > 0, "a weight is not positive")
                require(j == 0 or end <= before[j - 1], "a 1 comes before any 1 in the previous column")
                if j and start <= opened[j] < end:
                    opened[j] = end
                totals[j] = bounded(totals[j] + length)
                starts.add(start)
                start = end
            require(start == 1, "the weights do not add up to 1")
            require(totals[1:] == x.full[i - 1], "the matrices do not average to the point")
    return len(starts)


def check_member(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        _, p, q, partitioning, point = record(statement, "kind", "p", "q", "partitioning", "point")
        x = Matrix(p, q, partitioning, point)
    with step("the proof"):
        flow, traces, decomposition = record(proof, "flow", "traces", "decomposition")
    with step("the flow"):
        source, vertical, diagonal = x.arcs(flow)
        check_conservation(x, source, vertical, diagonal)
        w = check_binding(x, diagonal)
    with step("the traces"):
        check_traces(x, vertical, diagonal, w, traces)
    with step("the decomposition"):
        count = check_decomposition(x, decomposition)
    proved = [
        f"The point is in {x.orbitope}: it is a convex combination of {count} sorted 0/1 matrices.",
        "The flow y lifts it: (x,y) is in P, and each cell's traced path is that of Theorem 12.",
    ]
    return Report(proved, [SORTED])


def upper_bound(shape: Matrix, c: Grid, potentials: Any, costs: ArcValues | None = None) -> Number:
    """Potentials that no arc can beat bound c·x + costs·y, as each vertex follows a path."""
    source, vertical, diagonal = costs or shape.free_arcs()
    starts = [0] + [shape.first_column] * shape.p
    rows = numbers(potentials, [width + 1 - start for width, start in zip(shape.width, starts)])
    level = [dict(enumerate(row, start=start)) for row, start in zip(rows, starts)]
    require(level[0][0] >= source, "the arc out of s beats the potentials")
    for i in range(1, shape.p + 1):
        # The most that row i gains while the columns up to j are open. c[i][0] is 0, for no 1 at all.
        best = dict(enumerate(accumulate(c[i][shape.first_column :], max), start=shape.first_column))
        for j, here in level[i - 1].items():
            if j in level[i] and here + vertical[i - 1][j] + best[j] > level[i][j]:
                raise Rejected(f"an arc out of ({i - 1},{j}) beats the potentials")
            if j < shape.width[i] and here + diagonal[i - 1][j] + c[i][j + 1] > level[i][j + 1]:
                raise Rejected(f"an arc out of ({i - 1},{j}) beats the potentials")
    return max(here + vertical[-1][j] for j, here in level[-1].items())


def check_non_member(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        _, p, q, partitioning, point = record(statement, "kind", "p", "q", "partitioning", "point")
        x = Matrix(p, q, partitioning, point)
    with step("the inequality"):
        coefficients, rhs, potentials = record(proof, "coefficients", "rhs", "potentials")
        c: Grid = [[0] * (width + 1) for width in x.width]
        left: Number = 0
        for name, raw in table(coefficients).items():
            match = re.fullmatch(r"x_([1-9][0-9]{0,17})_([1-9][0-9]{0,17})", name)
            if not match:
                raise Rejected(f"{name!r:.40} is not a variable")
            i, j = integer(int(match[1]), 1, x.p), integer(int(match[2]), 1, x.q)
            left = bounded(left + number(raw) * x.full[i - 1][j - 1])
            if j <= i:  # Above the diagonal, every sorted matrix is 0.
                c[i][j] = number(raw)
        require(left > number(rhs), "the point satisfies it")
    with step("the potentials"):
        require(upper_bound(x, c, potentials) <= number(rhs), "their bound is above the right-hand side")
    return Report(
        [f"The point is not in {x.orbitope}: it violates an inequality that is valid there."], [SORTED, BOUND]
    )


def vertex_value(c: Matrix, costs: ArcValues, columns: Any) -> Number:
    """Of the sorted matrix with its ones in these columns, together with its path."""
    value, vertical, diagonal = costs
    opened = 0
    for i, column in enumerate(array(columns, c.p), start=1):
        with step(f"row {i}"):
            j = integer(column, c.first_column, min(opened + 1, c.q))
        arcs = diagonal if j > opened else vertical
        value = bounded(value + c.cell[i][j] + arcs[i - 1][opened])
        opened = max(opened, j)
    return value + vertical[-1][opened]


def scaled(sign: int, grid: Grid) -> Grid:
    return [[sign * entry for entry in row] for row in grid]


def check_optimum(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        _, p, q, partitioning, objective, arc_costs, minimize, stated = record(
            statement, "kind", "p", "q", "partitioning", "objective", "arc_costs", "minimize", "value"
        )
        c = Matrix(p, q, partitioning, objective)
        sign = -1 if flag(minimize) else 1
        value = number(stated)
        costs = c.free_arcs() if arc_costs is None else c.arcs(arc_costs)
    with step("the vertex"):
        columns, potentials = record(proof, "columns", "potentials")
        require(vertex_value(c, costs, columns) == value, "it does not have the stated value")
    with step("the potentials"):
        source, vertical, diagonal = costs
        signed_costs = sign * source, scaled(sign, vertical), scaled(sign, diagonal)
        bound = upper_bound(c, scaled(sign, c.cell), potentials, signed_costs)
        require(bound == sign * value, "their bound is not the value")
    where = c.orbitope if arc_costs is None else f"the flow formulation of {c.orbitope}"
    proved = f"The {'minimum' if minimize else 'maximum'} of the objective over {where} is {stated}."
    return Report([proved, "The given sorted matrix attains it."], [SORTED, BOUND])


KINDS = {"member": check_member, "non-member": check_non_member, "optimum": check_optimum}
