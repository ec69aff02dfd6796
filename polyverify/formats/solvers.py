"""What the LP and MPS writers share: exact decimals, bounds, and names that solvers accept."""

import re
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import inf, lcm

from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.arithmetic.sparse import ONE, scaled
from polyverify.formats.cautions import caution
from polyverify.formats.names import name_comments
from polyverify.formats.programs import INFINITE, Bound, Column, Constraint, Program
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.naming import unused_name
from polyverify.polyhedra.polyhedron import Polyhedron

DUMMY = re.compile("__dummy|ONE_VAR_CONSTANT|Constant[0-9]{0,2}")  # of PuLP, Pyomo and Gurobi
SCALE_COMMENT = "the objective is multiplied by"
# A word with an optional index. It must not start like an exponent, `inf`, `nan` or a range's slack.
_ALLOWED = re.compile(
    r"(?!(?i:e[0-9e]|e$|inf|nan)|Rg)[A-Za-z_][A-Za-z0-9_]{0,149}(?:\([A-Za-z0-9_,]{0,50}\))?"
)
_KEYWORDS = re.compile(
    r"(min|max)(imi[sz]e|imum)?|subject|to|such|that|st|bounds?|gen(erals?)?|int(egers?)?|bin(ary|aries)?"
    r"|semis?|sos|free|end|lazy|user|cuts|constraints|pwl(obj|nam|con)?|obj(sense?|name)?|bnd|name|rows"
    r"|columns|rhs|ranges|endata|marker|sets|[qc]section|qc?matrix|quadobj|indicators|gencons|lazycons"
    r"|(user|model)cuts|delayedrows",
    re.IGNORECASE,
)


def _stand_in(position: int, name: str, taken: Collection[str]) -> str:
    return unused_name(f"_{position}_" + re.sub("[^A-Za-z0-9]", "_", name[:40]), taken)


def solver_names(names: Iterable[str]) -> dict[str, str]:
    """Each name as it is if that is safe, or else a distinct safe one."""
    result = {name: name for name in names}
    for position, name in enumerate(result, start=1):
        if not _ALLOWED.fullmatch(name) or _KEYWORDS.fullmatch(name) or DUMMY.fullmatch(name):
            result[name] = _stand_in(position, name, result)
    return result


def original_names(names: list[str]) -> dict[str, str]:
    """Maps the stand-in that each of these names would get back to the name."""
    taken = set(names)
    return {_stand_in(position, name, taken): name for position, name in enumerate(names, start=1)}


@lru_cache(maxsize=4096)
def _decimal_places(denominator: int) -> int | None:
    """Enough decimal places for a fraction with this denominator, or None if its decimals never end."""
    places = denominator.bit_length()
    return None if pow(10, places, denominator) else places


def decimal_text(value: Bound) -> str:
    if isinstance(value, float):
        return "+inf" if value > 0 else "-inf"
    if value.denominator == 1:
        return rational_text(value)
    places = _decimal_places(value.denominator)
    assert places is not None
    digits = rational_text(abs(value.numerator) * 10**places // value.denominator).zfill(places + 1)
    return f"{'-' if value.numerator < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def _decimal_scale(values: Iterable[Rational]) -> int:
    """The factor that clears the denominators, or 1 if all values are exact decimals already.

    These formats have no fractions, and rounding would change the model.
    """
    common = lcm(*{value.denominator for value in values})
    return common if _decimal_places(common) is None else 1


def _constraint(row: Row, label: str, names: dict[str, str]) -> Constraint:
    scale: Rational = _decimal_scale([row.rhs, *row.coefficients.values()])
    if (magnitude := abs(int(scale * row.rhs))) >= INFINITE // 10:
        # Solvers would take this right-hand side, or its nearest double, for infinite.
        scale = Fraction(scale, 10 ** (len(rational_text(magnitude)) - 15))
    form, rhs = (
        (row.coefficients, row.rhs) if scale == 1 else (scaled(scale, row.coefficients), scale * row.rhs)
    )
    return Constraint(
        label,
        {names[name]: value for name, value in form.items()},
        -inf if row.relation == "<=" else rhs,
        inf if row.relation == ">=" else rhs,
    )


def _store_as_bound(row: Row, columns: dict[str, Column]) -> bool:
    """Makes a row `lower_x` or `upper_x` the column's bound, and says whether it did.

    It stays a row if a solver would round or refuse the bound, or take it for infinite.
    """
    side, _, variable = row.name.partition("_")
    if (side, row.relation) not in (("lower", ">="), ("upper", "<=")) or row.coefficients != {variable: 1}:
        return False
    column, value = columns[variable], row.rhs
    if (
        abs(int(value)) >= INFINITE // 10
        or _decimal_scale([value]) > 1
        or (column.integer and value.denominator > 1)
    ):
        return False
    lower, upper = (value, column.upper) if side == "lower" else (column.lower, value)
    if lower is None or upper is None or lower > upper:
        return False
    column.lower, column.upper = lower, upper
    return True


def _comments(marker: str, names: dict[str, str], labels: dict[str, str], scale: int) -> Iterator[str]:
    for what, renaming in (("variable", names), ("row", labels)):
        if any(own != safe for own, safe in renaming.items()):
            yield from name_comments(marker, what, renaming)
    if scale > 1:
        yield f"{marker} {SCALE_COMMENT} {rational_text(scale)}"


def for_solvers(polyhedron: Polyhedron, marker: str) -> tuple[Program, Iterator[str]]:
    """The model in safe names and exact decimals, and the comments from which we restore the original."""
    marked = set(polyhedron.integer)
    columns = {name: Column(-inf, inf, name in marked) for name in polyhedron.variables}
    rows = [row for row in polyhedron.rows if not _store_as_bound(row, columns)]
    if polyhedron.rows and not rows:  # GLPK reads no file without a row.
        columns = {name: Column(-inf, inf, name in marked) for name in polyhedron.variables}
        rows = [
            polyhedron.rows[0],
            *(row for row in polyhedron.rows[1:] if not _store_as_bound(row, columns)),
        ]
    names, labels = solver_names(polyhedron.variables), solver_names(row.name for row in rows)
    form, maximize = polyhedron.objective or ({}, False)
    if (scale := _decimal_scale(form.values())) > 1:
        factor = rational_text(scale)
        caution(f"the objective has no exact decimals, so solvers get, and report, {factor} times its value")
    program = Program(
        {names[name]: column for name, column in columns.items()},
        [_constraint(row, labels[row.name], names) for row in rows],
        {safe: scale * form.get(name, 0) for name, safe in names.items()},
        maximize,
    )
    if constant := scale * form.get(ONE, 0):  # Solvers disagree on every other way to write a constant.
        program.columns["Constant"], program.objective["Constant"] = Column(1, 1), constant
    return program, _comments(marker, names, labels, scale)
