"""verify, sweep, prove and check."""

from argparse import Namespace

import polyverify
from polyverify.cli.replies import Reply, facts, note, reply, require_evidence_files, save_evidence
from polyverify.errors import InputError


def verify(a: Namespace) -> Reply:
    return reply(polyverify.verify(a.p, a.q, a.claim, method=a.method, engine=a.engine, force=a.force))


def sweep(a: Namespace) -> Reply:
    given = {name: value for name in ("timeout", "memory") if (value := getattr(a, name)) is not None}
    options = {name: getattr(a, name) for name in ("jobs", "out", "method", "engine", "scheduler", "force")}
    result = polyverify.sweep(a.max_p, a.claim, progress=True, **options, **given)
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
    try:
        verdict = certificate.check(a.engine)
    except InputError as error:
        raise InputError(f"{a.cert}: {error}") from None
    if not verdict:
        return reply(verdict)._replace(text=lambda: [f"Certificate {verdict.reason}"])
    lines = ["Proved:", *(f"- {line}" for line in verdict.statement.splitlines())]
    lines += [*(f"Trusts {trusted}." for trusted in verdict.trusts), *save_evidence(a, lambda: certificate)]
    return reply(verdict)._replace(text=lambda: lines)
