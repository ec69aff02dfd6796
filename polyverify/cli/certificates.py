"""check."""

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import polyverify
from polyverify.cli.inputs import matrix_in, max_work_in, polyhedra_in
from polyverify.cli.options import MAP, READING, Commands
from polyverify.cli.replies import Reply, reply, require_evidence_files

if TYPE_CHECKING:
    from polyverify.answers.verdict import Verdict
    from polyverify.certificates.document import Certificate


def declare(commands: Commands) -> None:
    # Somebody else wrote the certificate, so its check never runs unbounded.
    command = commands.add(
        check,
        "check a certificate",
        "CERT",
        f"--engine --proof --all-integer {READING}",
        timeout=600,
    )
    command.add_argument(
        "--against", nargs="+", metavar="FILE", help="and that it speaks of these, in the question's order"
    )
    command.add_argument("--map", metavar="FILE", help=f"and of this map: {MAP}")
    command.add_argument(
        "--on", nargs="+", action="extend", metavar="NAME", help="and of the projections on these variables"
    )
    command.add_argument(
        "--max-work",
        metavar="UNITS",
        help="the checker's work for repeating enumerations, or `unlimited`; past it, --engine is trusted",
    )


def _originals(a: Namespace, certificate: "Certificate") -> list[Any] | None:
    from polyverify.comparisons.originals import MATRIX_KEYS, WITH_FURTHER_ROWS

    if a.against is None:
        return None
    if certificate.kind in MATRIX_KEYS:
        return [matrix_in(path, a) for path in a.against]
    # The option is for the question's model alone: a rewritten one may have new continuous variables.
    count = 1 if certificate.kind in WITH_FURTHER_ROWS else len(a.against)  # ROWS is read against the model.
    models = polyhedra_in(Namespace(**vars(a) | {"all_integer": False}), *a.against[:count])
    return [*models, *a.against[count:]]


def _lines(verdict: "Verdict") -> Iterator[str]:
    if not verdict:
        yield f"Certificate {verdict.reason}" if verdict.verdict == "refuted" else repr(verdict)
        if verdict.counterexample:
            yield str(verdict.counterexample)
        return
    yield "Proved:"
    yield from (f"- {line}" for line in verdict.statement.splitlines())
    yield from (f"Note: {note}" for note in verdict.notes)
    yield from (f"Trusts {trusted}." for trusted in verdict.trusts)


def _proof(certificate: "Certificate", verdict: "Verdict", path: str) -> list[str]:
    """Writes the proof of an accepted certificate, or returns it as lines to print."""
    from polyverify.certificates.document import write_proof
    from polyverify.certificates.rendering import proof_blocks
    from polyverify.display.documents import plain_text

    blocks = proof_blocks(certificate.data, verdict)
    if path == "-":
        return ["", plain_text(blocks)]
    write_proof(path, blocks)
    return []


def check(a: Namespace) -> Reply:
    from polyverify.checker import MAX_WORK
    from polyverify.formats.text import at

    require_evidence_files(a, a.cert, a.map, *a.against or ())
    max_work = max_work_in(a, MAX_WORK)
    certificate = polyverify.Certificate.load(a.cert)
    against, mapping = _originals(a, certificate), a.map and polyverify.read_map(a.map)
    with at(a.cert):
        verdict = polyverify.check(
            certificate,
            a.engine,
            against=against,
            mapping=mapping,
            on=a.on,
            all_integer=a.all_integer,
            max_work=max_work,
        )
    lines = list(_lines(verdict))
    if verdict and a.proof:
        lines += _proof(certificate, verdict, a.proof)
    return reply(verdict)._replace(text=lambda: lines)
