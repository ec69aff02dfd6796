"""The parser of all commands. No group imports anything heavy before it runs, so --help is instant."""

import argparse
from typing import NoReturn

from polyverify import __version__
from polyverify.cli import (
    certificates,
    closures,
    comparisons,
    conversions,
    cuts,
    families,
    figures,
    integer_points,
    integrality,
    listings,
    matrices,
    paper,
    programs,
    symmetry_breaking,
)
from polyverify.cli.options import Commands
from polyverify.errors import InputError

# Each module's commands, with their heading in --help.
_GROUPS = (
    (programs, "model"),
    (integrality, "model"),
    (integer_points, "model"),
    (cuts, "model"),
    (closures, "model"),
    (symmetry_breaking, "model"),
    (families, "theorem"),
    (listings, "polyhedron"),
    (conversions, "polyhedron"),
    (comparisons, "pair"),
    (certificates, "certificate"),
    (paper, "paper"),
    (matrices, "paper"),
    (figures, "paper"),
)
_EXIT_CODES = "Exit codes: 0 holds or done; 1 refuted, not a member, or rejected; 2 bad input; 3 undecided."


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if "invalid choice: 'separate'" in message:
            message = "there is no command `separate`: `cut` finds a facet of a model that cuts off a point"
        raise InputError(f"{message} (see `{self.prog} --help`)")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="polyverify",
        description="Check claims about polytopes in exact arithmetic.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"polyverify {__version__}")
    commands = Commands(parser)
    for group, heading in _GROUPS:
        commands.heading = heading
        group.declare(commands)
    parser.epilog = f"{commands.listing()}\n{_EXIT_CODES}"
    return parser
