"""The checker as a program. Exit 0: proved; 1: rejected; 2: unreadable; 3: not decided."""

import sys

from . import Rejected, TooLarge, Unreadable, check, load
from .reading import escaped
from .wording import subjects


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("usage: python -m checker CERTIFICATE", file=sys.stderr)
        return 2
    try:
        document = load(arguments[0])
        report = check(document)
    except Rejected as error:
        print(f"Rejected at {error}")
        return 1
    except (Unreadable, TooLarge, MemoryError) as error:
        print(f"{arguments[0]}: {str(error) or 'the memory ran out'}", file=sys.stderr)
        return 2 if isinstance(error, Unreadable) else 3
    except Exception as error:  # Python's own exit code would be 1, which here means "rejected".
        print(f"{arguments[0]}: the checker failed with {error!r:.200}", file=sys.stderr)
        return 3
    if report.assumptions:
        print("Not proved: that an enumeration in this file is complete. If it is, then:")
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
