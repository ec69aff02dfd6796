"""Draws the digraph, and marks nodes and arcs on it."""

from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch, Rectangle

from polyverify.errors import LimitReached
from polyverify.paper.orbitopes.digraph import Arc, Digraph, Node
from polyverify.paper.orbitopes.grid import Cell
from polyverify.plots.style import GREY, INK, PALE, Picture, picture


class Network:
    """One panel. Whatever is drawn with a label goes into `legend`."""

    def __init__(
        self, axes: Axes, graph: Digraph, title: str, node_size: float, legend: dict[str, Any]
    ) -> None:
        self.axes, self.graph, self._size, self._legend = axes, graph, node_size, legend
        axes.set(xlim=(-0.6, graph.q + 0.6), ylim=(graph.p + 1.8, -1.5))
        axes.set_xticks(range(graph.q + 1))
        axes.set_yticks(range(graph.p + 1))
        axes.xaxis.tick_top()
        axes.tick_params(length=0, labelsize=8, labelcolor="#555555")
        axes.set_xlabel("column $j$", fontsize=8)
        axes.xaxis.set_label_position("top")
        axes.set_ylabel("row $i$", fontsize=8)
        axes.set_title(title, fontsize=10)
        axes.spines[:].set_visible(False)
        self.nodes(graph.cells, "white", edge=INK)
        self.nodes([(i, 0) for i in range(graph.p + 1)], PALE, edge=GREY, scale=min(1, 9 / node_size))
        for end in ("s", "t"):
            axes.text(*self.position(end), f"${end}$", ha="center", va="center", fontsize=11)

    def position(self, node: Node) -> tuple[float, float]:
        if isinstance(node, str):
            return (0, -1) if node == "s" else (self.graph.q / 2, self.graph.p + 1.5)
        return node[1], node[0]

    def nodes(
        self,
        nodes: Iterable[Node],
        colour: str,
        label: str = "",
        marker: str = "o",
        edge: str = INK,
        scale: float = 1,
    ) -> None:
        style: dict[str, Any] = {
            "marker": marker,
            "markerfacecolor": colour,
            "markeredgecolor": edge,
            "linestyle": "",
        }
        if places := list(map(self.position, nodes)):
            self.axes.plot(
                *zip(*places), markersize=self._size * scale, markeredgewidth=0.8, zorder=4, **style
            )
            if label:
                self._legend.setdefault(label, Line2D([], [], markersize=8, **style))

    def arcs(
        self,
        arcs: Iterable[Arc],
        colour: str = GREY,
        label: str = "",
        width: float = 0.7,
        dashed: bool = False,
    ) -> None:
        for arc in arcs:
            gaps = [1 + (self._size if not isinstance(end, str) and end[1] else 10) / 2 for end in arc]
            gaps[1] += 3 * (arc.head == "t")
            arrow = FancyArrowPatch(
                self.position(arc.tail),
                self.position(arc.head),
                arrowstyle="-|>",
                mutation_scale=6 + 1.5 * width,
                shrinkA=gaps[0],
                shrinkB=gaps[1],
                color=colour,
                linewidth=width,
                linestyle=(0, (2, 1.2)) if dashed else "-",
                capstyle="butt",
                zorder=2 if colour == GREY else 3,
            )
            self.axes.add_patch(arrow)
            if label:
                self._legend.setdefault(
                    label,
                    Line2D(
                        [], [], color=colour, linewidth=min(width, 2.5), linestyle="--" if dashed else "-"
                    ),
                )

    def shade(self, cells: Iterable[Cell], colour: str, label: str, outline: bool = False) -> None:
        """Cells as a filled region, or a bar as a box."""
        cells = list(cells)
        if outline:
            (i, j), style = cells[0], {"fill": False, "edgecolor": colour, "linewidth": 1.6}
            self.axes.add_patch(Rectangle((j - 0.36, i - 0.3), len(cells) - 0.28, 0.6, zorder=1, **style))  # type: ignore[arg-type]
            self._legend.setdefault(label, Patch(fill=False, edgecolor=colour, linewidth=1.6))
            return
        for i, j in cells:
            self.axes.add_patch(
                Rectangle((j - 0.5, i - 0.5), 1, 1, color=colour, linewidth=0, antialiased=False, zorder=0)
            )
        self._legend.setdefault(label, Patch(color=colour))

    def write(self, place: Node | Arc, text: str) -> None:
        """A label in a node, or on an arc."""
        box = None
        if isinstance(place, Arc):
            along = 0.38 if place.head == "t" else 0.47
            x, y = (a + along * (b - a) for a, b in zip(self.position(place.tail), self.position(place.head)))
            box = {"boxstyle": "round,pad=0.12", "facecolor": "white", "linewidth": 0}
        else:
            x, y = self.position(place)
        self.axes.text(x, y, text, ha="center", va="center", fontsize=7.5, color=INK, bbox=box, zorder=5)


class Panels:
    """A figure of several panels over one legend."""

    def __init__(
        self, graph: Digraph, titles: Sequence[str], max_p: int, spacing: float = 0.42, node_size: float = 8
    ) -> None:
        if graph.p > max_p:
            raise LimitReached(f"this figure is legible up to p = {max_p}, and p is {graph.p}")
        across = min(len(titles), 3 if len(titles) in (5, 6, 9) else 4)
        down = -(-len(titles) // across)
        width, height = max((graph.q + 1.2) * spacing + 0.7, 3.2), (graph.p + 3.3) * spacing + 0.8
        self.figure: Picture = picture(across * width + 1.2 * (across == 1), down * height + 0.75)
        self._legend: dict[str, Any] = {}
        self.panels = [
            Network(self.figure.add_subplot(down, across, k), graph, title, node_size, self._legend)
            for k, title in enumerate(titles, start=1)
        ]

    def finished(self) -> Picture:
        columns = 2 if max(map(len, self._legend)) > 30 or len(self.panels) == 1 else 4
        self.figure.legend(
            self._legend.values(),
            self._legend,
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            fontsize=9,
        )
        return self.figure
