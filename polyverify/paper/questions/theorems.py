"""Writes the proof of the paper's theorems for one p and q. docs/certificates.md tells the argument.

Labels are those of the checker's systems. Every step is local to a cell, so the proof has O(pq)
steps of bounded size; the long rows of (6) are only ever cited.
"""

from typing import Any

from polyverify.arithmetic.sparse import ONE
from polyverify.certificates.document import Certificate, our_errors
from polyverify.checker.theorems import require_size
from polyverify.paper.orbitopes.digraph import Digraph, arc_names, diagonal

Terms = dict[str, int]


class _Steps:
    """The steps of one part, for a digraph. Terms that fall off the grid are left out."""

    def __init__(self, graph: Digraph) -> None:
        self.graph, self.p, self.q = graph, graph.p, graph.q
        self.steps: list[list[Any]] = []
        self.leftward = [cell for i in range(1, graph.p + 1) for cell in reversed(graph.row(i))]

    def at(self, stem: str, i: int, j: int, weight: int = 1, suffix: str = "") -> Terms:
        """The label or variable of a cell."""
        return {f"{stem}_{i}_{j}{suffix}": weight} if 1 <= j <= self.graph.width(i) else {}

    def entry(self, stem: str, i: int, j: int) -> Terms:
        return self.at(stem, i, j) if j else {ONE: 1}

    def rise(self, i: int, j: int) -> Terms:
        """The row (14) that says w_ij >= w_{i-1,j}."""
        return {f"eq14_{i - 1}_{j - 1}": 1} if (i, j) in self.graph else {}

    def add(self, rule: str, label: str, *arguments: Any) -> None:
        self.steps.append([rule, label, *arguments])

    def goal(self, label: str, *proofs: Any) -> None:
        self.add("goal", label, *proofs)

    def bars_as_z(self) -> None:
        """Define z by its short recurrence, and derive `bar`: z_ij = x(bar_ij)."""
        at = self.at
        for i, j in self.leftward:
            self.add("sum", f"z_{i}_{j}", at("x", i, j) | at("z", i, j + 1))
            self.add("combine", f"bar_{i}_{j}", at("z", i, j, 1, ":1") | at("bar", i, j + 1))

    def z_at_most_one(self, row_sum: str) -> None:
        """`z_cap`: z_ij <= 1, from the row sum and x >= 0."""
        at = self.at
        for i, j in self.graph.cells:
            onward = at("z_cap", i, j - 1) | at("z", i, j - 1, 1, ":1") | at("nonneg_x", i, j - 1)
            self.add("combine", f"z_cap_{i}_{j}", onward or {f"{row_sum}_{i}": 1} | at("bar", i, 1, -1))


def _maps(names: list[str], weight: int) -> Terms:
    return {f"map_{name}": weight for name in names}


def _integral(graph: Digraph) -> dict[str, Any]:
    """The slacks of y >= 0, (5) and (6) are a hyperflow: x'_ij + s_ij = y(down from (i-1,j)) + s_{i,j+1}."""
    at = _Steps(graph).at
    sums = [[f"cut_{i}_{j}", at("flow", i, j) | at("cut", i - 1, j)] for i, j in graph.cells if i < graph.p]
    nodes: list[Terms] = [{"nonneg_y_s": 1, "flow_s": -1}]
    for i, j in graph.inner_nodes:
        node = {f"nonneg_{name}": 1 for name in arc_names(graph.leaving((i, j)))}
        node |= {f"nonneg_{name}": -1 for name in arc_names(graph.entering((i, j)))}
        nodes.append(node | {f"flow_{i}_{j}": -1})
    for i, j in reversed(graph.cells):
        heads = at("nonneg_y_v", i - 1, j, -1) | at("eq6", i, j + 1, -1)
        nodes.append(at("eq5", i, j) | at("eq6", i, j) | heads | at("cut", i - 1, j))
    variables = {f"x_{i}_{j}": at("eq5", i, j) | {f"nonneg_y_d_{i - 1}_{j - 1}": 1} for i, j in graph.cells}
    variables |= {name: {f"nonneg_{name}": 1} for name in arc_names(graph.arcs)}
    return {"sums": sums, "nodes": nodes, "variables": variables}


def _forward(s: _Steps) -> None:
    """From P and the transform: the inverse undoes it, and the image satisfies (14)-(19)."""
    at, graph = s.at, s.graph
    s.goal("map_y_s", {"flow_s": 1})
    for i, j in graph.cells:
        s.goal(f"map_x_{i}_{j}", at("map_z", i, j, -1) | at("map_z", i, j + 1))
        s.goal(f"map_y_d_{i - 1}_{j - 1}", at("map_w", i, j, -1) | at("map_w", i - 1, j))
    for i, j in graph.inner_nodes:
        down, *aside = arc_names(graph.leaving((i, j)))
        s.goal(
            f"map_{down}",
            {f"flow_{i}_{j}": 1} | _maps(arc_names(graph.entering((i, j))), 1) | _maps(aside, -1),
        )
    s.goal("eq16", {"nonneg_y_t_0": 1, "map_y_t_0": -1})
    for i, j in s.leftward:
        arc = diagonal(i - 1, j - 1).name
        s.goal(f"eq14_{i - 1}_{j - 1}", {f"nonneg_{arc}": 1, f"map_{arc}": -1})
        if i < s.p:
            s.goal(f"eq15_{i}_{j}", at("nonneg_y_v", i, j) | at("map_y_v", i, j, -1))
        s.goal(f"eq17_{i}_{j}", at("eq5", i, j) | at("map_x", i, j, -1) | {f"map_{arc}": 1})
        s.goal(f"eq18_{i}_{j}", at("eq6", i, j) | at("map_w", i, j) | at("map_z", i, j, -1))
        s.goal(
            f"column_flow_{i}_{j}", at("column_flow", i, j + 1) | _maps(arc_names(graph.entering((i, j))), -1)
        )
    for i in range(1, s.p + 1):
        s.goal(f"eq19_{i}", s.rise(i, graph.width(i)) | ({f"eq19_{i - 1}": 1} if i > s.q else {}))


def _backward(s: _Steps) -> None:
    """From Pcomp and the inverse: the transform undoes it, the image is in P, and w <= m puts x in Q."""
    at, graph = s.at, s.graph
    s.goal("flow_s", {"map_y_s": 1})
    s.goal("nonneg_y_s", {"map_y_s": 1})
    for i in range(s.p, 0, -1):
        s.add("combine", f"w_cap_{i}", {f"w_cap_{i + 1}": 1} | s.rise(i + 1, 1) if i < s.p else {"eq16": 1})

    def drop(i: int, j: int) -> Terms:
        """w_ij >= w_{i+1,j+1}."""
        return at("eq15", i, j) if j else {f"w_cap_{i + 1}": 1}

    for i, j in graph.inner_nodes:
        leaving = arc_names(graph.leaving((i, j)))
        s.goal(f"flow_{i}_{j}", _maps(leaving, 1) | _maps(arc_names(graph.entering((i, j))), -1))
        down = drop(i, j) if i < s.p else s.rise(i, j) | drop(i - 1, j)
        s.goal(f"nonneg_{leaving[0]}", down | _maps(leaving[:1], 1))
    for i, j in s.leftward:
        arc = diagonal(i - 1, j - 1).name
        s.goal(f"map_z_{i}_{j}", at("map_z", i, j + 1) | at("map_x", i, j, -1))
        s.goal(f"map_w_{i}_{j}", at("map_w", i - 1, j) | {f"map_{arc}": -1})
        s.goal(f"nonneg_{arc}", s.rise(i, j) | {f"map_{arc}": 1})
        s.goal(f"eq5_{i}_{j}", at("eq17", i, j) | at("map_x", i, j) | {f"map_{arc}": -1})
        s.goal(f"eq6_{i}_{j}", at("eq18", i, j) | at("map_w", i, j, -1) | at("map_z", i, j))
        s.goal(f"nonneg_x_{i}_{j}", at("eq5", i, j) | {f"nonneg_{arc}": 1})
        from_diagonal = at("w_below_m", i - 1, j - 1) | drop(i - 1, j - 1)
        from_above = at("w_below_m", i - 1, j) | at("eq17", i, j) | at("map_x", i, j)
        cases = from_diagonal | at("m", i, j, -1, ":1"), from_above | at("m", i, j, -1, ":2")
        s.add(
            "lemma", f"w_below_m_{i}_{j}", at("m", i, j) | at("w", i, j, -1), ["split", f"m_{i}_{j}", *cases]
        )
        s.goal(
            f"sci_{i}_{j}" if j > 1 else f"row_sum_{i}", from_diagonal | at("eq18", i, j) | at("map_z", i, j)
        )


def _lift(s: _Steps) -> None:
    """From Q: with z the bars and w = m, the rows (14)-(19) hold."""
    at, graph = s.at, s.graph
    s.bars_as_z()
    s.z_at_most_one("row_sum")

    def w_is_m(i: int, j: int, weight: int = 1) -> Terms:
        return at("w", i, j, weight, ":1")

    def split(i: int, j: int, diagonally: Terms, vertically: Terms) -> list[Any]:
        """Cases for a claim in which m_ij has the coefficient +1."""
        return [
            "split",
            f"m_{i}_{j}",
            diagonally | at("m", i, j, -1, ":1"),
            vertically | at("m", i, j, -1, ":2"),
        ]

    for i, j in s.leftward:
        x_nonneg, m = at("nonneg_x", i, j), at("m", i, j)
        s.add("sum", f"w_{i}_{j}", m)
        s.goal(f"rerouted_{i}_{j}", w_is_m(i, j))
        s.goal(f"map_x_{i}_{j}", at("z", i, j, -1, ":1"))
        s.add("combine", f"z_nonneg_{i}_{j}", at("z", i, j, 1, ":1") | x_nonneg | at("z_nonneg", i, j + 1))
        s.goal(f"upper_x_{i}_{j}", at("z_cap", i, j) | at("z", i, j, 1, ":1") | at("z_nonneg", i, j + 1))
        s.add(
            "lemma",
            f"m_nonneg_{i}_{j}",
            m,
            split(i, j, at("m_nonneg", i - 1, j - 1), at("m_nonneg", i - 1, j) | x_nonneg),
        )
        # m_{i-1,j} <= m_{i-2,j-1} <= m_{i-1,j-1}
        chain = (
            at("m", i - 1, j, 1, ":1") | at("m_grows", i - 1, j - 1)
            if j < i
            else at("m_nonneg", i - 1, j - 1)
        )
        s.add("lemma", f"m_grows_{i}_{j}", m | at("m", i - 1, j, -1), split(i, j, chain, x_nonneg))
        s.goal(f"eq14_{i - 1}_{j - 1}", at("m_grows", i, j) | w_is_m(i, j) | w_is_m(i - 1, j, -1))
        s.goal(
            f"eq17_{i}_{j}",
            at("m", i, j, 1, ":2") | at("z", i, j, 1, ":1") | w_is_m(i, j, -1) | w_is_m(i - 1, j),
        )
        # z_ij <= m_{i-1,j-1}, and z_{i,j+1} <= m_{i-1,j}
        own_bar = (at("sci", i, j) if j > 1 else {f"row_sum_{i}": 1}) | at("bar", i, j, -1)
        next_bar = at("sci", i, j + 1) | at("bar", i, j + 1, -1) or at("m_nonneg", i - 1, j)
        s.goal(
            f"eq18_{i}_{j}",
            split(i, j, own_bar | w_is_m(i, j), next_bar | at("z", i, j, -1, ":1") | w_is_m(i, j)),
        )
    for i, j in graph.cells:
        if i < s.p:
            below = at("m", i + 1, j + 1, 1, ":1") or at("m_nonneg", i, j)
            s.goal(f"eq15_{i}_{j}", below | w_is_m(i, j) | w_is_m(i + 1, j + 1, -1))
        if j == graph.width(i):
            s.goal(f"eq19_{i}", at("m_nonneg", i, j) | w_is_m(i, j))
    s.goal("eq16", at("m", s.p, 1, 1, ":1") | w_is_m(s.p, 1, -1))


def _sorted(s: _Steps) -> None:
    """A 0/1 point of Q is sorted, since m <= u."""
    at = s.at
    for i, j in s.leftward:
        s.add("combine", f"bar_nonneg_{i}_{j}", at("nonneg_x", i, j) | at("bar_nonneg", i, j + 1))
        s.add("combine", f"m_cap_{i}_{j}", at("m", i, j, 1, ":1") | at("m_cap", i - 1, j - 1))
        zero = (
            at("m", i, j, 1, ":2")
            | at("m_below_u", i - 1, j)
            | at("u", i, j, 1, ":1")
            | at("x", i, j, -1, ":bit")
        )
        one = at("m_cap", i, j) | at("u", i, j, 1, ":2") | at("x", i, j, 1, ":bit")
        s.add(
            "lemma",
            f"m_below_u_{i}_{j}",
            at("u", i, j) | at("m", i, j, -1),
            ["branch", f"x_{i}_{j}", zero, one],
        )
        own_bar = at("sci", i, j) if j > 1 else {f"row_sum_{i}": 1}
        s.goal(f"sorted_{i}_{j}", own_bar | at("m_below_u", i - 1, j - 1) | at("bar_nonneg", i, j + 1))
    for i in range(1, s.p + 1):
        s.goal(f"sorted_row_{i}", {f"row_sum_{i}": 1})


def _feasible(s: _Steps) -> None:
    """A sorted matrix is in Q, since z_ij <= u_{i-1,j-1} <= m_{i-1,j-1}."""
    at = s.at
    for i, j in s.graph.cells:
        s.goal(f"nonneg_x_{i}_{j}", ["branch", f"x_{i}_{j}", *[at("x", i, j, 1, ":bit")] * 2])
    s.bars_as_z()
    s.z_at_most_one("sorted_row")
    for i, j in s.leftward:
        u, previous = at("u", i, j), s.entry("u", i - 1, j - 1)
        s.add("combine", f"u_nonneg_{i}_{j}", at("u", i, j, 1, ":2") | at("nonneg_x", i, j))
        # u_{i-1,j} <= u_{i-2,j-1} <= u_{i-1,j-1}
        chain = (
            at("u_drops", i - 1, j) | at("u", i - 1, j - 1, 1, ":1")
            if j < i
            else at("u_nonneg", i - 1, j - 1)
        )
        cases = chain | at("u", i, j, -1, ":1"), at("sorted", i, j) | at("u", i, j, -1, ":2")
        s.add("lemma", f"u_drops_{i}_{j}", previous | at("u", i, j, -1), ["split", f"u_{i}_{j}", *cases])
        diagonally = at("m", i, j, -1, ":1") | at("u_below_m", i - 1, j - 1) | at("u_drops", i, j)
        vertically = at("m", i, j, -1, ":2") | at("u_below_m", i - 1, j)
        was_open = vertically | at("u", i, j, -1, ":1") | at("nonneg_x", i, j)
        opens = vertically | at("u", i, j, -1, ":2") | at("u_nonneg", i - 1, j)
        proof = ["split", f"m_{i}_{j}", diagonally, ["split", f"u_{i}_{j}", was_open, opens]]
        s.add("lemma", f"u_below_m_{i}_{j}", at("m", i, j) | dict.fromkeys(u, -1), proof)
        if j == 1:
            s.goal(f"row_sum_{i}", {f"sorted_row_{i}": 1})
            continue
        rest = at("z_below_u", i, j + 1) | chain if j < s.graph.width(i) else at("u_nonneg", i - 1, j - 1)
        zero = rest | at("z", i, j, -1, ":1") | at("x", i, j, -1, ":bit")
        one = at("z_cap", i, j) | at("sorted", i, j) | at("x", i, j, 1, ":bit")
        s.add(
            "lemma", f"z_below_u_{i}_{j}", previous | at("z", i, j, -1), ["branch", f"x_{i}_{j}", zero, one]
        )
        s.goal(f"sci_{i}_{j}", at("z_below_u", i, j) | at("u_below_m", i - 1, j - 1) | at("bar", i, j))


def _face_forward(s: _Steps) -> None:
    for i in range(1, s.p + 1):
        s.goal(f"face_{i}", {f"row_sum_{i}": 1} | s.at("map_z", i, 1))


def _face_backward(s: _Steps) -> None:
    for i in range(1, s.p + 1):
        s.goal(f"row_sum_{i}", {f"face_{i}": 1} | s.at("map_z", i, 1, -1))


_PARTS = {
    "forward": _forward,
    "backward": _backward,
    "lift": _lift,
    "sorted": _sorted,
    "feasible": _feasible,
    "face-forward": _face_forward,
    "face-backward": _face_backward,
}


def prove(p: int, q: int) -> Certificate:
    """A proof of the paper's theorems for this size, which lists no vertex and no SCI.

    Args:
        p: The number of rows.
        q: The number of columns, at most p.

    Returns:
        A certificate, for up to 40,000 cells.

    Example:
        >>> prove(8, 8).check().verdict
        'holds'
    """
    graph = Digraph(p, q)
    with our_errors(f"p = {graph.p}, q = {graph.q}"):
        require_size(graph.p, graph.q)
    proof: dict[str, Any] = {"integral": _integral(graph)}
    for name, write in _PARTS.items():
        write(steps := _Steps(graph))
        proof[name] = steps.steps
    return Certificate.of({"kind": "theorems", "p": graph.p, "q": graph.q, "face": "z_i1 = 1"}, proof)
