"""draw."""

from argparse import Namespace
from typing import Any

from polyverify import plots
from polyverify.cli.arguments import FIGURES
from polyverify.cli.listings import whole_numbers
from polyverify.cli.points import matrix_in
from polyverify.cli.replies import Reply, facts, polyhedron_in, require_output
from polyverify.errors import InputError
from polyverify.plots.style import ENDINGS

_OPERAND_COUNTS = {"flow": (1,), "rerouting": (1,), "trace": (1, 3), "polytope": (1,), "growth": (0, 1)}


def draw(a: Namespace) -> Reply:
    require_output(a.output, ENDINGS)
    if len(a.operands) not in _OPERAND_COUNTS.get(a.figure, (0, 2)):
        raise InputError(f"expected `draw {a.figure} {FIGURES[a.figure].partition(':')[0]}`")
    operands: list[Any]
    options = {}
    if a.figure == "polytope":
        operands, options = [polyhedron_in(a.operands[0], a)], {"engine": a.engine}
    elif a.figure in ("flow", "rerouting", "trace"):
        operands = [
            matrix_in(a.operands[0], a),
            *([tuple(whole_numbers(a.operands[1:]))] if a.operands[1:] else []),
        ]
    else:
        operands = whole_numbers(a.operands)
    plots.save(getattr(plots, a.figure.replace("-", "_"))(*operands, **options), a.output)
    return facts(f"wrote {a.output}", output=a.output)
