"""verify, sweep and prove."""

from argparse import Namespace

import polyverify
from polyverify.cli.options import (
    CERTIFICATE,
    Commands,
    whole_number,
    whole_numbers,
)
from polyverify.cli.replies import Reply, facts, note, reply, require_evidence_files, save_evidence
from polyverify.errors import InputError


def declare(commands: Commands) -> None:
    checking = "--claim --method --engine --force"
    command = commands.add(verify, "check the paper's claims, for one size or for all", "", checking)
    command.add_argument("size", nargs="*", metavar="P Q")
    command.add_argument("--all-sizes", action="store_true", help="prove them for all p and q, with Coq")
    command.set_defaults(engine=None)

    # Nobody watches a sweep, so it never runs unbounded.
    command = commands.add(
        sweep,
        "check them for all q <= p <= N",
        "",
        checking,
        timeout=600,
        limit="give up on a case after this long",
    )
    command.set_defaults(engine=None, self_timed=True)
    command.add_argument("--max-p", type=whole_number, required=True, metavar="N")
    command.add_argument("--jobs", type=whole_number, metavar="J", help="default: one for each core")
    command.add_argument("--out", metavar="DIR", help="store each finished case here, and resume from it")
    command.add_argument(
        "--memory", type=whole_number, default=4096, metavar="MB", help="for each case; default: 4096"
    )
    command.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")

    summary = "prove the theorems for one size, without enumeration"
    commands.add(prove, summary, "P Q", "--proof", output=CERTIFICATE, needs_output=True)


def verify(a: Namespace) -> Reply:
    if a.all_sizes:
        if a.size or a.method or a.force:
            raise InputError("--all-sizes takes no P Q, --method or --force")
        return reply(polyverify.verify_all_sizes(a.claim, progress=True))
    if len(a.size) != 2:
        raise InputError("expected P and Q, or --all-sizes (see `polyverify verify --help`)")
    p, q = whole_numbers(a.size)
    return reply(polyverify.verify(p, q, a.claim, method=a.method, engine=a.engine, force=a.force))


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
