"""The extended formulations of Section 3, as printed.

Rows are listed matrix row by matrix row, each from right to left. In that insertion order the
intermediate cones of the double description method stay small.
"""

from polyverify.paper.orbitopes.digraph import Arc, Digraph, arc_names, diagonal
from polyverify.paper.orbitopes.grid import Cell, Grid, cell_name
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.model import Model
from polyverify.polyhedra.polyhedron import Polyhedron


def entry(grid: Grid, stem: str, i: int, j: int) -> Expression:
    """x_ij, z_ij or w_ij, with the paper's conventions off the grid: w_i0 = 1, all else 0."""
    if (i, j) in grid:
        return Expression.of(cell_name(stem, (i, j)))
    return Expression.of() + int(stem == "w" and j == 0)


def x(cells: list[Cell]) -> Expression:
    return Expression.of(*(cell_name("x", cell) for cell in cells))


def y(arcs: list[Arc]) -> Expression:
    return Expression.of(*arc_names(arcs))


def _add_flow_equations(model: Model, graph: Digraph) -> None:
    for arc in graph.arcs:
        model.variable(arc.name)
    model.add(y(graph.leaving("s")) == 1, "flow_s")
    for node in graph.inner_nodes:
        model.add(y(graph.leaving(node)) == y(graph.entering(node)), "flow", node)


def flow_polytope(p: int, q: int) -> Polyhedron:
    """F: the s-t-flows of value one."""
    graph, model = Digraph(p, q), Model("F")
    _add_flow_equations(model, graph)
    for arc in graph.arcs:
        model.add(y([arc]) >= 0, "nonneg", arc.name)
    return model.polyhedron(ordered=True)


def row_sum_equations(grid: Grid) -> list[Row]:
    return [(x(grid.row(i)) == 1).named(f"row_sum_{i}") for i in range(1, grid.p + 1)]


def flow_formulation(p: int, q: int, partitioning: bool = False) -> Polyhedron:
    """P, or its face P=: a flow y, bound to x by (5) and (6)."""
    graph, model = Digraph(p, q), Model("P=" if partitioning else "P")
    bar, column, diagonal_in = graph.bar, graph.column, graph.diagonal_in
    model.variables("x", graph.cells)
    _add_flow_equations(model, graph)
    for i in range(p + 1):
        for j in range(graph.width(i), -1, -1):
            for arc in graph.entering((i, j)):
                model.add(y([arc]) >= 0, "nonneg", arc.name)
            if j:
                model.add(y([diagonal(i - 1, j - 1)]) <= x([(i, j)]), "eq5", i, j)
                model.add(x(bar(i, j)) <= y(diagonal_in(column(i, j))), "eq6", i, j)
    for arc in graph.entering("t"):
        model.add(y([arc]) >= 0, "nonneg", arc.name)
    for row in row_sum_equations(graph) if partitioning else []:
        model.add(row)
    return model.polyhedron(ordered=True)


def compact_face(grid: Grid, as_printed: bool = False) -> list[Row]:
    """The equations that cut O= out of Pcomp. The printed one, w_11 = 1, fills only row 1."""
    if as_printed:
        return [(entry(grid, "w", 1, 1) == 1).named("face")]
    return [(entry(grid, "z", i, 1) == 1).named(f"face_{i}") for i in range(1, grid.p + 1)]


def compact_formulation(p: int, q: int, partitioning: bool = False) -> Polyhedron:
    """Pcomp, the system (14)-(19), or its face z_i1 = 1. Rows carry the paper's own indices."""
    grid, model = Grid(p, q), Model("Pcomp=" if partitioning else "Pcomp")
    model.variables("z", grid.cells)
    model.variables("w", grid.cells)

    def z(i: int, j: int) -> Expression:
        return entry(grid, "z", i, j)

    def w(i: int, j: int) -> Expression:
        return entry(grid, "w", i, j)

    for i in range(1, p + 1):
        for j in range(grid.width(i), 0, -1):
            model.add(w(i, j) - w(i - 1, j) >= 0, "eq14", i - 1, j - 1)
            if j < i:
                model.add(w(i - 1, j) - w(i, j + 1) >= 0, "eq15", i - 1, j)
            model.add(w(i, j) - w(i - 1, j) - z(i, j) + z(i, j + 1) <= 0, "eq17", i, j)
            model.add(z(i, j) - w(i, j) <= 0, "eq18", i, j)
        model.add(w(i, grid.width(i)) >= 0, "eq19", i)
    model.add(w(p, 1) <= 1, "eq16")
    for row in compact_face(grid) if partitioning else []:
        model.add(row)
    return model.polyhedron(ordered=True)


def to_compact(p: int, q: int) -> AffineMap:
    """The transform (x,y) -> (z,w) of Section 3.3.

    Args:
        p: The number of rows.
        q: The number of columns, at most p.

    Returns:
        An affine map from the variables of P to those of Pcomp.

    Example:
        >>> to_compact(1, 1)
        z_1_1 = x_1_1
        w_1_1 = y_d_0_0
    """
    graph = Digraph(p, q)
    z = {cell_name("z", cell): x(graph.bar(*cell)) for cell in graph.cells}
    w = {cell_name("w", cell): y(graph.diagonal_in(graph.column(*cell))) for cell in graph.cells}
    return AffineMap(z | w)


def compact_projection(p: int, q: int) -> AffineMap:
    """The projection (z,w) -> x of Pcomp onto the orbitope.

    Args:
        p: The number of rows.
        q: The number of columns, at most p.

    Returns:
        An affine map, for `projects_onto`.

    Example:
        >>> compact_projection(2, 2)
        x_1_1 = z_1_1
        x_2_1 = z_2_1 - z_2_2
        x_2_2 = z_2_2
    """
    grid = Grid(p, q)
    images = (entry(grid, "z", i, j) - entry(grid, "z", i, j + 1) for i, j in grid.cells)
    return AffineMap(dict(zip(grid.names("x"), images)))


def from_compact(p: int, q: int) -> AffineMap:
    """The inverse transform (z,w) -> (x,y), with the arcs that Section 3.3 eliminates.

    Args:
        p: The number of rows.
        q: The number of columns, at most p.

    Returns:
        An affine map from the variables of Pcomp to those of P.

    Example:
        >>> from_compact(1, 1)({"z_1_1": 1, "w_1_1": 1})["y_d_0_0"]
        1
    """
    graph = Digraph(p, q)
    images: dict[str, object] = {
        name: Expression(form) for name, form in compact_projection(p, q).forms.items()
    }
    images["y_s"] = 1
    for i, j in graph.inner_nodes:
        below = min(i + 1, p)
        for arc in graph.leaving((i, j)):
            if arc.kind == "diagonal":
                images[arc.name] = entry(graph, "w", i + 1, j + 1) - entry(graph, "w", i, j + 1)
            else:
                images[arc.name] = entry(graph, "w", i, j) - entry(graph, "w", below, j + 1)
    return AffineMap(images)
