"""Makes the solves that results.csv lacks, then rewrites the study's tables and picture in the docs."""

import argparse

from studies.symmetry.report import publish
from studies.symmetry.runs import RESULTS, complete

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m studies.symmetry", description=__doc__)
    parser.add_argument("--afresh", action="store_true", help="discard results.csv, and repeat every solve")
    if parser.parse_args().afresh:
        RESULTS.unlink(missing_ok=True)
    publish(complete())
