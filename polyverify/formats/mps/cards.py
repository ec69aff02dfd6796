"""Splits an MPS file into its sections, and a line into its fields."""

import re

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError

Card = tuple[int, str]  # a line, with its number
_LINEAR = ("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_WITH_ARGUMENT = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_NOT_POLYHEDRAL = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints"),
    **dict.fromkeys(("GENCONS", "PWLOBJ", "PWLNAM", "PWLCON"), "general or piecewise linear constraints"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
}
_SENSE = re.compile(r"\s*((obj\w*\s*)?sense|(min|max)(imi[sz]e|imum)?)\b", re.IGNORECASE)
_KEYWORDS = {*_LINEAR, *_WITH_ARGUMENT, *_NOT_POLYHEDRAL}
# The six fields start in columns 2, 5, 15, 25, 40 and 50. Columns 73 to 80 may number the card.
_FIXED_CARD = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) {11}.{0,8}")


def _is_heading(keyword: str, line: str, has_rows: bool) -> bool:
    """Keywords are not reserved: a column may be called NAME, and the right-hand side usually is RHS."""
    if keyword in _WITH_ARGUMENT and not has_rows:
        return True
    count = len(line.split())
    takes_words = keyword == "LAZYCONS" or keyword not in _LINEAR  # Gurobi says how lazy the rows are.
    return count == 1 or (not line[0].isspace() and takes_words and count != 3)


def _require_only_a_name(cards: list[Card]) -> None:
    """NAME has one value, perhaps on the next line. Anything more is a section that we do not know."""
    for position, (number, line) in enumerate(cards):
        if position or (line[0].isspace() and _SENSE.match(line)):
            raise _unknown_section(number, line)


def _unknown_section(number: int, line: str) -> InputError:
    advice = ": the sense is written OBJSENSE, then MAX or MIN" if _SENSE.match(line) else ""
    return InputError(f"line {number}: expected a section such as ROWS, not {excerpt(line.strip())}{advice}")


def sections_of(lines: list[str]) -> tuple[dict[str, list[Card]], list[str]]:
    """The cards of each section, and the comments. Those of ENDATA are the lines that follow it."""
    sections: dict[str, list[Card]] = {}
    comments, current = [], None
    for number, line in enumerate(lines, start=1):
        if not (words := line.split(None, 1)):
            continue
        keyword = words[0].upper()
        if line[0] == "*" or keyword == "*":
            comments.append(line)
        elif keyword in _KEYWORDS and _is_heading(keyword, line, "ROWS" in sections):
            if "ENDATA" in sections and keyword in _LINEAR[:-1]:
                raise InputError(f"line {number}: a second model follows ENDATA")
            if "ENDATA" in sections and keyword in _WITH_ARGUMENT[1:]:
                raise InputError(f"line {number}: {keyword} follows ENDATA, where solvers stop reading")
            current = sections.setdefault("OBJSENSE" if keyword == "OBJSENS" else keyword, [])
            if keyword == "NAME" and "ENDATA" in sections:  # It introduces a quadratic objective.
                current = sections["ENDATA"]
            elif words[1:] and keyword in _WITH_ARGUMENT:
                current.append((number, words[1]))
        elif (
            current is None
            or (len(words) == 1 and current is sections.get("COLUMNS"))
            or (current is sections.get("NAME") and not line[0].isspace())
        ):
            raise _unknown_section(number, line)
        else:
            current.append((number, line))
    _require_only_a_name(sections.get("NAME", []))
    for keyword, what in _NOT_POLYHEDRAL.items():
        if cards := sections.get(keyword):
            raise InputError(f"line {cards[0][0]}: {keyword} holds {what}, which no polyhedron has")
    for keyword in ("ENDATA", "ROWS", "COLUMNS"):
        if keyword not in sections:
            raise InputError(f"line {len(lines)}: the file ends without {keyword}")
    return sections, comments


def free_fields(line: str) -> list[str]:
    return (re.split(r"\s\$(?:\s|$)", line)[0] if "$" in line else line).split()


def _fixed_columns(line: str) -> re.Match[str] | None:
    for start in (14, 39):
        if line[start : start + 1] == "$":
            line = line[:start]
    return _FIXED_CARD.fullmatch(line.rstrip().ljust(72))


def is_fixed_format(line: str) -> bool:
    return "\t" not in line and _fixed_columns(line) is not None


def fixed_fields(line: str) -> list[str]:
    """Names may hold spaces. A blank second field stays, as an empty name."""
    match = _fixed_columns(line)
    assert match is not None
    fields = [field.strip() for field in match.groups()]
    return [field for position, field in enumerate(fields) if field or position == 1]
