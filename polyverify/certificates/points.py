"""`lift` and `optimize`: the paper's algorithms, with certificates for their answers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_grid
from polyverify.checker.reading import MAX_DIGITS
from polyverify.errors import LimitReached
from polyverify.orbitopes.digraph import Digraph
from polyverify.orbitopes.membership import Membership
from polyverify.orbitopes.optimization import Optimum
from polyverify.orbitopes.tracing import trace_forest
from polyverify.polyhedra.typeset import latex_number
from polyverify.polyhedra.verdict import vector_json
from polyverify.rationals import Rational, rational_text

_SHOWN_ROWS = 16


def _statement(kind: str, answer: Membership | Optimum) -> dict[str, Any]:
    return {"kind": kind, "p": answer.p, "q": answer.q, "partitioning": bool(answer.partitioning)}


def _readable(rows: list[list[str]]) -> list[list[str]]:
    long_numbers = (text for row in rows for text in row if len(text) > MAX_DIGITS)
    if any(len(part) > MAX_DIGITS for text in long_numbers for part in text.split("/")):
        raise LimitReached(
            f"the proof needs numbers of more than {MAX_DIGITS:,} digits, a certificate's limit"
        )
    return rows


def _by_arc(graph: Digraph, values: Mapping[str, Rational]) -> dict[str, Any]:
    leaving = [[graph.leaving((i, j)) for j in range(graph.width(i) + 1)] for i in range(graph.p + 1)]
    return {
        "source": rational_text(values.get("y_s", 0)),
        "vertical": encoded_grid((values.get(arcs[0].name, 0) for arcs in row) for row in leaving),
        "diagonal": encoded_grid(
            (values.get(arcs[1].name, 0) for arcs in row if arcs[1:]) for row in leaving[:-1]
        ),
    }


def _orbitope_name(answer: Membership | Optimum, latex: bool = False) -> str:
    sign = "=" if answer.partitioning else r"\le" if latex else "<="
    return (
        rf"\mathrm{{O}}^{{{sign}}}_{{{answer.p},{answer.q}}}" if latex else f"O{sign}({answer.p},{answer.q})"
    )


class LiftResult(Membership):
    def certificate(self) -> Certificate:
        point = {"point": encoded_grid(self.point.rows())}
        if self.inequality is None:
            return Certificate.of(_statement("member", self) | point, self._member_proof())
        c = np.zeros((self.p, self.q), np.int64)
        for name, value in self.inequality.coefficients.items():
            _, i, j = name.split("_")
            c[int(i) - 1, int(j) - 1] = value
        potentials = encoded_grid(Optimum(c, self.partitioning).potentials())
        return Certificate.of(
            _statement("non-member", self) | point, self._inequality_json() | {"potentials": potentials}
        )

    def _member_proof(self) -> dict[str, Any]:
        graph, flow, numbers = self.point.graph, self.rerouted_flow, self.point.numbers
        vertical = encoded_grid(numbers(row[: graph.width(i) + 1]) for i, row in enumerate(flow.vertical))
        diagonal = encoded_grid(numbers(row[: graph.width(i + 1)]) for i, row in enumerate(flow.diagonal))
        pieces = self.decomposition().pieces
        lengths = _readable(encoded_grid((length for length, _ in row) for row in pieces))
        return {
            "flow": {"source": "1", "vertical": _readable(vertical), "diagonal": _readable(diagonal)},
            "traces": trace_forest(graph, self.unsaturated),
            "decomposition": [[[text, j] for text, (_, j) in zip(*rows)] for rows in zip(lengths, pieces)],
        }

    def _inequality_json(self) -> dict[str, Any]:
        assert self.inequality is not None
        return {
            "coefficients": vector_json(self.inequality.coefficients),
            "rhs": rational_text(self.inequality.rhs),
        }

    def to_json(self) -> dict[str, Any]:
        head = {"member": self.member, "p": self.p, "q": self.q, "partitioning": self.partitioning}
        if self.inequality is None:
            return head | {"flow": vector_json(self.rerouted_flow)}
        return head | {
            "inequality": {"name": self.inequality.name, "family": self.family, **self._inequality_json()}
        }

    def __repr__(self) -> str:
        if self.inequality is None:
            return f"member of {_orbitope_name(self)}: the rerouted flow lifts the point into P"
        return f"not a member of {_orbitope_name(self)}: the point violates {self.inequality} ({self.family})"

    def _repr_latex_(self) -> str:
        name = _orbitope_name(self, latex=True)
        if self.inequality is None:
            return rf"$x \in {name}$: the rerouted flow lifts it into $\mathrm{{P}}$"
        return rf"$x \notin {name}$: it violates ${self.inequality.latex()}$ ({self.family})"


class OptimizeResult(Optimum):
    def certificate(self) -> Certificate:
        statement = _statement("optimum", self) | {
            "objective": encoded_grid(self.objective.rows()),
            "arc_costs": _by_arc(self.objective.graph, self.arc_costs) if self.arc_costs else None,
            "minimize": bool(self.minimize),
            "value": rational_text(self.value),
        }
        potentials = _readable(encoded_grid(self.potentials()))
        return Certificate.of(statement, {"columns": list(self.columns), "potentials": potentials})

    def to_json(self) -> dict[str, Any]:
        head = {"p": self.p, "q": self.q, "partitioning": self.partitioning, "minimize": self.minimize}
        return head | {"value": rational_text(self.value), "x": self.x, "columns": list(self.columns)}

    def __repr__(self) -> str:
        where = ("P=" if self.partitioning else "P") if self.arc_costs else _orbitope_name(self)
        head = f"{'minimum' if self.minimize else 'maximum'} over {where}: {rational_text(self.value)}"
        if max(self.p, self.q) > _SHOWN_ROWS:
            return f"{head}\ncolumn of each row's 1: {' '.join(map(str, self.columns))}"
        return "\n".join([head, *(" ".join(map(str, row)) for row in self.x)])

    def _repr_latex_(self) -> str:
        value = rf"\{'min' if self.minimize else 'max'} = {latex_number(self.value)}"
        if max(self.p, self.q) > _SHOWN_ROWS:
            return f"${value}$"
        matrix = r" \\ ".join(" & ".join(map(str, row)) for row in self.x)
        return rf"${value} \quad\text{{at}}\quad x = \begin{{pmatrix}}{matrix}\end{{pmatrix}}$"


def lift(point: Any, *, partitioning: bool = False) -> LiftResult:
    """Decide whether a matrix is in the orbitope, exactly and in O(pq).

    >>> lift([["1/2"], [0, "1/2"]]).member
    True
    >>> lift([["1/3"], [0, "1/2"]])
    not a member of O<=(2,2): the point violates x_2_2 <= x_1_1 (SCI)
    """
    return LiftResult(point, partitioning)


def optimize(
    objective: Any,
    *,
    partitioning: bool = False,
    minimize: bool = False,
    arc_costs: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Optimise over the orbitope in O(pq), or over P if `arc_costs` gives costs by arc name.

    >>> optimize([[-1, 9], [0, 3]])
    maximum over O<=(2,2): 2
    1 0
    0 1
    """
    return OptimizeResult(objective, partitioning, minimize, arc_costs)
