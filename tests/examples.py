"""A real certificate of every kind."""

from functools import cache

import polyverify as pv
from polyverify import gallery


@cache
def certificates():
    square = pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [1, 0], [0, 1]], [0, 0, 1, 1], name="square")
    corners = pv.Polyhedron.from_points([(0, 0), (1, 0), (0, 1), (1, 1)], name="corners")
    segment = pv.Polyhedron.from_points([(0,), (1,)], name="segment")
    wide = pv.Polyhedron.from_points([(0,), (2,)], name="wide")
    wedge = pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [2, 1]], [0, 0, 1], name="wedge")
    x1, x2 = (pv.Model().variable(name) for name in square.variables)
    flow = gallery.parity_flow(2)[0]
    answers = {
        "member": pv.lift([["1/2", 0], ["1/4", "1/2"], ["1/2", "1/4"]]),
        "member-partitioning": pv.lift([[1], ["1/3", "2/3"]], partitioning=True),
        "non-member": pv.lift([["1/4", 0], [0, "1/4"], ["1/4", "1/2"]]),
        "optimum": pv.optimize([[-1, 0], [2, 3], [1, "5/2"]]),
        "optimum-over-p": pv.optimize(
            [[1], [2, -3]], partitioning=True, minimize=True, arc_costs={"y_d_1_1": 4}
        ),
        "subset": pv.is_subset(wedge, square),
        "equal": pv.are_equal(square, corners),
        "projects": pv.projects_onto(square, segment),
        "bijection": pv.is_bijection(square, square, {"x1": 1 - x2, "x2": x1}),
        "integral": pv.is_integral(flow.with_rows([*flow.rows, pv.Row({"x_1": 1}, "==", 1)])),
        "integral-enumerated": pv.is_integral(square, method="enumeration"),
        "not-integral": pv.is_integral(wedge),
        "outside": pv.are_equal(square, wedge),
        "missed": pv.projects_onto(square, wide),
        "collision": pv.is_bijection(square, wide, {"x1": x1 + x2}),
    }
    made = {name: answer.certificate() for name, answer in answers.items()}
    return made | {"theorems": pv.prove(2, 2), "facets": pv.certify_facets(3, 2)}


NAMES = [
    *("member", "member-partitioning", "non-member", "optimum", "optimum-over-p", "theorems", "facets"),
    *("subset", "equal", "projects", "bijection", "outside", "missed", "collision"),
    *("integral", "integral-enumerated", "not-integral"),
]
