"""What the LP and MPS writers share: rows in integers, and names that solvers accept."""

import re
from collections.abc import Iterable
from math import lcm

from polyverify.arithmetic.sparse import scaled
from polyverify.polyhedra.expressions import Row

_KEYWORDS = re.compile(
    r"(min|max)(imi[sz]e|imum)?|subject|such|st|bounds?|gen(erals?)?|int(egers?)?|bin(ary|aries)?"
    r"|semis?|sos|free|end|obj|rhs|bnd|(inf|nan).*|e[0-9]*",
    re.IGNORECASE,
)


def in_integers(row: Row) -> Row:
    """These formats have no fractions, and a rounded decimal would be another polyhedron."""
    scale = lcm(row.rhs.denominator, *(value.denominator for value in row.coefficients.values()))
    return (
        row if scale == 1 else Row(scaled(scale, row.coefficients), row.relation, scale * row.rhs, row.name)
    )


def solver_names(names: Iterable[str]) -> dict[str, str]:
    """Each name as it is if that is safe, or else a distinct safe one."""
    result = dict.fromkeys(names, "")
    for position, name in enumerate(result, start=1):
        safe = name
        if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_.(),]{0,200}", name) or _KEYWORDS.fullmatch(name):
            safe = f"_{position}_" + re.sub("[^A-Za-z0-9]", "_", name[:40])
            while safe in result:
                safe += "_"
        result[name] = safe
    return result
