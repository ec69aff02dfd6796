"""The process that verifies one case: a JSON request on standard input, the verdicts on output."""

import json
import os
import sys
from contextlib import suppress

from polyverify.errors import FAULT, EngineError, LimitReached
from polyverify.runtime.worker import bound_to_parent


def _limit_memory(megabytes: int) -> None:
    """Applies to this process, and separately to each engine that it starts."""
    if sys.platform != "win32":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        wanted = min(megabytes * 2**20, sys.maxsize if ceiling == resource.RLIM_INFINITY else ceiling)
        # macOS refuses this limit, and the case then runs without one.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (wanted, ceiling))


def main() -> None:
    if not bound_to_parent(int(sys.argv[1])):
        return
    # No floating-point matrix is multiplied here, and idle BLAS threads would spin and take memory.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    from polyverify.paper.claims.verification import verify
    from polyverify.paper.sweeps.case import Case

    case = Case(**json.load(sys.stdin))
    if case.memory:
        _limit_memory(case.memory)
    try:
        result = verify(
            case.p,
            case.q,
            case.claims,
            method=case.method,
            engine=case.engine,
            timeout=case.timeout,
            force=case.force,
        )
    except EngineError as error:
        result = case.undecided(f"{FAULT}: {error}")
    except LimitReached as error:
        result = case.undecided(str(error))
    json.dump(result.to_json(), sys.stdout)
