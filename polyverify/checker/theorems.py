"""What must be derived to prove the paper's theorems for one p and q. The proofs are in the file."""

from collections.abc import Iterator
from typing import Any

from .derivation import Derivation
from .hyperflow import check_hyperflow
from .linear import ONE, Fact, add
from .reading import Report, TooLarge, array, integer, record, require, step, table, text
from .systems import Choice, Rows, Systems, cell_count, dense_nonzeros, minus

MAX_CELLS = 40_000
MAX_NONZEROS = 12_000_000
FACES = ("z_i1 = 1", "w_11 = 1")
PARTS = ("forward", "backward", "lift", "sorted", "feasible", "face-forward", "face-backward")


def require_size(p: int, q: int) -> None:
    if cell_count(p, q) > MAX_CELLS or dense_nonzeros(p, q) > MAX_NONZEROS:
        raise TooLarge(f"proofs are limited to {MAX_CELLS:,} cells and {MAX_NONZEROS:,} nonzeros in (6)")


def obligations(s: Systems, face: str) -> Iterator[tuple[Derivation, list[Choice]]]:
    """For each of PARTS: its variables, premises and goals, and the definitions that it starts with."""
    x, everything = s.names("x"), s.names("x", "z", "w") + s.arcs
    over_p, over_compact = s.flow_system | s.transform, s.compact_system | s.inverse

    # The transform's graph over P and the inverse's graph over Pcomp are one set, whose x is in Q.
    remark_3: Rows = {}
    for i, j in s.cells:
        crossing = add(*((1, s.entering(i, column)) for column in range(j, min(i, s.q) + 1)))
        remark_3[f"column_flow_{i}_{j}"] = Fact(minus(s.at("w", i, j), crossing), equation=True)
    yield Derivation(everything, over_p, over_compact | remark_3), []
    yield Derivation(everything, over_compact, over_p | s.sci_system), s.lightest

    # Each x in Q lies in the unit cube, and is the image of a point of Pcomp with w = m.
    lifted = s.compact_system | {f"map_{name}": s.inverse[f"map_{name}"] for name in x}
    lifted |= {f"upper_{name}": Fact({ONE: 1, name: -1}) for name in x}
    lifted |= {
        f"rerouted_{i}_{j}": Fact(minus(s.at("w", i, j), s.at("m", i, j)), equation=True) for i, j in s.cells
    }
    yield Derivation(x, s.sci_system, lifted), s.lightest

    # The 0/1 points of Q are the sorted matrices.
    yield Derivation(x, s.sci_system, s.sortedness, binary=x), s.lightest + s.opened
    yield Derivation(x, s.sortedness, s.sci_system, binary=x), s.lightest + s.opened

    # On that one set, the row-sum equations and the face's equations say the same.
    full_rows = s.row_sums("row_sum", equation=True)
    yield Derivation(everything, over_p | over_compact | full_rows, s.face(face)), []
    yield Derivation(everything, over_p | over_compact | s.face(face), full_rows), []


def _check_integral(s: Systems, proof: Any) -> None:
    sums, nodes, expressions = record(proof, "sums", "nodes", "variables")
    equations = {label: fact for label, fact in s.flow_system.items() if fact.equation}
    derivation = Derivation([], s.flow_system, {})
    for position, item in enumerate(array(sums), start=1):
        with step(f"sum {position}"):
            label, multipliers = array(item, 2)
            fact = derivation.combine(multipliers)
            require(fact.equation, "it may add up equations only")
            derivation.learn(text(label), fact)
            equations[label] = fact
    derivation.afford([*array(nodes), *table(expressions).values()])
    check_hyperflow(s.names("x") + s.arcs, s.flow_system, equations, nodes, expressions)


def _labels(steps: Any) -> set[str]:
    well_formed = [item for item in array(steps) if type(item) is list and len(item) >= 3]
    return {item[1] for item in well_formed if type(item[1]) is str}


def check(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        _, p, q, face = record(statement, "kind", "p", "q", "face")
        p = integer(p, 1, 10**18)
        q = integer(q, 1, p)
        require(face in FACES, f"the face must be one of {', '.join(FACES)}")
    with step("the proof"):
        integral, *parts = record(proof, "integral", *PARTS)
        # A short file must not make the checker build a large statement.
        require(len(_labels(parts[0])) >= cell_count(p, q), "it has fewer steps than the statement has cells")
    require_size(p, q)
    systems = Systems(p, q)
    with step("integral"):
        _check_integral(systems, integral)
    for name, steps, (derivation, choices) in zip(PARTS, parts, obligations(systems, face), strict=True):
        with step(name):
            for choice in choices:
                derivation.define(*choice)
            derivation.run(steps)
    proved = [
        "P is integral",
        "P projects onto O<=",
        "O<= equals the SCI polytope Q",
        "the flow with w = m lifts each x in Q into P",
        "the transform maps P one-to-one onto Pcomp, and w_ij = y(bar_ij) on P",
        "Pcomp projects onto O<=",
        "P= is integral and projects onto O=, which the SCI system with row-sum equations describes",
        f"the transform maps P= one-to-one onto the face {face} of Pcomp, which so projects onto O=",
    ]
    trusts = ["the four rules", "the description of Q by m", "the description of sorted matrices by u"]
    return Report([f"For p = {p} and q = {q}, {sentence}." for sentence in proved], trusts)
