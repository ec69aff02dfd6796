"""Finds the sections of a PORTA or PANDA file. A keyword is a whole line."""

import re
from typing import NamedTuple

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.formats.text import MAX_VARIABLES

Numbered = list[tuple[int, str]]
DATA = ("INEQUALITIES_SECTION", "CONV_SECTION", "CONE_SECTION")
_ANY_DATA = (*DATA, "HOMOGENEOUS")
_VECTORS = ("VALID", "LOWER_BOUNDS", "UPPER_BOUNDS", "ELIMINATION_ORDER")
_OF_PANDA = {
    "INEQUALITIES_SECTION": "INEQUALIT(Y|IES)|EQUATIONS?",
    "CONV_SECTION": "CONV|CONVEX_HULL|VERTICES",
    "CONE_SECTION": "CONE|CONICAL_HULL|RAYS",
    "HOMOGENEOUS": r"VERTICES\s*/\s*RAYS",
    "INDEX": "INDEX|INDICES|NAMES?",
    "MAPS": "MAPS?",
    "REDUCED": r"REDUCED[_ ][\w /]+",
}
_PANDA_KEYWORDS = {key: re.compile(f"({words})(_SECTION)?:?") for key, words in _OF_PANDA.items()}
_DIMENSION = re.compile(r"DIM(?:ENSION)?\s*=\s*([0-9]{1,12})", re.IGNORECASE)
_LOOKS_LIKE_DATA = re.compile(r"(\([^()]*\))?[-+xX/.<>=\s]*[0-9][-+0-9xX/.<>=\s]*")


class Sections(NamedTuple):
    dimension: int | None
    lines: dict[str, Numbered]
    notes: list[str]
    is_panda: bool  # whether any of PANDA's own keywords is used
    equation_lines: set[int]  # those under PANDA's `Equations:`, which need not have a relation


def _keyword(line: str, in_comment: bool) -> tuple[str, str] | None:
    """The section that a line opens, and any numbers that follow on it."""
    first, *rest = line.upper().split(None, 1)
    if not rest and first in (*DATA, "END"):
        return first, ""
    if first in _VECTORS and (not rest or re.fullmatch(r"[-+0-9/.\s]+", rest[0])):
        return first, "".join(rest)
    if first.rstrip(":") == "COMMENT":
        return "COMMENT", ""
    if in_comment or not first[0].isalpha():
        return None
    return next(((key, "") for key, words in _PANDA_KEYWORDS.items() if words.fullmatch(line.upper())), None)


def _content(lines: list[str]) -> tuple[Numbered, Numbered | None]:
    """The lines before END, and those after it. A comment may have a line `End` of its own."""
    stripped = (
        (number, re.sub(r"^(\([^()]*\))?([^#]*).*", r"\1\2", raw.strip()) if "#" in raw else raw)
        for number, raw in enumerate(lines, start=1)
    )
    content = [(number, line) for number, raw in stripped if (line := raw.strip()) and line[0] != "*"]
    ends = [k for k, (_, line) in enumerate(content) if line.upper() == "END"]
    if not ends:
        return content, None
    end = next((k for k in ends if content[k][1] == "END"), ends[-1])
    return content[:end], content[end + 1 :]


def _require_in_place(number: int, line: str, current: str | None, has_data: bool) -> None:
    """An unknown heading must not vanish, with its section, into one that is passed over or holds names."""
    if (
        current is None
        or (current in _VECTORS and re.search("[<>=]|[A-Za-z]{2}", line))
        or (current in ("MAPS", "INDEX") and re.search("[<>=]|:$|_SECTION$", line))
    ):
        raise InputError(f"line {number}: expected DIM or the name of a section, not {excerpt(line)}")
    if current == "COMMENT" and has_data and _LOOKS_LIKE_DATA.fullmatch(line):
        raise InputError(
            f"line {number}: this looks like data, but is in a COMMENT: repeat the section's name"
        )


def sections_of(lines: list[str]) -> Sections:
    content, after = _content(lines)
    sections: dict[str, Numbered] = {}
    dimension, current, needs_end = None, None, True
    equation_lines, in_equations = set(), False
    for number, line in content:
        in_comment = current == "COMMENT"
        if (match := _DIMENSION.fullmatch(line)) and not (in_comment and dimension):
            if dimension or not 1 <= (dimension := int(match[1])) <= MAX_VARIABLES:
                raise InputError(f"line {number}: DIM must be given once, and be from 1 to {MAX_VARIABLES:,}")
        # The line below INDEX holds names, whatever they are.
        elif (current != "INDEX" or sections["INDEX"]) and (found := _keyword(line, in_comment)):
            if found[0] == "REDUCED":
                raise InputError(f"line {number}: a reduced list has only one member of each class")
            if found[0] != "END":
                current, in_equations = found[0], line.upper().startswith("EQUATION")
                sections.setdefault(current, []).extend([(number, found[1])] if found[1] else [])
                needs_end &= current not in _OF_PANDA or line.upper() in DATA
            elif not in_comment:
                raise InputError(f"line {number}: the file goes on after this END, up to another")
        else:
            _require_in_place(number, line, current, any(key in sections for key in _ANY_DATA))
            sections[str(current)].append((number, line))
            if in_equations:
                equation_lines.add(number)
    if after is None and needs_end:
        raise InputError(f"line {len(lines)}: the file ends without END")
    if not sections.keys() & set(_ANY_DATA) or (needs_end and not dimension):
        last = content[-1][0] + 1 if content else 1
        raise InputError(f"line {last}: END comes before `DIM = n` and one of {', '.join(DATA)}")
    late = [number for number, line in after or [] if line.upper() in DATA]
    notes = [f"line {number} follows END, and is not read" for number in late[:1]]
    return Sections(dimension, sections, notes, not needs_end, equation_lines)
