"""verify, sweep, prove and check."""

from argparse import Namespace

import polyverify
from polyverify.cli.replies import Reply, facts, note, reply, require_evidence_files, save_evidence
from polyverify.formats.text import at


def verify(a: Namespace) -> Reply:
    return reply(polyverify.verify(a.p, a.q, a.claim, method=a.method, engine=a.engine, force=a.force))


def sweep(a: Namespace) -> Reply:
    names = "jobs", "out", "method", "engine", "timeout", "memory", "scheduler", "force"
    result = polyverify.sweep(a.max_p, a.claim, progress=True, **{name: getattr(a, name) for name in names})
    if result.reused:
        note(f"{result.reused} of {len(result.cases)} cases were found finished in {a.out}")
    return reply(result)


def prove(a: Namespace) -> Reply:
    require_evidence_files(a)
    certificate = polyverify.prove(a.p, a.q)
    lines = [f"wrote {a.output}; `polyverify check` checks it", *save_evidence(a, lambda: certificate)]
    return facts("\n".join(lines), p=a.p, q=a.q, output=a.output)


def check(a: Namespace) -> Reply:
    require_evidence_files(a, a.cert)
    certificate = polyverify.Certificate.load(a.cert)
    with at(a.cert):
        verdict = certificate.check(a.engine)
    if not verdict:
        return reply(verdict)._replace(text=lambda: [f"Certificate {verdict.reason}"])
    lines = ["Proved:", *(f"- {line}" for line in verdict.statement.splitlines())]
    lines += [*(f"Trusts {trusted}." for trusted in verdict.trusts), *save_evidence(a, lambda: certificate)]
    return reply(verdict)._replace(text=lambda: lines)
