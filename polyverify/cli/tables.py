"""The options that prepare a table of facets for a paper."""

from argparse import ArgumentParser, Namespace
from typing import Any

from polyverify.errors import InputError


def add_writing_options(command: ArgumentParser) -> None:
    options = command.add_argument_group(
        "for a paper (a NAME is a variable, or a stem such as s for s_1, s_2, ...)"
    )
    for option, metavar, summary in (
        ("--eliminate", "NAME", "use the equations to write the facets without these"),
        ("--unit", "NAME", "scale each facet so that the first of these in it has the coefficient 1"),
        ("--symbols", "NAME=LATEX", r"your own symbols for -o FILE.tex, such as 'lam=\lambda'"),
    ):
        options.add_argument(option, nargs="+", action="extend", default=[], metavar=metavar, help=summary)
    options.add_argument(
        "--fragment", action="store_true", help=r"write -o FILE.tex as a table alone, to \input"
    )


def saving_options(a: Namespace) -> dict[str, Any]:
    """The keywords for a table's `save`. Call it before the work too, so that a slip costs no time."""
    if not (getattr(a, "fragment", False) or getattr(a, "symbols", None)):
        return {}
    if not a.output or not a.output.lower().removesuffix(".gz").endswith(".tex"):
        raise InputError("--fragment and --symbols go with -o FILE.tex")
    if wrong := [word for word in a.symbols if "=" not in word]:
        raise InputError(f"--symbols takes NAME=LATEX, not {wrong[0][:40]!r}")
    return {"fragment": a.fragment, "symbols": dict(word.split("=", 1) for word in a.symbols)}


def as_asked(table: Any, a: Namespace) -> Any:
    """The table, with its facets rewritten if the options say so."""
    if not (getattr(a, "eliminate", None) or getattr(a, "unit", None)):
        return table
    if not hasattr(table, "rewritten"):
        raise InputError("--eliminate and --unit go with a table of facets")
    return table.rewritten(eliminate=a.eliminate, unit=a.unit)
