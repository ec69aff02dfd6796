"""What a command hands back to be printed, and what several commands do alike."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from polyverify.arithmetic.rationals import rational_text
from polyverify.cli.tables import as_asked, saving_options
from polyverify.errors import InputError
from polyverify.runtime.files import extension

if TYPE_CHECKING:
    from polyverify.answers.facet_table import FacetTable
    from polyverify.answers.vertex_table import VertexTable
    from polyverify.certificates.document import Certificate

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
    certificate, engine = evidence(), getattr(arguments, "engine", "auto")
    for path in paths:
        if path != "-":
            certificate.save(path, engine)
    return ["", certificate.text(engine)] if "-" in paths else []


def verdict_reply(result: Any, arguments: Namespace) -> Reply:
    """For the result of a question, whose evidence goes to -o and --proof."""
    for remark in result.notes:  # They belong to the verdict, and must be seen where that is piped away.
        if arguments.json or not sys.stdout.isatty():
            note(remark)
    if result.verdict != "undecided":
        return reply(result, more=save_evidence(arguments, result.certificate))
    for path in (arguments.output, arguments.proof):
        if path not in (None, "-"):
            note(f"there is no evidence, so {path} was not written")
    return reply(result)


def counted(count: int) -> Reply:
    # json.dumps would stop at the interpreter's cap on the digits of an integer.
    return Reply(lambda: [rational_text(count)], lambda: [f'{{"count": {rational_text(count)}}}'])


def require_count_or_output(arguments: Namespace) -> None:
    if arguments.count and arguments.output:
        raise InputError("--count only prints a number, so it does not go with -o")


def print_notes(arguments: Namespace, notes: Iterable[str]) -> None:
    """Unless a table is printed, which shows them itself."""
    if arguments.count or arguments.output or arguments.json:
        for remark in notes:
            note(f"{arguments.model}: {remark}")


def require_list_evidence(arguments: Namespace, *inputs: str | None) -> None:
    """For the --certificate and --proof of a list."""
    if arguments.certificate or arguments.proof:
        from polyverify.certificates.document import PROOF_ENDINGS, SAVED_ENDINGS

        if getattr(arguments, "classes", False):
            raise InputError("classes have no certificate: --certificate and --proof go with the whole list")
        proof = None if arguments.proof == "-" else arguments.proof
        require_output(arguments.certificate, SAVED_ENDINGS, arguments.output, *inputs)
        require_output(proof, PROOF_ENDINGS, arguments.output, arguments.certificate, *inputs)


def followed_by(answer: Reply, lines: Iterable[str]) -> Reply:
    return answer._replace(text=lambda: chain(answer.text(), lines))


def list_reply(table: "FacetTable | VertexTable", arguments: Namespace) -> Reply:
    """Counts, prints or saves the table, and certifies it first if that is asked for."""
    table, output, proof = as_asked(table, arguments), arguments.output, []
    if arguments.certificate or arguments.proof:
        table = table.certified()
        paths = Namespace(output=arguments.certificate, proof=arguments.proof, engine=arguments.engine)
        proof = save_evidence(paths, table.certificate)
    if getattr(arguments, "count", False):
        answer = counted(table.count)
    elif output is None:
        answer = Reply(table.table().text, table.json, streamed=True)
    else:
        table.save(output, **saving_options(arguments))
        lines = [f"wrote {output}: {table.table().title}, obtained {table.obtained}"]
        lines += (f"Trusts {trusted}." for trusted in table.trusts)
        answer = facts(
            "\n".join(lines), count=table.count, output=output, obtained=table.obtained, trusts=table.trusts
        )
    return followed_by(answer, proof)
