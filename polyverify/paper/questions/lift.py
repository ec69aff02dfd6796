"""Is a matrix in the orbitope? By the paper's rerouting and tracing, with a certificate either way."""

from typing import Any

import numpy as np

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.rationals import rational_text
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_grid
from polyverify.paper.orbitopes.membership import Membership
from polyverify.paper.orbitopes.optimization import Optimum
from polyverify.paper.orbitopes.tracing import trace_forest
from polyverify.paper.questions.matrix_certificates import (
    orbitope_name,
    statement_head,
    within_digit_limit,
)
from polyverify.paper.questions.namesakes import refusing_models


class LiftResult(Membership):
    def certificate(self) -> Certificate:
        point = {"point": encoded_grid(self.point.rows())}
        if self.inequality is None:
            return Certificate.of(statement_head("member", self) | point, self._member_proof())
        c = np.zeros((self.p, self.q), np.int64)
        for name, value in self.inequality.coefficients.items():
            _, i, j = name.split("_")
            c[int(i) - 1, int(j) - 1] = value
        potentials = encoded_grid(Optimum(c, self.partitioning).potentials())
        return Certificate.of(
            statement_head("non-member", self) | point, self._inequality_json() | {"potentials": potentials}
        )

    def _member_proof(self) -> dict[str, Any]:
        graph, flow, numbers = self.point.graph, self.rerouted_flow, self.point.numbers
        vertical = encoded_grid(numbers(row[: graph.width(i) + 1]) for i, row in enumerate(flow.vertical))
        diagonal = encoded_grid(numbers(row[: graph.width(i + 1)]) for i, row in enumerate(flow.diagonal))
        pieces = self.decomposition().pieces
        lengths = within_digit_limit(encoded_grid((length for length, _ in row) for row in pieces))
        return {
            "flow": {
                "source": "1",
                "vertical": within_digit_limit(vertical),
                "diagonal": within_digit_limit(diagonal),
            },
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
            return f"member of {orbitope_name(self)}: the rerouted flow lifts the point into P"
        return f"not a member of {orbitope_name(self)}: the point violates {self.inequality} ({self.family})"

    def _repr_latex_(self) -> str:
        name = orbitope_name(self, latex=True)
        if self.inequality is None:
            return rf"$x \in {name}$: the rerouted flow lifts it into $\mathrm{{P}}$"
        return rf"$x \notin {name}$: it violates ${self.inequality.latex()}$ ({self.family})"


@refusing_models
def lift(point: Any, *, partitioning: bool = False) -> LiftResult:
    """Decide whether a matrix is in the orbitope, exactly and in O(pq).

    Args:
        point: A full or lower-triangular matrix: lists, or from NumPy, pandas, sympy or flint. Entries are
            integers, fractions, decimals or strings of these.
        partitioning: Exactly one 1 in each row (O=), not at most one (O<=).

    Returns:
        An answer with `member`, `certificate()`, and either `flow` by arc name or a violated `inequality`
        with its `family`. `steps()` yields the paper's rerouting, each step with `cell`, `theta` and
        `flow`. `trace(i, j)` and `traces()` give the backward `path`, its `s_nodes` and `t_nodes`, the
        proof's `case`, and the closing `inequality` with its `name`. `decomposition()` yields each weight
        with its sorted 0/1 matrix.

    Example:
        >>> lift([["1/2"], [0, "1/2"]]).member
        True
        >>> lift([["1/3"], [0, "1/2"]])
        not a member of O<=(2,2): the point violates x_2_2 <= x_1_1 (SCI)
    """
    return LiftResult(point, partitioning)
