"""What a command hands back to be printed, and what several commands do alike."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from polyverify.errors import InputError
from polyverify.files import extension

if TYPE_CHECKING:
    from polyverify.certificates.document import Certificate
    from polyverify.polyhedra.polyhedron import Polyhedron

STATUS = {"holds": 0, "refuted": 1, "undecided": 3}


class Reply(NamedTuple):
    text: Callable[[], Iterable[str]]
    json: Callable[[], Iterable[str]]
    status: int = 0
    streamed: bool = False  # The lines are worked out as they are printed, so the time limit still runs.


def reply(result: Any, status: int | None = None, more: Iterable[str] = ()) -> Reply:
    """For an object with `to_json`, and with a `verdict` unless the status is given."""
    status = STATUS[result.verdict] if status is None else status
    return Reply(lambda: [repr(result), *more], lambda: [json.dumps(result.to_json())], status)


def facts(text: str, **fields: Any) -> Reply:
    return Reply(lambda: [text], lambda: [json.dumps(fields)])


def note(message: str) -> None:
    print(f"note: {message}", file=sys.stderr)


def polyhedron_in(path: str, arguments: Namespace) -> "Polyhedron":
    from polyverify.formats.polyhedra import read_polyhedron

    polyhedron = read_polyhedron(path, decimal=arguments.decimal)
    for remark in polyhedron.notes:
        note(f"{path}: {remark}")
    return polyhedron


def require_output(path: str | None, endings: Iterable[str], *inputs: str | None) -> None:
    """Refuse a bad output file before the work, not after it."""
    if path is not None:
        extension(path, endings)
        if not os.path.isdir(os.path.dirname(path) or "."):
            raise InputError(f"cannot write {path}: its folder does not exist")
        if os.path.realpath(path) in (os.path.realpath(source) for source in inputs if source):
            raise InputError(f"cannot write {path}: the command also uses it as an input or another output")


def require_evidence_files(arguments: Namespace, *inputs: str | None) -> None:
    from polyverify.certificates.document import PROOF_ENDINGS, SAVED_ENDINGS

    require_output(getattr(arguments, "output", None), SAVED_ENDINGS, *inputs)
    require_output(None if arguments.proof == "-" else arguments.proof, PROOF_ENDINGS, *inputs)


def save_evidence(arguments: Namespace, evidence: Callable[[], "Certificate"]) -> list[str]:
    """Writes -o and --proof, and returns any lines to print."""
    paths = [path for path in (getattr(arguments, "output", None), arguments.proof) if path]
    if not paths:
        return []
    certificate, engine = evidence(), getattr(arguments, "engine", "cdd")
    for path in paths:
        if path != "-":
            certificate.save(path, engine)
    return ["", certificate.text(engine)] if "-" in paths else []
