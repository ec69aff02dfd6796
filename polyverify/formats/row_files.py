"""A file of further rows over a model's variables, whose names say which family each is in."""

import re
from collections.abc import Iterator
from pathlib import Path

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.formats.lp import reader as lp_reader
from polyverify.formats.mps import reader as mps_reader
from polyverify.formats.polyhedra import SYSTEM_WRITERS, read_polyhedron
from polyverify.formats.rounding import rounding_notes
from polyverify.formats.row_text import as_row
from polyverify.formats.text import at, read_lines
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike, extension
from polyverify.runtime.limits import check_deadline

STAND_IN_NAME = re.compile(r"\br\d+_*\b")  # what a row gets that has no name
_BARE_ENDINGS = (".txt", ".rows")
_LP_HEADING = re.compile(r"\s*(subject\s+to|such\s+that|s\.t\.|st\.?)(\s|:\s*$|$)", re.IGNORECASE)
_LABEL = re.compile(r"\s*([^\s<>=]+)\s*:(.*)")


def family_of(name: str) -> str:
    """A row's name up to the first `_`, without the number of a repeated name or of a range's side."""
    return re.sub(r"(:[12])?(#\d+)*$", "", name).partition("_")[0]


def _statements(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Each row with its first line. It goes on until it has a relation and something after that."""
    start, text = 0, ""
    for number, raw in enumerate(lines, 1):
        line = re.split(r"\\|(?:^|\s)#", raw)[0].strip().removesuffix(";")
        if line and (text or line.lower() != "end"):
            if text and _LABEL.match(line):
                yield start, text
                text = ""
            start, text = start if text else number, f"{text} {line}"
            if re.search(r"[<>=].*[^\s<>=+\-]$", text):
                yield start, text
                text = ""
    if text:
        yield start, text


def _bare_rows(lines: list[str], model: Polyhedron) -> list[Row]:
    rows, variables = [], Polyhedron(model.variables)
    for number, text in _statements(lines):
        check_deadline()
        name, body = labelled.groups() if (labelled := _LABEL.match(text)) else ("", text)
        with at(f"line {number}"):
            if not re.search("[<>=]", body):
                raise InputError(f"expected a row such as `name: x + y <= 1`, not {excerpt(text.strip())}")
            rows.append(as_row(body.strip(), variables).named(name))
    return rows


def _over_the_model(system: Polyhedron, model: Polyhedron) -> tuple[list[Row], list[str]]:
    """Variables match by name; or by position, if one side has no names of its own."""
    if system.generators is not None:
        raise InputError("it lists points, and rows are needed")
    known = set(model.variables)
    if (system.positional or model.positional) and not known.issuperset(system.variables):
        if (count := len(system.variables)) != len(known):
            raise InputError(f"its {count} variables match by position, but the model has {len(known)}")
        if not system.positional:
            raise InputError(f"the model's variables have no names, so call them x1 to x{count} here")
        names = dict(zip(system.variables, model.variables))
        rows = [
            Row({names[name]: a for name, a in row.coefficients.items()}, row.relation, row.rhs, row.name)
            for row in system.rows
        ]
        return rows, ["its variables are matched with the model's by position"]
    for row in system.rows:
        with at(f"row {excerpt(row.name)}"):
            as_row(row, model)
    return list(system.rows), []


def _without_stand_in_names(rows: list[Row], lines: list[str]) -> list[Row]:
    """A reader numbers the rows that have no name, and that makes no family of each."""
    written = set(STAND_IN_NAME.findall("\n".join(lines)))
    return [r.named("") if STAND_IN_NAME.fullmatch(r.name) and r.name not in written else r for r in rows]


def read_rows(path: PathLike, model: Polyhedron) -> tuple[list[Row], list[str]]:
    """The rows, and notes. A bound is a row only if the file states it and the model does not."""
    ending, name = extension(path, [*SYSTEM_WRITERS, *_BARE_ENDINGS]), Path(path).name
    system = read_polyhedron(path) if ending in (".ine", ".ieq") else None
    notes: list[str] = []
    with at(path):
        lines = read_lines(path)
        if ending == ".mps":
            system = mps_reader.read(lines, name, implied_bounds=False)
        elif system is None and any(map(_LP_HEADING.match, lines)):
            system = lp_reader.read(lines, name, implied_bounds=False)
        if system is None:
            rows = _bare_rows(lines, model)
        else:
            rows, notes = _over_the_model(system, model)
            own = {row for row in model.rows if row.name.startswith(("lower_", "upper_"))}
            rows = _without_stand_in_names([row for row in rows if row not in own], lines)
            notes += system.remarks
    notes += rounding_notes(Polyhedron(model.variables, [row.named("") for row in rows]))
    notes += [] if rows else ["it has no rows"]
    return rows, [f"{name}: {note}" for note in dict.fromkeys(notes)]
