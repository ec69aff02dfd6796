"""Declaring a command, and the options that several commands share."""

import argparse
import re
from collections.abc import Callable
from typing import Any

from polyverify.cli.inputs import READING_OPTIONS
from polyverify.cli.replies import Reply
from polyverify.errors import InputError

ENGINE_NAMES = ["auto", "cdd", "ppl", "normaliz", "cddexec", "python"]
_OPTIONS: dict[str, dict[str, Any]] = {
    "--partitioning": {"action": "store_true", "help": "exactly one 1 in each row, not at most one"},
    "--engine": {
        "choices": ENGINE_NAMES,
        "default": "auto",
        "type": str.lower,
        "help": "default: auto, but for the paper's objects cdd if it is installed",
    },
    "--method": {
        "choices": ["enumeration", "certificate"],
        "type": str.lower,
        "help": "default: whichever suits",
    },
    "--claim": {"action": "append", "metavar": "ID", "help": "check only this claim; may be repeated"},
    "--force": {"action": "store_true", "help": "go past the size limit"},
    "--all-integer": {"action": "store_true", "help": "take every variable as integer, whatever the marks"},
    "--confirm": {"action": "store_true", "help": "repeat any enumeration with a second engine"},
    "--certificate": {"metavar": "CERT", "help": "write the proof that the list is exact: .json or .json.gz"},
    "--count": {"action": "store_true", "help": "print only how many there are"},
    "--proof": {"metavar": "FILE", "help": "write the proof for people, as .txt or .tex; - prints it"},
    **READING_OPTIONS,
}
READING = " ".join(READING_OPTIONS)
ABOUT_FILES = f"--engine {READING}"
LIST = f"--certificate --proof {ABOUT_FILES}"
QUESTION = f"--method --confirm --proof {ABOUT_FILES}"
CERTIFICATE = "write the certificate: .json or .json.gz"
MAP = "lines such as `z = x1 + 2 x2 - 1/3`"


def whole_number(text: str) -> int:
    if not re.fullmatch(r"\s*[+-]?[0-9]{1,30}\s*", text):
        raise argparse.ArgumentTypeError(
            f"expected a positive integer of at most 30 digits, not {text[:40]!r}"
        )
    return int(text)


def whole_numbers(words: list[str]) -> list[int]:
    try:
        return list(map(whole_number, words))
    except argparse.ArgumentTypeError as error:
        raise InputError(str(error)) from None


# The headings of --help, by what the user has in hand.
HEADINGS = {
    "model": "a model with integer variables (LP, MPS)",
    "theorem": "a model, and families of rows that should describe its hull",
    "polyhedron": "a polyhedron, or a model's relaxation (LP, MPS, cdd, lrs, PORTA, CSV)",
    "pair": "two polyhedra",
    "certificate": "a certificate",
    "paper": "Faenza and Kaibel's paper on orbitopes (`facets P Q` and `vertices P Q` too)",
}


class Commands:
    """The list of commands, to which each group adds its own."""

    def __init__(self, parser: argparse.ArgumentParser) -> None:
        self._parsers = parser.add_subparsers(
            dest="command", required=True, metavar="COMMAND", help="one of those below; each has a --help"
        )
        self._summaries: dict[str, list[tuple[str, str]]] = {key: [] for key in HEADINGS}
        self.heading = "model"  # of the commands that are added next

    def listing(self) -> str:
        """The commands under their headings, for --help."""
        lines = []
        for key, commands in self._summaries.items():
            lines += [f"If you have {HEADINGS[key]}:"] * bool(commands)
            lines += [f"  {name:16}{summary}" for name, summary in commands] + [""] * bool(commands)
        return "\n".join(lines)

    def add(
        self,
        handler: Callable[[argparse.Namespace], Reply],
        summary: str,
        operands: str = "",
        options: str = "",
        *,
        output: str = "",
        needs_output: bool = False,
        timeout: float | None = None,
        limit: str = "give up after this long",
    ) -> argparse.ArgumentParser:
        """A command named after its handler. `output` and `limit` are the help of -o and --timeout."""
        name = handler.__name__.replace("_", "-")
        command = self._parsers.add_parser(name, description=summary, allow_abbrev=False)
        self._summaries[self.heading].append((name, summary))
        # A command that is `self_timed` hands --timeout to the library, to report what it found by then.
        command.set_defaults(handler=handler, self_timed=False)
        for operand in operands.split():
            command.add_argument(
                operand.lower(), metavar=operand, type=whole_number if operand in ("P", "Q") else str
            )
        for option in options.split():
            command.add_argument(option, **_OPTIONS[option])
        if output:
            command.add_argument("-o", "--output", metavar="FILE", required=needs_output, help=output)
        if timeout:
            limit += f"; default: {timeout}"
        command.add_argument("--timeout", type=float, default=timeout, metavar="SECONDS", help=limit)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        return command
