"""The proofs that a list is exact, in words."""

from collections.abc import Iterator

from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.certificates.rendering.comparisons import inside_blocks
from polyverify.certificates.rendering.parts import (
    Data,
    Renderer,
    cited,
    polyhedron_blocks,
    preimage_blocks,
    some,
)
from polyverify.certificates.rendering.programs import how_to_read, model_blocks, tree_blocks
from polyverify.display.documents import Assignment, Block, Heading, Line, Point


def _valid(
    subject: Data, system: Data, multipliers: list[Data], title: str = "The rows are valid"
) -> Iterator[Block]:
    if "rows" in subject:
        yield from inside_blocks(title, {"rows": None, "multipliers": multipliers}, system)
    else:
        yield Heading(title)
        yield Line("Each was evaluated at all the given points, rays and lines.")


def _exact(statement: Data, hull: Data) -> Iterator[Block]:
    yield Heading("The list is exact")
    if not hull["points"]:
        yield Line("No point satisfies the rows, so the set is empty.")
        return
    yield Line(
        "The enumeration was repeated, and shows that each solution of the rows lies in the hull of the "
        "generators. So the rows, the generators and the set in question are one set."
    )
    if "rows" in statement["list"]:
        yield Line(
            "Each listed inequality is tight at some point, but not at all generators, and no other is tight "
            "at all of those. So each is a facet, and none is listed twice. The equations are independent."
        )
    else:
        yield Line(
            "No listed point or ray is tight at all rows, and no other is tight at all the rows that it is "
            "tight at. So each is extreme, and none is listed twice. The lines are independent."
        )


def _vertices(statement: Data, proof: Data) -> Iterator[Block]:
    yield from polyhedron_blocks(statement["polyhedron"])
    yield from polyhedron_blocks(statement["list"])
    if proof["rows"]:
        yield from polyhedron_blocks(proof["rows"])
        yield from _valid(statement["polyhedron"], proof["rows"], proof["multipliers"])
    inside = {"generators": None, "weights": proof["weights"]}
    yield from inside_blocks(
        "The listed generators belong to the polyhedron", inside, statement["polyhedron"]
    )
    yield from _exact(statement, statement["list"])


def _facets(statement: Data, proof: Data) -> Iterator[Block]:
    polyhedron, listed = statement["polyhedron"], statement["list"]
    yield from polyhedron_blocks(polyhedron)
    yield from polyhedron_blocks(listed)
    yield from _valid(polyhedron, listed, proof["multipliers"])
    if "rows" not in polyhedron:
        yield from _exact(statement, polyhedron)
    elif proof["interior"] is not None:
        yield from _valid(listed, polyhedron, proof["implied"], "The listed rows imply the given ones")
        yield Heading("Each listed inequality is a facet")
        yield Line("The equations are independent. They hold, and each inequality holds strictly, at")
        yield Line(Point(decoded_vector(proof["interior"])))
        labels = (row["name"] for row in listed["rows"] if row["relation"] != "==")
        yield from some(
            Line(f"{cited(label)} alone is violated by", Point(decoded_vector(point)))
            for label, point in zip(labels, proof["needed"])
        )


def _projection(statement: Data, proof: Data) -> Iterator[Block]:
    yield from polyhedron_blocks(statement["polyhedron"])
    yield Heading("The map")
    yield from some(Line(Assignment(name, decoded_vector(form))) for name, form in statement["map"].items())
    yield from polyhedron_blocks(statement["list"])
    yield from _valid(statement["polyhedron"], statement["list"], proof["multipliers"])
    yield from polyhedron_blocks(proof["generators"])
    yield Heading("Each generator is an image")
    yield from preimage_blocks(proof)
    yield from _exact(statement, proof["generators"])


def _hull(statement: Data, proof: Data) -> Iterator[Block]:
    system, hull = (proof.get(key) or statement["list"] for key in ("rows", "generators"))
    yield from model_blocks(statement)
    yield from polyhedron_blocks(system)
    yield from how_to_read(statement)
    yield Heading("The rows are valid")
    sides = (side for row in decoded_polyhedron(system).rows for side in row.sides())
    yield from some(block for side, tree in zip(sides, proof["trees"]) for block in tree_blocks(side, tree))
    yield from polyhedron_blocks(hull)
    yield Heading("The generators belong to the hull")
    yield Line("Each point belongs to the model, and the model goes on for ever along each ray and line.")
    yield from some(
        Line(f"Point {k} is first moved along the lines, to", Point(decoded_vector(member["point"])))
        for k, member in enumerate(proof["members"])
        if member["point"] is not None
    )
    yield from _exact(statement, hull)


RENDERERS: dict[str, Renderer] = {
    "vertex-list": _vertices,
    "facet-list": _facets,
    "projection": _projection,
    "hull": _hull,
    "hull-vertices": _hull,
}
