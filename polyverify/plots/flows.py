"""A point's rerouted flow, the steps that lead to it, and a traced path."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.errors import InputError, LimitReached
from polyverify.paper.orbitopes.digraph import diagonal, node_text
from polyverify.paper.orbitopes.grid import Cell
from polyverify.paper.orbitopes.inequalities import SCI
from polyverify.paper.orbitopes.matrix import ExactMatrix
from polyverify.paper.orbitopes.membership import Membership
from polyverify.paper.orbitopes.rerouting import initial_flow
from polyverify.plots.network import Network, Panels
from polyverify.plots.style import BLUE, INK, ORANGE, SKY, VERMILION, Picture

MAX_P, MAX_STEPWISE_P = 12, 6
_SPACING, _NODE_SIZE = 0.92, 27


def short(value: Rational) -> str:
    """Exact where that fits in a node."""
    if len(text := rational_text(value)) <= 5:
        return text
    rounded = Decimal(value.numerator) / Decimal(value.denominator)
    return "≈" + (f"{rounded:.2f}" if 0.01 <= rounded < 10 else f"{rounded:.0e}")


def _drawable(point: Any) -> Membership:
    answer = Membership(point)
    if answer.inequality and answer.inequality.name.startswith("zero"):
        raise InputError(
            f"the digraph has no cell above the diagonal, and the point violates {answer.inequality}"
        )
    return answer


def _entries(panel: Network, point: ExactMatrix) -> dict[Cell, Rational]:
    rows = point.rows()
    x = {(i, j): rows[i - 1][j - 1] for i, j in panel.graph.cells}
    panel.nodes(x, "white", "a cell, with its $x_{ij}$")
    for cell, value in x.items():
        panel.write(cell, short(value))
    return x


def _values(panel: Network, point: ExactMatrix, y: Mapping[str, Rational]) -> None:
    x = _entries(panel, point)
    panel.arcs((arc for arc in panel.graph.arcs if not y[arc.name]), label="no flow")
    for arc in (arc for arc in panel.graph.arcs if y[arc.name]):
        value = y[arc.name]
        saturated = arc.kind == "diagonal" and not isinstance(arc.head, str) and value == x[arc.head]
        label = "saturated: $y = x_{ij}$" if saturated else "flow, with its value"
        panel.arcs([arc], VERMILION if saturated else BLUE, label, 1.2 + 2 * float(value), dashed=saturated)
        panel.write(arc, short(value))


def flow(point: Any) -> Picture:
    """The rerouted flow of a point x >= 0, with its values.

    Args:
        point: A matrix of up to 12 rows, as for `lift`.

    Returns:
        A matplotlib figure.

    Example:
        >>> len(flow([["1/2"], [0, "1/2"]]).axes)
        1
    """
    answer = _drawable(point)
    y = answer.rerouted_flow
    title = "The rerouted flow" + ", which lifts $x$ into $P$" * answer.member
    panels = Panels(answer.point.graph, [title], MAX_P, _SPACING, _NODE_SIZE)
    _values(panels.panels[0], answer.point, y)
    return panels.finished()


def rerouting(point: Any) -> Picture:
    """A panel for each step of the paper's rerouting.

    Args:
        point: A matrix of up to 6 rows, as for `lift`.

    Returns:
        A matplotlib figure.

    Example:
        >>> len(rerouting([["1/2"], [0, "1/2"]]).axes)
        3
    """
    answer = _drawable(point)
    if answer.p > MAX_STEPWISE_P:
        raise LimitReached(f"this figure is legible up to p = {MAX_STEPWISE_P}, and p is {answer.p}")
    steps = list(answer.steps())
    titles = (
        rf"Step {k}: $(i,j)$ = {node_text(s.cell)}, $\vartheta$ = {short(s.theta)}"
        for k, s in enumerate(steps, 1)
    )
    panels = Panels(answer.point.graph, ["Start: down column zero", *titles], MAX_P, 0.85, _NODE_SIZE)
    _values(panels.panels[0], answer.point, initial_flow(answer.point))
    for panel, step in zip(panels.panels[1:], steps):
        _values(panel, answer.point, step.flow)
        panel.nodes([step.cell], ORANGE, "the step's cell", "s")
    return panels.finished()


def trace(point: Any, cell: Cell | None = None) -> Picture:
    """The backward path from a cell, by default one that shows a violated inequality, or the last.

    Args:
        point: A matrix of up to 12 rows, as for `lift`.
        cell: Where the path ends.

    Returns:
        A matplotlib figure.

    Example:
        >>> len(trace([["1/2"], [0, "1/2"]], (2, 1)).axes)
        1
    """
    answer = _drawable(point)
    graph = answer.point.graph
    found = answer.trace(*cell) if cell else answer.violating_trace or answer.trace(graph.p, graph.q)
    panels = Panels(graph, [""], MAX_P, _SPACING, _NODE_SIZE)
    panel = panels.panels[0]
    x = _entries(panel, answer.point)
    saturated = [diagonal(i - 1, j - 1) for i, j in graph.cells if not answer.unsaturated[i - 1, j - 1]]
    panel.arcs([arc for arc in graph.arcs if arc not in saturated], label="a residual arc")
    panel.arcs(saturated, INK, "a saturated arc", 0.9, dashed=True)
    panel.arcs(found.path.arcs, BLUE, r"the traced path $\Gamma$", 3)
    title = f"Traced from {node_text(found.cell)}"
    if closing := found.inequality:
        bar = graph.bar(*closing.cell)
        panel.nodes(bar, ORANGE, "the bar", "s")
        panel.nodes(closing.shifted_column, SKY, "the shifted column $S$", "h", scale=1.2)
        left = sum(x[node] for node in bar)
        right = sum(x[node] for node in closing.shifted_column) if closing.family == SCI else 1
        bound = f"{short(right)} = $x(S)$" if closing.family == SCI else "1"
        outcome, sign = ("is violated", ">") if left > right else ("holds", "≤")
        title += f": the {closing.family} {outcome}\n$x(\\mathrm{{bar}})$ = {short(left)} {sign} {bound}"
    panel.axes.set_title(title, fontsize=10)
    return panels.finished()
