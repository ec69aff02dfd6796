"""The rows that make the columns of a user's matrix sorted, in three forms.

They are written straight onto the user's names, without expressions, since there may be 100,000s.
Tests compare the compact form with `formulations.py`, and the checker builds each form on its own.
"""

from collections.abc import Iterator, Sequence

from polyverify.paper.orbitopes.formulations import flow_formulation
from polyverify.paper.orbitopes.grid import Grid, cell_name
from polyverify.polyhedra.expressions import Row
from polyverify.runtime.limits import check_deadline

FORMS = ("columns", "compact", "flow")
Names = Sequence[Sequence[str]]


def grid_of(matrix: Names) -> Grid:
    """Columns past the p-th lie above the diagonal, so a wide matrix is a square one."""
    return Grid(len(matrix), min(len(matrix), len(matrix[0])))


def nonzeros(form: str, grid: Grid) -> int:
    """About how many the form has. Two of the forms have a whole bar and column in a row for each cell."""
    if form == "compact":
        return 13 * grid.cell_count
    return sum(grid.width(i) + i - 2 * j + 2 for i, j in grid.cells)


def sorting_system(form: str, matrix: Names, partitioning: bool, prefix: str) -> tuple[list[str], list[Row]]:
    """The new variables and rows. All their names start with the prefix."""
    grid = grid_of(matrix)
    variables: list[str] = []
    rows = [
        Row(dict.fromkeys(row[i:], 1), "==", 0, f"{prefix}zero_{i}")
        for i, row in enumerate(matrix, start=1)
        if row[i:]
    ]
    if form == "columns":
        rows += _column_inequalities(grid, matrix, prefix)
    elif form == "compact":
        variables = grid.names(f"{prefix}z") + grid.names(f"{prefix}w")
        rows += _compact_rows(grid, matrix, partitioning, prefix)
    else:
        flow = flow_formulation(grid.p, grid.q, partitioning)
        cells = {cell_name("x", (i, j)): matrix[i - 1][j - 1] for i, j in grid.cells}
        arcs = {name: prefix + name for name in flow.variables if name not in cells}
        variables, renamed = list(arcs.values()), cells | arcs
        for row in flow.rows:
            coefficients = {renamed[name]: value for name, value in row.coefficients.items()}
            rows.append(Row(coefficients, row.relation, row.rhs, prefix + row.name))
    return variables, rows


def _column_inequalities(grid: Grid, matrix: Names, prefix: str) -> Iterator[Row]:
    """x(bar_ij) <= x(col_{i-1,j-1}): the SCIs whose column is not shifted."""
    columns = list(zip(*matrix))
    for i, j in grid.cells:
        if j > 1:
            check_deadline()
            bar, column = matrix[i - 1][j - 1 : grid.width(i)], columns[j - 2][j - 2 : i - 1]
            yield Row(dict.fromkeys(bar, 1) | dict.fromkeys(column, -1), "<=", 0, f"{prefix}column_{i}_{j}")


def _compact_rows(grid: Grid, matrix: Names, partitioning: bool, prefix: str) -> Iterator[Row]:
    """(14)-(19), the link x_ij = z_ij - z_{i,j+1}, and the corrected face z_i1 = 1."""
    z = {cell: cell_name(f"{prefix}z", cell) for cell in grid.cells}
    w = {cell: cell_name(f"{prefix}w", cell) for cell in grid.cells}
    for i, j in grid.cells:
        check_deadline()
        rise = {w[i, j]: 1, w[i - 1, j]: -1} if j < i else {w[i, j]: 1}
        less_x = {z[i, j]: -1, z[i, j + 1]: 1} if j < grid.width(i) else {z[i, j]: -1}
        yield Row({matrix[i - 1][j - 1]: 1} | less_x, "==", 0, f"{prefix}link_{i}_{j}")
        yield Row(rise, ">=", 0, f"{prefix}eq14_{i - 1}_{j - 1}")
        if i < grid.p:
            fall = {w[i, j]: 1, w[i + 1, j + 1]: -1} if j < grid.q else {w[i, j]: 1}
            yield Row(fall, ">=", 0, f"{prefix}eq15_{i}_{j}")
        yield Row(rise | less_x, "<=", 0, f"{prefix}eq17_{i}_{j}")
        yield Row({z[i, j]: 1, w[i, j]: -1}, "<=", 0, f"{prefix}eq18_{i}_{j}")
    yield Row({w[grid.p, 1]: 1}, "<=", 1, f"{prefix}eq16")
    for i in range(1, grid.p + 1):
        yield Row({w[i, grid.width(i)]: 1}, ">=", 0, f"{prefix}eq19_{i}")
        if partitioning:
            yield Row({z[i, 1]: 1}, "==", 1, f"{prefix}face_{i}")
