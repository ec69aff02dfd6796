"""The proof that sorting interchangeable columns keeps an optimum, in words."""

from collections.abc import Iterator
from typing import Any

from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.certificates.rendering.parts import Renderer, cited, polyhedron_blocks, some, variable_list
from polyverify.display.documents import Assignment, Block, Heading, Line, NameList


def _matrix_blocks(position: int, orbitope: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    matrix = orbitope["matrix"]
    yield Heading(f"Matrix {position}, with {len(matrix)} rows and {len(matrix[0])} columns")
    yield Line("Its entries are integers from 0 up.")
    reasons = [f"has a sum of at most 1 by {cited(label)}" for label in proof["at_most_one"]]
    for i, label in enumerate(proof["at_least_one"]):
        reasons[i] += f", and of at least 1 by {cited(label)}"
    yield from some(Line("The row", NameList(tuple(row)), reason) for row, reason in zip(matrix, reasons))
    yield Line("Each of these swaps keeps the rows, bounds, marks and objective, and the earlier matrices:")
    yield from some(_swap_line(j, pairs) for j, pairs in enumerate(proof["swaps"], start=2))
    yield Line(
        "Together they put the columns of any solution in lexicographically decreasing order.",
        f"Every matrix in that order extends to a solution of the rows of the form {orbitope['form']}.",
    )


def _swap_line(column: int, pairs: list[list[str]]) -> Line:
    if not pairs:
        return Line(f"Exchange columns 1 and {column}.")
    firsts, seconds = zip(*pairs)
    return Line(f"Exchange columns 1 and {column}, and in turn", NameList(firsts), "with", NameList(seconds))


def _sorted_columns(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    given, objective = statement["polyhedron"], statement["objective"]
    yield from polyhedron_blocks(given)
    yield variable_list("Its integer variables", statement["integer"])
    if objective is None:
        yield Line("It has no objective.")
    else:
        goal = Assignment("objective", decoded_vector(objective["form"]))
        yield Line("It maximises" if objective["maximize"] else "It minimises", goal)
    for position, (orbitope, evidence) in enumerate(zip(statement["orbitopes"], proof["orbitopes"]), start=1):
        yield from _matrix_blocks(position, orbitope, evidence)
    yield Heading("What the result adds")
    result, known = decoded_polyhedron(statement["result"]), set(given["variables"])
    yield variable_list("Continuous variables", [name for name in result.variables if name not in known])
    yield from some(Line(cited(row.name), row) for row in result.rows[len(given["rows"]) :])


RENDERERS: dict[str, Renderer] = {"sorted-columns": _sorted_columns}
