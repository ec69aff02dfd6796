"""Carries names in comments, through formats that have no place for them."""

import json
import re
from collections.abc import Iterable, Iterator

from polyverify.errors import InputError

_NAMES_PER_LINE = 8
_COMMENT = re.compile(r"\W*(variable|row) names:(.*)", re.IGNORECASE)


def _token(name: str) -> str:
    # cddlib finds its keywords anywhere, even in comments, so longer words go in quotes.
    plain = re.fullmatch(r"[A-Za-z]([0-9_][A-Za-z0-9_]*)?", name)
    return name if plain else json.dumps(name).replace(" ", r"\u0020")


def name_comments(marker: str, what: str, names: Iterable[str]) -> Iterator[str]:
    tokens = map(_token, names)
    while batch := [token for _, token in zip(range(_NAMES_PER_LINE), tokens)]:
        yield f"{marker} {what} names: {' '.join(batch)}"


def commented_names(lines: Iterable[str], what: str) -> list[str]:
    names = []
    for number, line in enumerate(lines, start=1):
        if ":" in line and (match := _COMMENT.fullmatch(line)) and match[1].lower() == what:
            try:
                names += [json.loads(token) if token[0] == '"' else token for token in match[2].split()]
            except ValueError:
                raise InputError(f"line {number}: a quoted name is malformed") from None
    return names


def names_or_none(lines: Iterable[str], what: str, count: int) -> list[str] | None:
    """The names in the comments, or None if there are not `count` of them.

    For variables a wrong count is an error, since their names decide how two files match. Rows are
    often added by hand, and then just lose their names.
    """
    names = commented_names(lines, what)
    if names and len(names) != count and what == "variable":
        raise InputError(f"the comments name {len(names)} variables, but the data has {count}")
    return names if names and len(names) == count else None
