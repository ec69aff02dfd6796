"""Every command's spelling and help. Nothing heavy is imported here, so that --help is instant."""

import argparse
import re
from typing import Any, NoReturn

from polyverify import __version__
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
_OPTIONS: dict[str, dict[str, Any]] = {
    "--partitioning": {"action": "store_true", "help": "exactly one 1 in each row, not at most one"},
    "--engine": {
        "choices": ["cdd", "ppl", "cddexec"],
        "default": "cdd",
        "type": str.lower,
        "help": "default: cdd",
    },
    "--method": {
        "choices": ["enumeration", "certificate"],
        "type": str.lower,
        "help": "default: whichever suits",
    },
    "--claim": {"action": "append", "metavar": "ID", "help": "check only this claim; may be repeated"},
    "--force": {"action": "store_true", "help": "go past the size limit"},
    "--confirm": {"action": "store_true", "help": "repeat any enumeration with the other engine"},
    "--decimal": {
        "choices": [".", ","],
        "metavar": "MARK",
        "help": "the decimal mark, where a table leaves it open",
    },
    "--count": {"action": "store_true", "help": "print only how many there are"},
    "--proof": {"metavar": "FILE", "help": "write the proof for people, as .txt or .tex; - prints it"},
}
# Nobody watches a sweep, and somebody else wrote the certificate, so these two never run unbounded.
_DEFAULT_LIMITS = {"sweep": ", for each case; default: 600", "check": "; default: 600"}
_CERTIFICATE = "write the certificate: .json or .json.gz"
_ABOUT_FILES = "--engine --decimal"
_QUESTION = "--method --confirm --proof " + _ABOUT_FILES


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def whole_number(text: str) -> int:
    if not re.fullmatch(r"\s*[+-]?[0-9]{1,30}\s*", text):
        raise argparse.ArgumentTypeError(
            f"expected a positive integer of at most 30 digits, not {text[:40]!r}"
        )
    return int(text)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="polyverify",
        description="Check claims about polytopes in exact arithmetic.",
        epilog="Exit codes: 0 holds or done; 1 refuted, not a member, or rejected; 2 bad input; 3 undecided.",
    )
    parser.add_argument("--version", action="version", version=f"polyverify {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(handler: str, summary: str, operands: str, options: str = "", output: str = "") -> Any:
        name = handler.partition(".")[2]
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(handler=handler)
        for operand in operands.split():
            sub.add_argument(
                operand.lower(), metavar=operand, type=whole_number if operand in ("P", "Q") else str
            )
        for option in options.split():
            sub.add_argument(option, **_OPTIONS[option])
        if output:
            sub.add_argument(
                "-o", "--output", metavar="FILE", required=name in ("export", "prove", "draw"), help=output
            )
        limit = "give up after this long" + _DEFAULT_LIMITS.get(name, "")
        sub.add_argument(
            "--timeout",
            type=float,
            default=600 if name in _DEFAULT_LIMITS else None,
            metavar="SECONDS",
            help=limit,
        )
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        return sub

    command(
        "paper.verify", "check the paper's claims for one size", "P Q", "--claim --method --engine --force"
    )
    sub = command("paper.sweep", "check them for all q <= p <= N", "", "--claim --method --engine --force")
    sub.add_argument("--max-p", type=whole_number, required=True, metavar="N")
    sub.add_argument("--jobs", type=whole_number, metavar="J", help="default: one for each core")
    sub.add_argument("--out", metavar="DIR", help="store each finished case here, and resume from it")
    sub.add_argument(
        "--memory", type=whole_number, default=4096, metavar="MB", help="for each case; default: 4096"
    )
    sub.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    listing = "--partitioning --count --force " + _ABOUT_FILES
    formats = "write .csv, .json, .md, .tex, .txt, "
    sub = command(
        "listings.facets",
        "list the facets of an orbitope or a file",
        "",
        listing,
        formats + ".ine, .ieq, .lp or .mps",
    )
    sub.add_argument("subject", nargs="+", metavar="P Q | FILE")
    sub.add_argument(
        "--method", choices=["enumeration", "certificate", "rule"], type=str.lower, help="default: by size"
    )
    sub.add_argument("--certificate", metavar="CERT", help="write the proof that the rule is right (p <= 10)")
    sub = command(
        "listings.vertices",
        "list the vertices of an orbitope or a file",
        "",
        listing,
        formats + ".ext or .poi",
    )
    sub.add_argument("subject", nargs="+", metavar="P Q | FILE")
    formats = ".ine, .ieq, .lp or .mps; or its vertices as .ext, .poi or .csv"
    command(
        "listings.export",
        "write the formulation flow, compact or sci",
        "KIND P Q",
        "--partitioning --engine --force",
        formats,
    )
    sub = command(
        "points.lift",
        "is a matrix in the orbitope?",
        "POINT",
        "--partitioning --decimal --proof",
        _CERTIFICATE,
    )
    sub.add_argument("--steps", action="store_true", help="show the paper's rerouting, step by step")
    sub = command(
        "points.optimize",
        "maximise over the orbitope",
        "OBJECTIVE",
        "--partitioning --decimal --proof",
        _CERTIFICATE,
    )
    sub.add_argument("--minimize", action="store_true")
    sub.add_argument("--arc-costs", metavar="FILE", help="optimise over P, with lines such as `y_d_0_0 = 3`")
    command(
        "paper.prove", "prove the theorems for one size, without enumeration", "P Q", "--proof", _CERTIFICATE
    )
    command("paper.check", "check a certificate", "CERT", "--engine --proof")
    sub = command("figures.draw", "draw a figure", "", _ABOUT_FILES, ".png, .svg or .pdf")
    sub.add_argument("figure", choices=list(FIGURES), type=str.lower, metavar="FIGURE")
    sub.add_argument("operands", nargs="*", metavar="OPERAND")
    sub.formatter_class = argparse.RawDescriptionHelpFormatter
    sub.epilog = "figures:\n" + "\n".join(f"  {name} {words}" for name, words in FIGURES.items())
    command(
        "own.describe",
        "count a polyhedron's vertices, rays, lines, facets and equations",
        "FILE",
        _ABOUT_FILES,
    )
    command("own.convert", "write a polyhedron in another format", "IN OUT", _ABOUT_FILES)
    command("own.integral", "is a polyhedron integral?", "FILE", _QUESTION, _CERTIFICATE)
    command("own.subset", "is A contained in B?", "A B", _QUESTION, _CERTIFICATE)
    command("own.equal", "are two polyhedra equal?", "A B", _QUESTION, _CERTIFICATE)
    map_help = "lines such as `z = x1 + 2 x2 - 1/3`"
    sub = command(
        "own.projects",
        "does an extension project onto a target?",
        "EXTENSION TARGET",
        _QUESTION,
        _CERTIFICATE,
    )
    sub.add_argument("--map", metavar="FILE", help=map_help)
    sub = command("own.bijection", "does a map take A one-to-one onto B?", "A B", _QUESTION, _CERTIFICATE)
    sub.add_argument("--map", metavar="FILE", required=True, help=map_help)
    sub = command(
        "own.project",
        "compute a projection's irredundant description",
        "FILE",
        _ABOUT_FILES,
        "any format of `facets`, .ext or .poi",
    )
    onto = sub.add_mutually_exclusive_group()
    onto.add_argument(
        "--onto", nargs="+", metavar="NAME", help="the variables to keep, or how many of the first"
    )
    onto.add_argument("--map", metavar="FILE", help=map_help)
    return parser
