"""A polyhedron's rows or generators as a notebook shows them."""

from collections.abc import Sequence

from polyverify.display.typeset import latex_name, latex_number
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators

_SHOWN = 40


def _array(lines: list[str]) -> str:
    if len(lines) > _SHOWN:
        lines[_SHOWN:] = [rf"\vdots & \text{{{len(lines) - _SHOWN} more}}"]
    return r"$$\begin{array}{ll}" + r" \\ ".join(lines) + r"\end{array}$$"


def rows_latex(rows: Sequence[Row]) -> str:
    return _array([rf"{row.latex()} & {latex_name(row.name)}" for row in rows] or [r"\text{no rows} &"])


def generators_latex(variables: Sequence[str], generators: Generators) -> str:
    lines = ["(" + ", ".join(map(latex_name, variables)) + ") &"]
    for kind, vectors in zip(("point", "ray", "line"), generators):
        for vector in vectors:
            lines.append("(" + ", ".join(map(latex_number, vector)) + rf") & \text{{{kind}}}")
    return _array(lines)
