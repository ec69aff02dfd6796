"""The pieces from which proofs are written out."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from polyverify.arithmetic.sparse import linear_part
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.checker.reading import quoted
from polyverify.display.documents import Block, Heading, Line, NameList, Point
from polyverify.display.typeset import first_few

MAX_LINES = 200
Data = dict[str, Any]
Renderer = Callable[[Data, Data], Iterator[Block]]  # of a statement and its proof


def some(lines: Iterable[Block]) -> Iterator[Block]:
    lines = iter(lines)
    yield from islice(lines, MAX_LINES)
    if next(lines, None):
        yield Line(f"The certificate holds the rest; {MAX_LINES} are shown here.")


def cited(label: str) -> str:
    """A row's name in brackets, and quoted unless it is plain."""
    return f"[{label if re.fullmatch('[A-Za-z0-9_.:-]+', label) else quoted(label)}]"


def all_cited(labels: Sequence[str]) -> str:
    return first_few(list(map(cited, labels)), MAX_LINES)


def weighted(terms: dict[str, Any]) -> str:
    return " + ".join(f"{weight} × {cited(label)}" for label, weight in terms.items()) or "nothing further"


def variable_list(title: str, names: Sequence[str]) -> Line:
    """All of them, since a variable that stands in no row changes the set too."""
    return Line(f"{title} ({len(names)}):", NameList(tuple(names)))


def polyhedron_blocks(data: dict[str, Any]) -> Iterator[Block]:
    yield Heading(f"The polyhedron {quoted(data['name'])}")
    yield variable_list("Its variables, which are 0 in a point unless shown", data["variables"])
    if data.get("rows") == []:
        yield Line("It has no rows, so it is the whole space.")
    elif "rows" in data:
        yield Line("It is the set of the real points that satisfy these rows:")
        yield from some(Line(cited(row.name), row) for row in decoded_polyhedron(data).rows)
    elif not data["points"]:
        yield Line("It is the hull of no points, so it is the empty set.")
    else:
        yield Line(
            "It is the convex hull of these points, plus the cone of any rays and the span of any lines:"
        )
        for kind in ("point", "ray", "line"):
            yield from some(Line(f"{kind}:", Point(decoded_vector(vector))) for vector in data[f"{kind}s"])


def stand_in_blocks(proof: dict[str, Any]) -> Iterator[Block]:
    if data := proof.get("rows") or proof.get("generators"):
        yield from polyhedron_blocks(data)
        yield Line("That this list is complete was checked by repeating the enumeration, which is not shown.")


def validity(multipliers: dict[str, Any]) -> str:
    """Why a row holds on a polyhedron, to follow the word "by"."""
    return weighted(multipliers) if multipliers else "evaluation alone"


def preimage_blocks(proof: Data) -> Iterator[Block]:
    preimages = (decoded_vector(lift["preimage"]) for lift in proof["lifts"])
    yield from some(Line(f"generator {k}, of", Point(linear_part(x))) for k, x in enumerate(preimages))
