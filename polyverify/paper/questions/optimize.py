"""The optimum of an objective over the orbitope, by the paper's longest path, with its certificate."""

from collections.abc import Mapping
from typing import Any

from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_grid
from polyverify.display.typeset import latex_number
from polyverify.paper.orbitopes.digraph import Digraph
from polyverify.paper.orbitopes.optimization import Optimum
from polyverify.paper.questions.matrix_certificates import (
    orbitope_name,
    statement_head,
    within_digit_limit,
)
from polyverify.paper.questions.namesakes import refusing_models

_SHOWN_ROWS = 16


def _by_arc(graph: Digraph, values: Mapping[str, Rational]) -> dict[str, Any]:
    leaving = [[graph.leaving((i, j)) for j in range(graph.width(i) + 1)] for i in range(graph.p + 1)]
    return {
        "source": rational_text(values.get("y_s", 0)),
        "vertical": encoded_grid((values.get(arcs[0].name, 0) for arcs in row) for row in leaving),
        "diagonal": encoded_grid(
            (values.get(arcs[1].name, 0) for arcs in row if arcs[1:]) for row in leaving[:-1]
        ),
    }


class OptimizeResult(Optimum):
    def certificate(self) -> Certificate:
        statement = statement_head("optimum", self) | {
            "objective": encoded_grid(self.objective.rows()),
            "arc_costs": _by_arc(self.objective.graph, self.arc_costs) if self.arc_costs else None,
            "minimize": bool(self.minimize),
            "value": rational_text(self.value),
        }
        potentials = within_digit_limit(encoded_grid(self.potentials()))
        return Certificate.of(statement, {"columns": list(self.columns), "potentials": potentials})

    def to_json(self) -> dict[str, Any]:
        head = {"p": self.p, "q": self.q, "partitioning": self.partitioning, "minimize": self.minimize}
        return head | {"value": rational_text(self.value), "x": self.x, "columns": list(self.columns)}

    def __repr__(self) -> str:
        where = ("P=" if self.partitioning else "P") if self.arc_costs else orbitope_name(self)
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


@refusing_models
def optimize(
    objective: Any,
    *,
    partitioning: bool = False,
    minimize: bool = False,
    arc_costs: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Optimise over the orbitope, exactly and in O(pq).

    Args:
        objective: A matrix, as for `lift`.
        partitioning: Exactly one 1 in each row (O=), not at most one (O<=).
        minimize: Minimise, not maximise.
        arc_costs: Costs by arc name, to optimise over P.

    Returns:
        An answer with `value`, the matrix `x`, the `columns` of its ones, its `path`, `potentials()` and
        `certificate()`.

    Example:
        >>> optimize([[-1, 9], [0, 3]])
        maximum over O<=(2,2): 2
        1 0
        0 1
    """
    return OptimizeResult(objective, partitioning, minimize, arc_costs)
