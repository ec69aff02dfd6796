"""draw."""

from argparse import Namespace, RawDescriptionHelpFormatter
from typing import Any

from polyverify.cli.inputs import matrix_in, polyhedron_in
from polyverify.cli.options import ABOUT_FILES, Commands, whole_numbers
from polyverify.cli.replies import Reply, facts, require_output
from polyverify.errors import InputError

FIGURES = {
    "digraph": "[P Q]: the digraph, and a vertex with its path (Figure 1)",
    "path-sets": "[P Q]: S(Γ) and T(Γ) (Figure 2)",
    "sci": "[P Q]: two SCIs on one bar (Figure 3)",
    "cuts": "[P Q]: the cuts of Lemma 2 (Figure 4)",
    "coefficients": "[P Q]: the coefficients of (5) and (6) (Figure 5)",
    "flow": "POINT: the rerouted flow with its values",
    "rerouting": "POINT: the rerouting, step by step",
    "trace": "POINT [I J]: a traced path with its inequality",
    "polytope": "FILE: a polytope of dimension at most three",
    "growth": "[MAX_P]: facets against the size of the compact formulation",
}
_OPERAND_COUNTS = {"flow": (1,), "rerouting": (1,), "trace": (1, 3), "polytope": (1,), "growth": (0, 1)}


def declare(commands: Commands) -> None:
    command = commands.add(
        draw,
        "draw one of its figures, or any polytope of dimension up to three",
        "",
        ABOUT_FILES,
        output=".png, .svg or .pdf",
        needs_output=True,
    )
    command.add_argument("figure", choices=list(FIGURES), type=str.lower, metavar="FIGURE")
    command.add_argument("operands", nargs="*", metavar="OPERAND")
    command.formatter_class = RawDescriptionHelpFormatter
    command.epilog = "figures:\n" + "\n".join(f"  {name} {words}" for name, words in FIGURES.items())


def draw(a: Namespace) -> Reply:
    from polyverify import plots
    from polyverify.plots.style import ENDINGS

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
