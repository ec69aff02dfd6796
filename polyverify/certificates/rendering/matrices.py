"""The proofs about one point or one objective, in words."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import dot
from polyverify.certificates.encoding import decoded_vector
from polyverify.certificates.rendering.parts import (
    Renderer,
    some,
)
from polyverify.checker.reading import number
from polyverify.display.documents import Block, Heading, Line, Matrix
from polyverify.paper.orbitopes.decomposition import Decomposition, zero_one_matrix
from polyverify.paper.orbitopes.digraph import node_text
from polyverify.paper.orbitopes.grid import Grid
from polyverify.paper.orbitopes.tracing import CASES, trace
from polyverify.polyhedra.expressions import Row


def _matrix(rows: list[list[Any]]) -> Matrix:
    return Matrix([list(map(number, row)) for row in rows])


def _member(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    grid = Grid(statement["p"], min(statement["p"], statement["q"]))
    yield from (Heading("The point x"), _matrix(statement["point"]), Heading("The flow y"))
    yield from (Line("On the diagonal arc into each cell:"), _matrix(proof["flow"]["diagonal"]))
    yield Line("On the vertical arc out of each node, from row 0 and column 0; the last row leads to t:")
    yield _matrix(proof["flow"]["vertical"])
    yield Line("It is conserved at each node, and each diagonal arc carries at most its x_ij, which is (5).")
    yield Heading("Why (6) holds at each cell")
    unsaturated = np.zeros((grid.p, grid.q), bool)
    for i, row in enumerate(proof["traces"]):
        unsaturated[i, : len(row)] = [arc == "diagonal" for arc, _ in row]
    yield from some(Line(*_trace_parts(grid, unsaturated, cell)) for cell in grid.cells)
    yield Heading("x as a convex combination of sorted matrices")
    yield Line("Each matrix is given by the column of the 1 in each row, with 0 for none.")
    pieces = [[(number(length), column) for length, column in row] for row in proof["decomposition"]]
    terms = Decomposition(pieces, statement["q"]).terms()
    yield from some(
        Line(f"weight {rational_text(weight)}: {' '.join(map(str, columns))}") for weight, columns in terms
    )


def _trace_parts(grid: Grid, unsaturated: Any, cell: tuple[int, int]) -> list[str | Row]:
    found = trace(grid, unsaturated, cell)
    path, s, t = (
        " ".join(map(node_text, nodes)) or "empty"
        for nodes in (found.path.nodes, found.s_nodes, found.t_nodes)
    )
    words = f"Cell {node_text(cell)}: Γ is {path}; S(Γ) is {s}; T(Γ) is {t}. Here {CASES[found.case]}"
    return [words + ":", found.inequality.row(grid)] if found.inequality else [words + "."]


def _potentials(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    start = "column 1, below the first entry" if statement["partitioning"] else "column 0"
    yield Heading("The bound")
    yield Line(
        "Each sorted matrix follows a path through the digraph. A row gains c_ij on the diagonal arc",
        "into (i,j), and on a vertical arc at most the best coefficient of the columns already open.",
        "No arc gains more than these potentials rise along it, so the largest in the last row bounds",
        f"every path. Rows start at {start}.",
    )
    yield _matrix(proof["potentials"])


def _non_member(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    row = Row(decoded_vector(proof["coefficients"]), "<=", number(proof["rhs"]))
    places = {name: [int(part) - 1 for part in name.split("_")[1:]] for name in row.coefficients}
    point = {name: number(statement["point"][i][j]) for name, (i, j) in places.items()}
    yield from (Heading("The point x"), _matrix(statement["point"]), Heading("The inequality"), Line(row))
    yield Line(f"The point violates it by {rational_text(dot(row.coefficients, point) - row.rhs)}.")
    yield Line(f"Written as c x <= {proof['rhs']}, it holds on the orbitope by the bound below.")
    yield from _potentials(statement, proof)


def _optimum(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from (Heading("The objective c"), _matrix(statement["objective"]))
    if costs := statement["arc_costs"]:
        yield Line(
            f"The arc out of s costs {costs['source']}. The diagonal and the vertical arcs cost, by tail:"
        )
        yield from (_matrix(costs["diagonal"]), _matrix(costs["vertical"]))
        yield Line("Below, each arc also gains its cost, and the last row is taken with the arcs into t.")
    yield Heading(f"A vertex of value {statement['value']}")
    yield _matrix(zero_one_matrix(tuple(proof["columns"]), statement["q"]))
    if statement["minimize"]:
        yield Line("The minimum is bounded by bounding the maximum of the negated objective.")
    yield from _potentials(statement, proof)


RENDERERS: dict[str, Renderer] = {"member": _member, "non-member": _non_member, "optimum": _optimum}
