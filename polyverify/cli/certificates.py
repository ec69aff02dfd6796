"""check."""

from argparse import Namespace

import polyverify
from polyverify.cli.options import (
    Commands,
)
from polyverify.cli.replies import Reply, reply, require_evidence_files, save_evidence


def declare(commands: Commands) -> None:
    # Somebody else wrote the certificate, so its check never runs unbounded.
    commands.add(check, "check a certificate", "CERT", "--engine --proof", timeout=600)


def check(a: Namespace) -> Reply:
    from polyverify.formats.text import at

    require_evidence_files(a, a.cert)
    certificate = polyverify.Certificate.load(a.cert)
    with at(a.cert):
        verdict = certificate.check(a.engine)
    if not verdict:
        return reply(verdict)._replace(text=lambda: [f"Certificate {verdict.reason}"])
    lines = ["Proved:", *(f"- {line}" for line in verdict.statement.splitlines())]
    lines += [*(f"Trusts {trusted}." for trusted in verdict.trusts), *save_evidence(a, lambda: certificate)]
    return reply(verdict)._replace(text=lambda: lines)
