"""Splits an MPS file into its sections, and a line into its fields."""

import re

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError

Card = tuple[int, str]  # a line, with its number
_LINEAR = ("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_WITH_ARGUMENT = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_BEYOND = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints"),
    **dict.fromkeys(("GENCONS", "PWLOBJ", "PWLNAM", "PWLCON"), "general or piecewise linear constraints"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
}
_KEYWORDS = {*_LINEAR, *_WITH_ARGUMENT, *_BEYOND}
# The six fields start in columns 2, 5, 15, 25, 40 and 50. Columns 73 to 80 may number the card.
_GRID = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) {11}.{0,8}")


def _is_heading(keyword: str, line: str, has_rows: bool) -> bool:
    """Keywords are not reserved: a column may be called NAME, and the right-hand side usually is RHS."""
    if keyword in _WITH_ARGUMENT and not has_rows:
        return True
    count = len(line.split())
    takes_words = keyword == "LAZYCONS" or keyword not in _LINEAR  # Gurobi says how lazy the rows are.
    return count == 1 or (not line[0].isspace() and takes_words and count != 3)


def sections_of(lines: list[str]) -> tuple[dict[str, list[Card]], list[str]]:
    """The cards of each section, and the comments."""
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
            current = sections.setdefault("OBJSENSE" if keyword == "OBJSENS" else keyword, [])
            if words[1:] and keyword in _WITH_ARGUMENT:
                current.append((number, words[1]))
        elif current is None or (len(words) == 1 and current is sections.get("COLUMNS")):
            raise InputError(f"line {number}: expected a section such as ROWS, not {excerpt(line.strip())}")
        else:
            current.append((number, line))
    for keyword, what in _BEYOND.items():
        if cards := sections.get(keyword):
            raise InputError(f"line {cards[0][0]}: {keyword} holds {what}, which no polyhedron has")
    for keyword in ("ENDATA", "ROWS", "COLUMNS"):
        if keyword not in sections:
            raise InputError(f"line {len(lines)}: the file ends without {keyword}")
    return sections, comments


def free_fields(line: str) -> list[str]:
    return (re.split(r"\s\$(?:\s|$)", line)[0] if "$" in line else line).split()


def _on_grid(line: str) -> re.Match[str] | None:
    for start in (14, 39):
        if line[start : start + 1] == "$":
            line = line[:start]
    return _GRID.fullmatch(line.rstrip().ljust(72))


def fits_the_grid(line: str) -> bool:
    return "\t" not in line and _on_grid(line) is not None


def fixed_fields(line: str) -> list[str]:
    """Names may hold spaces. A blank second field stays, as an empty name."""
    match = _on_grid(line)
    assert match is not None
    fields = [field.strip() for field in match.groups()]
    return [field for position, field in enumerate(fields) if field or position == 1]
