"""The CPLEX `.lp` format. Only the feasible region is read; the objective just orders the variables."""

import re
import textwrap
from collections.abc import Iterator
from typing import Literal

from polyverify.arithmetic.rationals import Rational, excerpt, rational_text
from polyverify.arithmetic.sparse import ONE, Sparse, dot
from polyverify.display.typeset import FLIPPED
from polyverify.errors import InputError
from polyverify.formats.algebra import Tokens
from polyverify.formats.names import commented_names, name_comments
from polyverify.formats.solvers import in_integers, solver_names
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron

_NAME = r"[^\s0-9.+\-*/^<>=:\[\]][^\s+\-*^<>=:\[\]]*(?:\[[^\s\[\]]*\])*"
_HEADINGS = {
    "objective": r"(?:min|max)(?:imi[sz]e|imum)?",
    "rows": r"subject\s+to|such\s+that|s\.t\.|st\.?|lazy\s+constraints",
    "bounds": r"bounds?",
    "general": r"gen(?:erals?)?|int(?:egers?)?",
    "binary": r"bin(?:ary|aries)?",
    "semi": r"semi-continuous|semis?",
    "other": r"sos|user\s+cuts|general\s+constraints|pwl(?:obj)?",
    "end": r"end",
}
_HEADING = re.compile(
    r"\s*(?:"
    + "|".join(f"(?P<{kind}>{_HEADINGS[kind]})" for kind in reversed(_HEADINGS))
    + r")(?::|(?=\s|$))",
    re.IGNORECASE,
)
_INFINITE = 10**30
_DUMMIES = ("__dummy", "ONE_VAR_CONSTANT", "Constant")  # of PuLP, Pyomo and Gurobi
Bound = Rational | Literal["+inf", "-inf"]


def _opens_section(heading: re.Match[str], current: str | None, variables: set[str]) -> bool:
    """The keywords are not reserved: `max: x <= 1` is a row, and a variable `bin` may be binary."""
    if heading.lastgroup == "objective":
        return current is None
    if heading.lastgroup == "rows":
        return current in (None, "objective") or heading[0].strip().lower().startswith("lazy")
    rest = heading.string[heading.end() :]
    if ":" in heading[0] or re.search(r"[<>=:]|^\s*([+-]|free\s*$)", rest, re.IGNORECASE):
        return False
    return not (current in ("general", "binary") and heading[0].strip() in variables)


def _sections(lines: list[str]) -> dict[str, Tokens]:
    sections: dict[str, list[tuple[int, str]]] = {kind: [] for kind in _HEADINGS}
    content = [
        (number, line) for number, raw in enumerate(lines, 1) if (line := raw.partition("\\")[0]).strip()
    ]
    if not content or content[-1][1].strip().lower() != "end":
        raise InputError(f"line {content[-1][0] if content else 1}: the file ends without End")
    current: str | None = None
    variables: set[str] = set()
    for number, line in content[:-1]:
        if (heading := _HEADING.match(line)) and _opens_section(heading, current, variables):
            current, line = heading.lastgroup, line[heading.end() :]
        if not line.strip():
            continue
        if current is None or current == "end":
            wanted = "nothing after End" if current else "Minimize, Maximize or Subject To"
            raise InputError(f"line {number}: expected {wanted}, not {excerpt(line.strip())}")
        if current in ("semi", "other"):
            raise InputError(f"line {number}: this section (semi-continuous, SOS, ...) is not a polyhedron's")
        variables.update(names := re.findall(_NAME, line.rpartition(":")[2]))
        for name in (name for name in names if re.search("/[0-9.]+$|,$", name)):
            raise InputError(
                f"line {number}: this format has no division or commas, so {excerpt(name)} is one name"
            )
        sections[current].append((number, line))
    return {kind: Tokens(part, _NAME) for kind, part in sections.items()}


def _label(tokens: Tokens) -> str:
    if tokens.peek(1).text != ":":
        return ""
    tokens.position += 2
    return tokens.peek(-2).text


def _value(tokens: Tokens) -> Bound:
    sign = tokens.sign()
    if tokens.skip("inf") or tokens.skip("infinity"):
        return "+inf" if sign > 0 else "-inf"
    return sign * tokens.number()


def _starts_with_value(tokens: Tokens) -> bool:
    ahead = 1 if tokens.peek().text in ("+", "-") else 0
    token = tokens.peek(ahead)
    is_value = token.kind == "number" or token.text.lower() in ("inf", "infinity")
    return is_value and tokens.peek(ahead + 1).kind == "relation"


def _limits(tokens: Tokens, seen: dict[str, None]) -> tuple[Sparse, list[tuple[str, Bound]]]:
    """`sum <= value`, `value <= sum` or `value <= sum <= value`, with any relations."""
    limits = []
    if _starts_with_value(tokens):
        value = _value(tokens)
        limits.append((FLIPPED[tokens.relation()], value))
    form = {} if tokens.peek().kind == "relation" else tokens.sum(seen)
    if not limits or tokens.peek().kind == "relation":
        limits.append((tokens.relation(), _value(tokens)))
    if tokens and tokens.peek().line == tokens.peek(-1).line and tokens.peek(1).text != ":":
        raise tokens.unexpected("a new line after the right-hand side, which must be one number")
    return form, limits


def _is_void(relation: str, value: Bound, line: int) -> bool:
    if isinstance(value, str) and (relation, value) not in (("<=", "+inf"), (">=", "-inf")):
        raise InputError(f"line {line}: nothing is {relation} {value}")
    return isinstance(value, str)


def _rows(tokens: Tokens, seen: dict[str, None]) -> list[Row]:
    rows, labels = [], set()
    while tokens:
        line, label = tokens.peek().line, _label(tokens)
        if label and label in labels:
            raise InputError(f"line {line}: the row name {excerpt(label)} is used twice")
        labels.add(label)
        form, limits = _limits(tokens, seen)
        constant = form.pop(ONE, 0)
        for position, (relation, value) in enumerate(limits, start=1):
            if not _is_void(relation, value, line) and not isinstance(value, str):
                rows.append(
                    Row(
                        form,
                        relation,
                        value - constant,
                        f"{label}:{position}" if label and limits[1:] else label,
                    )
                )
    return rows


def _bounds(tokens: Tokens, seen: dict[str, None]) -> dict[tuple[str, str], Bound]:
    bounds: dict[tuple[str, str], Bound] = {}
    while tokens:
        line = tokens.peek().line
        if tokens.peek(1).text.lower() == "free":
            name = tokens.take("name", "a variable")
            tokens.position += 1
            seen[name], bounds[name, ">="], bounds[name, "<="] = None, "-inf", "+inf"
            continue
        form, limits = _limits(tokens, seen)
        if list(form.values()) != [1] or ONE in form:
            raise InputError(f"line {line}: a bound is on one variable, with no coefficient")
        for relation, value in limits:
            if not isinstance(value, str) and max(value, -value) >= _INFINITE:
                value = "+inf" if value > 0 else "-inf"
            _is_void(relation, value, line)
            bounds |= {(next(iter(form)), side): value for side in (">=", "<=") if relation in (side, "==")}
    return bounds


def _marked(tokens: Tokens, seen: dict[str, None]) -> list[str]:
    names = []
    while tokens:
        names.append(tokens.take("name", "a variable"))
    seen |= dict.fromkeys(names)
    return names


def _bound_rows(variable: str, bounds: dict[tuple[str, str], Bound], binary: bool) -> Iterator[Row]:
    lower, upper = bounds.get((variable, ">="), 0), bounds.get((variable, "<="), "+inf")
    if binary:
        lower = 0 if isinstance(lower, str) else max(lower, 0)
        upper = 1 if isinstance(upper, str) else min(upper, 1)
    for relation, value, side in ((">=", lower, "lower"), ("<=", upper, "upper")):
        if not isinstance(value, str):
            yield Row({variable: 1}, relation, value, f"{side}_{variable}")


def read(lines: list[str], name: str) -> Polyhedron:
    sections = _sections(lines)
    seen: dict[str, None] = {}
    _label(objective := sections["objective"])
    if objective:
        objective.sum(seen)
    if objective:
        raise objective.unexpected("a linear objective, then Subject To")
    rows, bounds = _rows(sections["rows"], seen), _bounds(sections["bounds"], seen)
    binary = set(_marked(sections["binary"], seen))
    marked = binary | set(_marked(sections["general"], seen))
    fixed = {
        dummy: value
        for dummy in _DUMMIES
        if not isinstance(value := bounds.get((dummy, "<="), "+inf"), str)
        and value == bounds.get((dummy, ">="))
    }
    variables, taken = [variable for variable in seen if variable not in fixed], {row.name for row in rows}
    for variable in variables:
        rows += (
            row.named("") if row.name in taken else row
            for row in _bound_rows(variable, bounds, variable in binary)
        )
    defaulted = sum((variable, ">=") not in bounds for variable in variables if variable not in binary)
    notes = [f"{defaulted} variable(s) have the format's default lower bound 0"] * bool(defaulted)
    notes += [f"the modelling tool's column {dummy} is replaced by its fixed value" for dummy in fixed]
    original = {safe: own for own, safe in solver_names(commented_names(lines, "variable")).items()}

    def restored(row: Row) -> Row:
        terms = {original.get(key, key): value for key, value in row.coefficients.items() if key not in fixed}
        return Row(terms, row.relation, row.rhs - dot(fixed, row.coefficients), row.name)

    return Polyhedron(
        (original.get(key, key) for key in variables),
        map(restored, rows),
        name=name,
        notes=notes,
        integer=[original.get(key, key) for key in variables if key in marked],
    )


def _wrapped(label: str, terms: list[tuple[str, Rational]], tail: str = "") -> list[str]:
    # A tilde stands for a space at which no line may break.
    words = [
        f"{'-' if x < 0 else '+'}~{'' if x in (1, -1) else rational_text(max(x, -x)) + '~'}{name}"
        for name, x in terms
    ]
    text = " ".join([f"{label}:", *words]) + tail
    pieces = textwrap.wrap(
        text, 120, initial_indent=" ", subsequent_indent="   ", break_long_words=False, break_on_hyphens=False
    )
    return [piece.replace("~", " ") for piece in pieces]


def write(polyhedron: Polyhedron) -> Iterator[str]:
    names, labels = solver_names(polyhedron.variables), solver_names(row.name for row in polyhedron.rows)
    if list(names) != list(names.values()):
        yield from name_comments("\\", "variable", names)
    # Listing every variable in the objective fixes the order of the columns.
    nothing: list[tuple[str, Rational]] = [(name, 0) for name in names.values()]
    yield from ("Minimize", *_wrapped("obj", nothing), "Subject To")
    for row in map(in_integers, polyhedron.rows):
        terms = [(names[name], value) for name, value in row.coefficients.items()] or nothing[:1]
        yield from _wrapped(
            labels[row.name], terms, f"~{row.relation.replace('==', '=')}~{rational_text(row.rhs)}"
        )
    yield from ("Bounds", *(f" {name} free" for name in names.values()), "End")
