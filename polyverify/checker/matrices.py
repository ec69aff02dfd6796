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
SORTED, BOUND = "the description of sorted matrices", "the path bound"


def sums(values: list[Number]) -> list[Number]:
    return list(accumulate(values, lambda total, value: bounded(total + value)))


def numbers(rows: Any, lengths: list[int]) -> Grid:
    return [list(map(number, array(row, length))) for row, length in zip(array(rows, len(lengths)), lengths)]


class Matrix:
    """A statement's p×q matrix. `cell[i][j]` is its entry (i,j) for 1 <= j <= `width[i]`."""

    def __init__(self, p: Any, q: Any, partitioning: Any, entries: Any) -> None:
        self.p, self.q, self.partitioning = integer(p, 1, 10**18), integer(q, 1, 10**18), flag(partitioning)
        self.full = numbers(entries, [q] * len(array(entries, p)))
        self.width = [min(i, q) for i in range(p + 1)]
        self.cell: Grid = [[0], *([0, *row[:i]] for i, row in enumerate(self.full, start=1))]
        self.orbitope = (
            f"the {'partitioning' if partitioning else 'packing'} orbitope with p = {p} and q = {q}"
        )

    def arcs(self, value: Any) -> tuple[Number, Grid, Grid]:
        """A number for each arc: the one out of s, and the others by tail. Row p leads to t."""
        source, vertical, diagonal = record(value, "source", "vertical", "diagonal")
        return (
            number(source),
            numbers(vertical, [w + 1 for w in self.width]),
            numbers(diagonal, self.width[1:]),
        )


def check_flow(x: Matrix, source: Number, vertical: Grid, diagonal: Grid) -> Grid:
    """(x,y) is in P. Returns w, the flow on the diagonal arcs into each upper part of a column."""
    require(source == 1, "the flow out of s is not 1")
    w: Grid = [[1, 0]]
    for i, width in enumerate(x.width):
        entering = (
            [source] if i == 0 else [a + b for a, b in zip([*vertical[i - 1], 0], [0, *diagonal[i - 1]])]
        )
        onward = [*diagonal[i], 0] if i < x.p else [0] * (width + 1)
        for j in range(width + 1):
            if vertical[i][j] < 0 or onward[j] < 0 or vertical[i][j] + onward[j] != entering[j]:
                raise Rejected(f"the flow is negative or not conserved at ({i},{j})")
        if i:
            w.append([1, *(bounded(w[i - 1][j] + diagonal[i - 1][j - 1]) for j in range(1, width + 1)), 0])
            for j, bar in zip(range(width, 0, -1), sums(x.cell[i][:0:-1])):
                if diagonal[i - 1][j - 1] > x.cell[i][j] or bar > w[i][j]:
                    raise Rejected(f"inequality (5) or (6) fails at ({i},{j})")
    return w


def check_traces(x: Matrix, vertical: Grid, diagonal: Grid, w: Grid, traces: Any) -> None:
    """Each cell's path is the path of the cell before it, and one more arc."""
    weight: list[Number | None] = [
        None
    ]  # x(S) of each path that ends in the row above; None from column zero
    for i, row in enumerate(array(traces, x.p), start=1):
        above, weight = [*weight, 0], [None]
        for j, claimed in enumerate(array(row, x.width[i]), start=1):
            if diagonal[i - 1][j - 1] < x.cell[i][j]:
                arc, case, total = "diagonal", "diagonal", above[j - 1]
                require(vertical[i - 1][j - 1] == 0, f"condition (20) fails at ({i},{j})")
            else:
                arc = "vertical" if j < i else "none"
                case = "length-zero" if j == i else "vertical" if j < x.width[i] else "empty-bar"
                total = None if (before := above[j]) is None else bounded(before + x.cell[i][j])
            weight.append(total)
            expected = [arc, "column-zero" if total is None else case]
            if claimed != expected or w[i][j] != (1 if total is None else total):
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
                length, j = number(array(piece, 2)[0]), integer(piece[1], int(x.partitioning), x.width[i])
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
        x = Matrix(*record(statement, "kind", "p", "q", "partitioning", "point")[1:])
    with step("the proof"):
        flow, traces, decomposition = record(proof, "flow", "traces", "decomposition")
    with step("the flow"):
        source, vertical, diagonal = x.arcs(flow)
        w = check_flow(x, source, vertical, diagonal)
    with step("the traces"):
        check_traces(x, vertical, diagonal, w, traces)
    with step("the decomposition"):
        count = check_decomposition(x, decomposition)
    proved = [
        f"The point is in {x.orbitope}: it is a convex combination of {count} sorted 0/1 matrices.",
        "The flow y lifts it: (x,y) is in P, and each cell's traced path is that of Theorem 12.",
    ]
    return Report(proved, [SORTED])


def upper_bound(
    shape: Matrix, c: Grid, potentials: Any, costs: tuple[Number, Grid, Grid] | None = None
) -> Number:
    """Potentials that no arc can beat bound c·x + costs·y, as each vertex follows a path."""
    first = [int(shape.partitioning and i > 0) for i in range(shape.p + 1)]
    rows = numbers(potentials, [width + 1 - skipped for width, skipped in zip(shape.width, first)])
    level = [dict(enumerate(row, start=skipped)) for row, skipped in zip(rows, first)]
    source, vertical, diagonal = costs or (
        0,
        [[0] * (w + 1) for w in shape.width],
        [[0] * w for w in shape.width[1:]],
    )
    require(level[0][0] >= source, "the arc out of s beats the potentials")
    for i in range(1, shape.p + 1):
        best = [0, *accumulate(c[i][1:], max)] if shape.partitioning else list(accumulate(c[i], max))
        for j, here in level[i - 1].items():
            down = j in level[i] and here + vertical[i - 1][j] + best[j] > level[i][j]
            if down or (j < shape.width[i] and here + diagonal[i - 1][j] + c[i][j + 1] > level[i][j + 1]):
                raise Rejected(f"an arc out of ({i - 1},{j}) beats the potentials")
    return max(here + vertical[-1][j] for j, here in level[-1].items())


def check_non_member(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        x = Matrix(*record(statement, "kind", "p", "q", "partitioning", "point")[1:])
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


def check_optimum(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        fields = record(
            statement, "kind", "p", "q", "partitioning", "objective", "arc_costs", "minimize", "value"
        )
        c, sign, value = Matrix(*fields[1:5]), -1 if flag(fields[6]) else 1, number(fields[7])
        costs = None if fields[5] is None else c.arcs(fields[5])
    with step("the vertex"):
        columns, potentials = record(proof, "columns", "potentials")
        reached, gains = 0, [costs[0] if costs else 0]
        for i, j in enumerate(array(columns, c.p), start=1):
            with step(f"row {i}"):
                gains.append(c.cell[i][integer(j, int(c.partitioning), min(reached + 1, c.q))])
            gains.append((costs[2] if j > reached else costs[1])[i - 1][reached] if costs else 0)
            reached = max(reached, j)
        require(
            sums(gains)[-1] + (costs[1][-1][reached] if costs else 0) == value,
            "it does not have the stated value",
        )

    def signed(grid: Grid) -> Grid:
        return [[sign * entry for entry in row] for row in grid]

    with step("the potentials"):
        signed_costs = costs and (sign * costs[0], signed(costs[1]), signed(costs[2]))
        require(
            upper_bound(c, signed(c.cell), potentials, signed_costs) == sign * value,
            "their bound is not the value",
        )
    where = f"the flow formulation of {c.orbitope}" if costs else c.orbitope
    proved = f"The {'minimum' if sign < 0 else 'maximum'} of the objective over {where} is {fields[7]}."
    return Report([proved, "The given sorted matrix attains it."], [SORTED, BOUND])


KINDS = {"member": check_member, "non-member": check_non_member, "optimum": check_optimum}
