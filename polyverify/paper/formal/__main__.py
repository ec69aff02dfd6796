"""`python -m polyverify.paper.formal`: what `polyverify verify --all-sizes` does, and then `coqchk`."""

import argparse
import signal
import sys
import tempfile
from pathlib import Path

from polyverify.errors import EngineError
from polyverify.paper.formal import coq
from polyverify.paper.formal.catalogue import chosen_formal_claims
from polyverify.paper.formal.verification import verify_in
from polyverify.runtime.progress import show_progress


def main() -> int:
    with show_progress(), tempfile.TemporaryDirectory(prefix="polyverify-coq-") as scratch:
        result = verify_in(Path(scratch), chosen_formal_claims(None))
        print(result, flush=True)
        if not result:
            return 3
        try:
            failure = coq.check_again(Path(scratch)).failure
        except EngineError as error:
            failure = str(error)
    print(f"coqchk does not confirm the proofs: {failure}" if failure else "coqchk accepts the proofs too.")
    return 3 if failure else 0


if __name__ == "__main__":
    argparse.ArgumentParser(prog="python -m polyverify.paper.formal", description=__doc__).parse_args()
    # Unwinding, unlike dying, stops Coq and removes the scratch folder.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
