"""Finds the sections of an LP file."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Final, NamedTuple

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.formats.signatures import writer_of

Line = tuple[int, str]
_HEADINGS = {
    "objective": r"(?:min|max)(?:imi[sz]e|imum)?(?:\s+multi-objectives?)?",
    "rows": r"subject\s+to|such\s+that|s\.t\.|st\.?",
    "lazy": r"lazy\s+constraints(?:\s+-?[0-9]\s*$)?",
    "cuts": r"user\s+cuts",
    "bounds": r"bounds?",
    "general": r"gen(?:erals?)?",
    "integers": r"int(?:egers?)?",
    "binary": r"bin(?:ary|aries)?",
    "semi": r"semi-?continuous|semi-?integers?|semis?",
    "other": r"sos[12]?|gen(?:eral)?\s+constr(?:aint)?s?|gencons|pwl(?:obj)?|scenario(?=\s+\w)",
    "end": r"end",
}
_HEADING = re.compile(
    r"\s*(?:"
    + "|".join(f"(?P<{kind}>{_HEADINGS[kind]})" for kind in reversed(_HEADINGS))
    + r")(?::|(?=\s|$))",
    re.IGNORECASE,
)
MARKS: Final = ("binary", "general", "integers")
# These put a space around each name, and indent all but the headings.
SOLVERS = ("Gurobi", "SCIP", "HiGHS", "CPLEX")
# PuLP's only comment is the model's name, so the lines that follow it must fit too.
_PULP_OPENING = re.compile(r"\\\* \S* \*\\\n(Min|Max)imize\n[^\s:]+:( |$)", re.IGNORECASE)


class Sections(NamedTuple):
    lines: dict[str, list[Line]]
    comments: list[str]
    sense: str  # the objective's heading, in lower case
    writer: str  # the program that wrote the file, if it is known
    notes: list[str]


def _opens_section(heading: re.Match[str], current: str | None, above: list[Line], by_solver: bool) -> bool:
    """The keywords are not reserved: `max: x <= 1` is a row, and a variable `bin` may be binary."""
    line, word = heading.string, heading[0].strip()
    if heading.lastgroup == "objective":
        return current is None
    if heading.lastgroup == "rows":
        return current in (None, "objective")
    if heading.lastgroup in ("lazy", "cuts"):
        return True
    if ":" in word or re.search(r"[<>=:]|^\s*([+-]|free\s*$)", line[heading.end() :], re.IGNORECASE):
        return False
    if by_solver and not line[0].isspace():
        return True
    if current in MARKS or by_solver:  # Here a keyword is a name if an earlier line uses it as one.
        mention = re.compile(rf"(?:^|[\s+\-*:<>=])[0-9.]*{re.escape(word)}(?![^\s+\-*<>=])")
        return not any(word in text and mention.search(text) for _, text in above)
    return True


def _require_end(content: list[Line]) -> None:
    if content and content[-1][1].strip().lower() == "end":
        return
    for number, line in content:
        if line.rstrip().endswith(";") or line.lstrip().startswith(("/*", "//")):
            raise InputError(
                f"line {number}: this is lp_solve's dialect, and only that of CPLEX is read: "
                "convert it with `lp_solve -parse FILE -wfmps OUT.mps`"
            )
    raise InputError(f"line {content[-1][0] if content else 1}: the file ends without End")


def _notes_on_skipped_text(lines: list[str], sections: dict[str, list[Line]], writer: str) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        if "*\\" in line and "\\*" in line and line.rpartition("*\\")[2].partition("\\")[0].strip():
            yield f"a comment runs to the end of its line, so the text after *\\ in line {number} is not read"
            break
    marks = () if writer else (line for kind in MARKS for line in sections[kind])
    for number, line in marks:
        if _HEADING.fullmatch(word := line.strip()):
            yield f"{excerpt(word)} in line {number} is a variable, as above it; solvers may see a heading"
            break


def sections_of(lines: list[str]) -> Sections:
    comments = [line.strip() for line in lines if line.lstrip().startswith("\\")]
    opening = "\n".join(islice(filter(None, map(str.strip, lines)), 3))
    writer = writer_of(comments) or ("PuLP" if _PULP_OPENING.match(opening) else "")
    by_solver = writer in SOLVERS
    content = [
        (number, line) for number, raw in enumerate(lines, 1) if (line := raw.partition("\\")[0]).strip()
    ]
    _require_end(content)
    sections: dict[str, list[Line]] = {kind: [] for kind in _HEADINGS}
    above: list[Line] = []
    current, sense = None, ""
    for number, line in content[:-1]:
        if (heading := _HEADING.match(line)) and _opens_section(heading, current, above, by_solver):
            current, line = heading.lastgroup, line[heading.end() :]
            sense = heading[0].strip().lower() if current == "objective" else sense
            if not line.strip():
                continue
        if current is None or current == "end":
            wanted = "nothing after End" if current else "Minimize, Maximize or Subject To"
            raise InputError(f"line {number}: expected {wanted}, not {excerpt(line.strip())}")
        if current in ("semi", "other"):
            raise InputError(f"line {number}: this section (semi-continuous, SOS, ...) is not a polyhedron's")
        above.append((number, line))
        sections[current].append((number, line))
    return Sections(sections, comments, sense, writer, list(_notes_on_skipped_text(lines, sections, writer)))
