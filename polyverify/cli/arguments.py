"""The parser of all commands. No group imports anything heavy before it runs, so --help is instant."""

import argparse
from typing import NoReturn

from polyverify import __version__
from polyverify.cli import (
    certificates,
    comparisons,
    conversions,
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

_GROUPS = (
    paper,
    matrices,
    listings,
    integrality,
    integer_points,
    programs,
    symmetry_breaking,
    comparisons,
    conversions,
    certificates,
    figures,
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="polyverify",
        description="Check claims about polytopes in exact arithmetic.",
        epilog="Exit codes: 0 holds or done; 1 refuted, not a member, or rejected; 2 bad input; 3 undecided.",
    )
    parser.add_argument("--version", action="version", version=f"polyverify {__version__}")
    commands = Commands(parser)
    for group in _GROUPS:
        group.declare(commands)
    return parser
