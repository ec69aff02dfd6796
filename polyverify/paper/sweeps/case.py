"""One size of a sweep, in a process of its own, so that its limits and its death touch no other."""

import hashlib
import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import polyverify
from polyverify.answers.verdict import Verdict
from polyverify.paper.claims.catalogue import chosen_claims
from polyverify.paper.claims.report import Verification
from polyverify.paper.claims.verification import labelled
from polyverify.runtime.processes import child, failure

# The worker stops itself at the time limit and keeps what it has decided. This is the backstop.
GRACE_SECONDS = 5
POLL_SECONDS = 0.01
_PACKAGE = Path(polyverify.__file__).parent


class Case(NamedTuple):
    p: int
    q: int
    claims: list[str]
    method: str | None
    engine: str
    force: bool
    timeout: float | None
    memory: int | None

    @property
    def size(self) -> tuple[int, int]:
        return self.p, self.q

    def undecided(self, reason: str) -> Verification:
        verdict = Verdict("undecided", "", self.method or "enumeration", reason)
        claims = tuple(labelled(claim, verdict) for claim in chosen_claims(self.claims))
        return Verification(self.p, self.q, verdict.method, f"Not finished: {reason}.", claims)


@cache
def code_version() -> str:
    """The version with a digest of the source, since a checkout changes without a new version."""
    digest = hashlib.sha256()
    for path in sorted(_PACKAGE.rglob("*.py")):
        digest.update(path.relative_to(_PACKAGE).as_posix().encode() + b"\0" + path.read_bytes())
    return f"{polyverify.__version__}+{digest.hexdigest()[:16]}"


def engine_versions() -> dict[str, str]:
    from importlib import metadata  # It is slow to import, and no worker needs it.

    versions = {}
    for name in ("pycddlib", "passagemath-cddlib", "passagemath-ppl", "PyNormaliz"):
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
    return versions


def worker_command() -> list[str]:
    # Another copy of the package may be installed, and the worker must run this one.
    start = f"import sys; sys.path.insert(0, {str(_PACKAGE.parent)!r}); "
    start += f"from {__package__}.worker import main; main()"
    return [sys.executable, "-P", "-c", start, str(os.getpid())]


@contextmanager
def started(case: Case) -> Iterator[Callable[[], Verification | None]]:
    """Starts the case. The function that it yields returns the result once there is one."""
    began = time.monotonic()
    with child(worker_command(), json.dumps(case._asdict()).encode()) as (process, output, errors):

        def poll() -> Verification | None:
            if process.poll() is None:
                if case.timeout and time.monotonic() - began > case.timeout + GRACE_SECONDS:
                    return case.undecided(f"the time limit of {case.timeout:g} s was reached")
                return None
            if process.returncode:
                limit = f" under a memory limit of {case.memory} MB" if case.memory else ""
                return case.undecided(f"the worker died{limit} ({failure(process, errors)})")
            output.seek(0)
            return Verification.from_json(json.load(output))

        yield poll


def run_remotely(fields: dict[str, Any], version: str) -> dict[str, Any]:
    """What a cluster's worker runs."""
    case = Case(**fields)
    if code_version() != version:
        reason = f"the cluster runs polyverify {code_version()}, and this is {version}"
        return case.undecided(reason).to_json()
    with started(case) as poll:
        while (result := poll()) is None:
            time.sleep(POLL_SECONDS)
    return result.to_json()
