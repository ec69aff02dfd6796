"""The checker as a program. Exit 0: proved; 1: rejected; 2: unreadable; 3: not decided."""

import argparse
import sys

from . import MAX_WORK, Rejected, TooLarge, Unreadable, check, load
from .reading import escaped
from .wording import MAX_WORK_HELP, assumed, subjects, work_units


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m checker", description=__doc__, allow_abbrev=False)
    parser.add_argument("path", metavar="CERTIFICATE")
    parser.add_argument("--max-work", type=work_units, default=MAX_WORK, metavar="UNITS", help=MAX_WORK_HELP)
    options = parser.parse_args(arguments)
    try:
        document = load(options.path)
        report = check(document, max_work=options.max_work)
    except Rejected as error:
        print(f"Rejected at {error}")
        return 1
    except (Unreadable, TooLarge, MemoryError) as error:
        print(f"{options.path}: {str(error) or 'the memory ran out'}", file=sys.stderr)
        return 2 if isinstance(error, Unreadable) else 3
    except Exception as error:  # Python's own exit code would be 1, which here means "rejected".
        print(f"{options.path}: the checker failed with {error!r:.200}", file=sys.stderr)
        return 3
    if report.assumptions:
        print(f"Not proved: {assumed(report.assumptions, options.max_work)}. If that is so, then:")
    else:
        print("Proved:")
    print("\n".join(f"- {sentence}" for sentence in report.proved))
    for line in subjects(document["statement"]):
        print(line)
    for note in report.notes:
        print(f"Its author notes, unchecked: {escaped(note)}")
    return 3 if report.assumptions else 0


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(main(sys.argv[1:]))
