"""Writes what both cddlib and lrs read."""

from collections.abc import Iterable, Iterator, Sequence

from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.arithmetic.sparse import ONE
from polyverify.formats.cautions import caution
from polyverify.formats.names import name_comments
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron

_LINEARITY_READ = 4095  # characters after the keyword


def _line(row: Sequence[Rational]) -> str:
    try:
        return " " + " ".join(map(str, row))
    except ValueError:  # The interpreter caps the digits that `str` writes.
        return " " + " ".join(map(rational_text, row))


def _block(
    kind: str, rows: Iterable[Sequence[Rational]], height: int, width: int, linear: Sequence[int]
) -> Iterator[str]:
    yield f"{kind}-representation"
    if linear:
        indices = "".join(f" {number}" for number in (len(linear), *(index + 1 for index in linear)))
        if len(indices) > _LINEARITY_READ:
            caution(
                f"cddlib reads only 4,096 characters of the linearity line, which has {len(indices):,}, "
                "so it will compute a wrong polyhedron; lrs reads it all"
            )
        yield "linearity" + indices
    yield from ("begin", f" {height} {width} rational")
    yield from map(_line, rows)
    yield "end"


def system_lines(
    variables: Sequence[str], rows: Iterable[Row], count: int, equations: Sequence[int]
) -> Iterator[str]:
    """Streams `count` rows, of which those at the given indices are equations."""
    forms = (row.form() for row in rows)
    vectors = ([form.get(name, 0) for name in (ONE, *variables)] for form in forms)
    # Neither program reads a matrix without rows, so the whole space is written as 1 >= 0.
    return _block(
        "H", vectors if count else [[1] + [0] * len(variables)], count or 1, len(variables) + 1, equations
    )


def write(polyhedron: Polyhedron) -> Iterator[str]:
    variables, rows = polyhedron.variables, polyhedron.rows
    yield from name_comments("*", "variable", [] if polyhedron.positional else variables)
    if polyhedron.generators is None:
        if [row.name for row in rows] != [f"r{k}" for k in range(1, len(rows) + 1)]:
            yield from name_comments("*", "row", (row.name for row in rows))
        yield from system_lines(
            variables, rows, len(rows), [k for k, row in enumerate(rows) if row.is_equation]
        )
    else:
        points, rays, lines = polyhedron.generators
        vectors = [*((1, *point) for point in points), *((0, *direction) for direction in rays + lines)]
        yield from _block(
            "V", vectors, len(vectors), len(variables) + 1, range(len(vectors) - len(lines), len(vectors))
        )
