"""An accepted certificate as a proof that a person can read."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.checker.reading import number
from polyverify.formats.documents import Block, Heading, Line, Matrix, Point
from polyverify.orbitopes.decomposition import Decomposition, zero_one_matrix
from polyverify.orbitopes.digraph import node_text
from polyverify.orbitopes.grid import Grid
from polyverify.orbitopes.tracing import CASES, trace
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.sparse import ONE, dot
from polyverify.polyhedra.verdict import Verdict
from polyverify.rationals import rational_text

MAX_LINES = 200
_PARTS = {
    "forward": "On P, the inverse undoes the transform, the image satisfies (14)-(19), and w_ij = y(bar_ij).",
    "backward": "On Pcomp, the transform undoes the inverse, the image is in P, and w <= m puts x in Q.",
    "lift": "For x in Q, the bars z and w = m satisfy (14)-(19), and x <= 1.",
    "sorted": "A 0/1 point of Q is a sorted matrix, because m <= u.",
    "feasible": "A sorted matrix is in Q, because z_ij <= u_{i-1,j-1} <= m_{i-1,j-1}.",
    "face-forward": "Full rows imply the face's equations.",
    "face-backward": "The face's equations imply full rows.",
}


def _some(lines: Iterable[Block]) -> Iterator[Block]:
    lines = iter(lines)
    yield from islice(lines, MAX_LINES)
    if next(lines, None):
        yield Line(f"The certificate holds the rest; {MAX_LINES} are shown here.")


def _matrix(rows: list[list[Any]]) -> Matrix:
    return Matrix([list(map(number, row)) for row in rows])


def _weighted(terms: dict[str, Any]) -> str:
    return " + ".join(f"{weight} × [{label}]" for label, weight in terms.items()) or "nothing further"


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
    yield from _some(Line(*_trace_parts(grid, unsaturated, cell)) for cell in grid.cells)
    yield Heading("x as a convex combination of sorted matrices")
    yield Line("Each matrix is given by the column of the 1 in each row, with 0 for none.")
    pieces = [[(number(length), column) for length, column in row] for row in proof["decomposition"]]
    terms = Decomposition(pieces, statement["q"]).terms()
    yield from _some(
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


def _theorems(_: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield Heading("P is integral")
    nodes = len(proof["integral"]["nodes"])
    yield Line(f"In the slacks of its inequalities, P is a flow in an acyclic hypergraph on {nodes} nodes.")
    yield Line("Each variable is an integer combination of those slacks.")
    for part, meaning in _PARTS.items():
        yield from (Heading(f"Part {part}: {len(proof[part])} steps"), Line(meaning))
        yield from _some(Line(_step_text(*item)) for item in proof[part])
    yield Heading("Conclusion")
    yield Line(
        "So Q is the projection of the integral polytope P, and is the hull of its 0/1 points, which is O<=."
    )
    yield Line("The row sums are valid inequalities, so the partitioning forms are faces of these.")


def _step_text(rule: str, label: str, *arguments: Any) -> str:
    def by(proof: Any) -> str:
        return (
            _weighted(proof)
            if isinstance(proof, dict)
            else f"{proof[0]} on {proof[1]} ({by(proof[2])}; {by(proof[3])})"
        )

    if rule in ("sum", "min", "max"):
        return f"define {label} as the {rule} of " + " and ".join(
            repr(Expression(decoded_vector(a))) for a in arguments
        )
    if rule == "lemma":
        return f"[{label}] {Row.from_form(decoded_vector(arguments[0]))}, by {by(arguments[1])}"
    return f"[{label}] by " + " and ".join(map(by, arguments))


def _facets(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from (
        Heading("No listed row is an equation"),
        Line("All hold strictly at", Point(decoded_vector(proof["interior"]))),
    )
    yield Heading("Each listed row is needed")
    yield from _some(
        Line(f"[{name}] alone is violated at", Point(decoded_vector(proof["needed"][name])))
        for name in statement["rows"]
    )
    yield Heading("Each other row is implied")
    yield from _some(Line(f"[{name}] by {_weighted(terms)}") for name, terms in proof["implied"].items())


def _polyhedron(data: dict[str, Any]) -> Iterator[Block]:
    polyhedron = decoded_polyhedron(data)
    yield Heading(polyhedron.name)
    yield from _some(Line(f"[{row.name}]", row) for row in polyhedron.rows)
    for kind in ("points", "rays", "lines"):
        yield from _some(
            Line(f"{kind[:-1]}:", Point(decoded_vector(vector))) for vector in data.get(kind, [])
        )


def _inside(title: str, proof: dict[str, Any], target: dict[str, Any]) -> Iterator[Block]:
    yield from _stand_in(proof)
    yield Heading(title)
    if "multipliers" in proof:
        rows = decoded_polyhedron(proof["rows"] or target).rows
        sides = (row.name + side for row in rows for side in ([", >=", ", <="] if row.is_equation else [""]))
        yield from _some(
            Line(f"[{name}] follows from {_weighted(terms)}")
            for name, terms in zip(sides, proof["multipliers"])
        )
    else:
        yield Line(f"Each of the {len(proof['weights'])} generators is sent to a member.")
        yield from _some(
            Line(f"generator {k}: {_weighted(terms)}") for k, terms in enumerate(proof["weights"]) if terms
        )


def _stand_in(proof: dict[str, Any]) -> Iterator[Block]:
    if data := proof.get("rows") or proof.get("generators"):
        yield from _polyhedron(data)
        yield Line("That this list is complete rests on an enumeration, and is not proved here.")


def _counterexample(proof: dict[str, Any]) -> Iterator[Block]:
    yield Heading("The counterexample")
    for point in proof.get("points") or [proof["point"]]:
        yield Line("The point", Point(decoded_vector(point)))
    if "form" in proof:
        role = {
            "outside": "is violated by its image, and holds on the target",
            "missed": "is violated by it, and holds on the image",
        }
        words = role.get(proof.get("kind", ""), "is tight there and at no integer point, and is valid")
        by = _weighted(proof["multipliers"]) if proof["multipliers"] else "inspection of the generators"
        yield Line("The row", Row.from_form(decoded_vector(proof["form"])), f"{words} by {by}.")


def _formulations(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    for side in ("polyhedron", "source", "target"):
        yield from _polyhedron(statement[side]) if side in statement else []
    for title, forms in (("The map", statement.get("map")), ("Its inverse", proof.get("inverse"))):
        if forms and any(decoded_vector(form) != {name: 1} for name, form in forms.items()):
            yield Heading(title)
            yield from _some(
                Line(f"{name} = {Expression(decoded_vector(form))}") for name, form in forms.items()
            )
    if statement["kind"].startswith("not-"):
        yield from _counterexample(proof)
    elif "nodes" in proof:
        yield from (
            Heading("The hyperflow"),
            Line("The slacks of each node's rows add up to a constant, its supply."),
        )
        yield from _some(
            Line(f"node {k}: {_weighted(node)}") for k, node in enumerate(proof["nodes"], start=1)
        )
        yield from _some(
            Line(f"{name} is {_weighted(terms)}, plus an integer")
            for name, terms in proof["variables"].items()
        )
        yield from _some(Line(f"[{name}] follows from the other rows") for name in proof["implied"])
        yield from _some(
            Line(f"[{name}] cuts out a face, as its reverse is valid") for name in proof["faces"]
        )
    elif "inside" not in proof:
        yield from (*_stand_in(proof), Line("Every generating point is an integer point of the polyhedron."))
    else:
        yield from _inside("The source is sent into the target", proof["inside"], statement["target"])
        if "back" in proof:
            yield from _inside("The target is sent back into the source", proof["back"], statement["source"])
            yield Line("Each point of the target is the image of the point that it is sent back to.")
        if "one-to-one" in proof:
            yield Line("Each point of the source is sent back to itself from its image.")
        if "lifted" in proof:
            yield from (*_stand_in(proof["lifted"]), Heading("Each generator of the target is an image"))
            preimages = (decoded_vector(lift["preimage"]) for lift in proof["lifted"]["lifts"])
            yield from _some(
                Line(f"generator {k}, of", Point({n: v for n, v in u.items() if n != ONE}))
                for k, u in enumerate(preimages)
            )


_RENDERERS = {
    "member": _member,
    "non-member": _non_member,
    "optimum": _optimum,
    "theorems": _theorems,
    "facets": _facets,
}


def proof_blocks(document: dict[str, Any], verdict: Verdict) -> list[Block]:
    statement = document["statement"]
    return [
        Heading("Statement"),
        *map(Line, verdict.statement.splitlines()),
        *_RENDERERS.get(statement["kind"], _formulations)(statement, document["proof"]),
        Heading("What this trusts"),
        *(Line(trusted[0].upper() + trusted[1:] + ".") for trusted in verdict.trusts),
    ]
