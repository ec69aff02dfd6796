"""The proofs about linear and integer programs, in words."""

from collections.abc import Iterator

from polyverify.arithmetic.sparse import ONE, Sparse, combine
from polyverify.certificates.encoding import decoded_row, decoded_vector
from polyverify.certificates.rendering.parts import (
    Data,
    Renderer,
    cited,
    polyhedron_blocks,
    some,
    variable_list,
)
from polyverify.checker.branching import ON_FACE
from polyverify.checker.reading import number
from polyverify.display.documents import Block, Heading, Line, Point
from polyverify.polyhedra.expressions import Expression, Row


class _Sum(Expression):
    def latex(self) -> str:
        return self._repr_latex_()[1:-1]


def model_blocks(statement: Data) -> Iterator[Block]:
    yield from polyhedron_blocks(statement["polyhedron"])
    if marked := statement["integer"]:
        yield variable_list("Only the points count at which these variables are integers", marked)
    if objective := statement.get("objective"):
        aim = "maximise" if objective["maximize"] else "minimise"
        yield Line(f"The objective is to {aim}", _Sum(decoded_vector(objective["form"])))
    if "row" in statement:
        yield Line("The row in question is", decoded_row(statement["row"]))


def point_of(member: Data) -> Point:
    return Point(decoded_vector(member["point"]))


def _leaf(node: Data, goal: str) -> str:
    terms = [
        f"{y} × {'[the face]' if label == ON_FACE else cited(label)}" for label, y in node["rows"].items()
    ]
    terms += [f"{y} × (side {int(depth) + 1})" for depth, y in node["splits"].items()]
    terms += [f"{y} × (lemma {int(position) + 1})" for position, y in node.get("lemmas", {}).items()]
    weight = number(node["claim"])
    outcome = "a contradiction" if not weight else goal if weight == 1 else f"{node['claim']} × {goal}"
    return f"{outcome}, by {' + '.join(terms) or 'no multipliers'}."


def _nodes(tree: list[Data]) -> Iterator[Block]:
    waiting: list[tuple[int, Sparse]] = []
    depth, lemmas, goal = 0, 0, "the claim"
    for node in tree:
        if "lemma" in node:
            lemmas, goal, form = lemmas + 1, "the lemma", decoded_vector(node["lemma"])
            if form == {ONE: -1}:
                yield Line(f"Lemma {lemmas}: there is no point.")
            else:
                yield Line(f"Lemma {lemmas}: every point satisfies", Row.from_form(form))
        elif "split" in node:
            depth, form = depth + 1, decoded_vector(node["split"])
            waiting.append((depth, combine([(-1, form), (-1, {ONE: 1})])))
            yield Line(f"Split {depth}. Let side {depth} be", Row.from_form(form))
        else:
            yield Line(f"This gives {_leaf(node, goal)}")
            if waiting:
                depth, form = waiting.pop()
                yield Line(f"Otherwise, at split {depth}, side {depth} is", Row.from_form(form))
            elif goal != "the claim":
                yield Line(f"That proves lemma {lemmas}.")
                depth, goal = 0, "the claim"


def tree_blocks(claim: Sparse, tree: list[Data]) -> Iterator[Block]:
    if claim == {ONE: -1}:
        yield Line("Claim: there is no point.")
    else:
        yield Line("Claim: every point satisfies", Row.from_form(claim))
    yield from some(_nodes(tree))


def how_to_read(statement: Data) -> Iterator[Block]:
    yield Heading("How to read the proof")
    if "rows" in statement["polyhedron"]:
        rest = "What such a sum leaves over is settled by the bounds on single variables."
    else:
        rest = "What such a sum leaves over is settled by evaluating it at the points, rays and lines."
    yield Line(f"A sum of multiples of rows, lemmas and sides stands for the sum of their slacks. {rest}")
    if statement["integer"]:
        yield Line("A split has two sides, and no integer point lies between them.")


def _optimal(statement: Data, proof: Data) -> Iterator[Block]:
    yield from model_blocks(statement)
    yield from how_to_read(statement)
    yield Heading("The optimum")
    yield Line(f"The value {statement['value']} is reached at", point_of(proof["member"]))
    sign, form = (
        -1 if statement["objective"]["maximize"] else 1,
        decoded_vector(statement["objective"]["form"]),
    )
    yield from tree_blocks(
        combine([(sign, form), (-sign * number(statement["value"]), {ONE: 1})]), proof["tree"]
    )


def _feasible(statement: Data, proof: Data) -> Iterator[Block]:
    yield from model_blocks(statement)
    yield Heading("The point")
    yield Line(point_of(proof["member"]))


def _infeasible(statement: Data, proof: Data) -> Iterator[Block]:
    yield from model_blocks(statement)
    yield from how_to_read(statement)
    yield Heading("The contradiction")
    yield from tree_blocks({ONE: -1}, proof["tree"])


def _unbounded(statement: Data, proof: Data) -> Iterator[Block]:
    yield from _feasible(statement, proof)
    yield Line("The polyhedron goes on for ever from there, and the objective improves, along the ray")
    yield Line(Point(decoded_vector(proof["ray"])))


def _equations(items: list[Data]) -> Iterator[Block]:
    for item in items:
        form = decoded_vector(item["form"])
        if form.keys() == {ONE}:
            yield from tree_blocks({ONE: -1}, item["trees"][0 if form[ONE] < 0 else 1])
            continue
        yield Line("An equation:", Row.from_form(form, equation=True))
        for side, tree in zip(Row.from_form(form, equation=True).sides(), item["trees"]):
            yield from tree_blocks(side, tree)


def _span(title: str, lead: str, proof: Data) -> Iterator[Block]:
    yield Heading(title)
    yield Line(lead)
    yield from some(Line("point:", point_of(member)) for member in proof["members"])
    yield from some(_equations(proof["equations"]))


def hull_blocks(statement: Data, proof: Data) -> Iterator[Block]:
    lead = "The points bound the dimension from below, and any equations bound it from above."
    yield from _span(f"The whole has dimension {statement['dimension']}", lead, proof["hull"])


def face_blocks(statement: Data, proof: Data) -> Iterator[Block]:
    yield from model_blocks(statement)
    yield from how_to_read(statement)
    yield Heading("The row is valid")
    for side, tree in zip(decoded_row(statement["row"]).sides(), proof["trees"]):
        yield from tree_blocks(side, tree)
    yield from hull_blocks(statement, proof)
    lead = "Here the row is an equation, [the face]. The equations above count too, as do the tight points."
    yield from _span(f"The face has dimension {statement['face_dimension']}", lead, proof["face"])
    if proof["further"] is not None:
        further = Row.from_form(decoded_vector(proof["further"]), equation=True)
        yield Line("So it is no facet: all of it satisfies the further equation", further)


def _violated(statement: Data, proof: Data) -> Iterator[Block]:
    yield from _feasible(statement, proof)
    yield Line("It belongs to the model, and violates the row.")
    if proof["hull"] is not None:
        yield from how_to_read(statement)
        yield from hull_blocks(statement, proof)


RENDERERS: dict[str, Renderer] = {
    "optimal": _optimal,
    "feasible": _feasible,
    "infeasible": _infeasible,
    "unbounded": _unbounded,
    "face": face_blocks,
    "violated": _violated,
}
