"""Polyhedra and maps as they stand in a certificate."""

from collections.abc import Iterable, Mapping
from typing import Any

from polyverify.answers.verdict import row_json, vector_json
from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.arithmetic.sparse import ONE, Sparse, sparse
from polyverify.checker.reading import number
from polyverify.errors import LimitReached
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Objective, Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron

MAX_DECODED_ENTRIES = 20_000_000


def encoded_grid(rows: Iterable[Iterable[Rational]]) -> list[list[str]]:
    return [list(map(rational_text, row)) for row in rows]


def encoded_point(point: Mapping[str, Rational]) -> dict[str, str]:
    return vector_json({name: value for name, value in point.items() if value and name != ONE})


def encoded_map(mapping: AffineMap) -> dict[str, Any]:
    return {name: vector_json(form) for name, form in mapping.forms.items()}


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)


def encoded_objective(objective: Objective) -> dict[str, Any]:
    return {"form": vector_json(objective.form), "maximize": objective.maximize}


def encoded_polyhedron(polyhedron: Polyhedron, name: str) -> dict[str, Any]:
    head = {"name": printable(name), "variables": list(polyhedron.variables)}
    if (generators := polyhedron.generators) is None:
        return {**head, "rows": list(map(row_json, polyhedron.rows))}
    kinds = (generators if generators.points else Generators())._asdict().items()
    return head | {
        kind: [vector_json(sparse(polyhedron.variables, v)) for v in vectors] for kind, vectors in kinds
    }


def decoded_vector(data: Mapping[str, Any]) -> Sparse:
    return {name: number(value) for name, value in data.items()}


def decoded_row(data: dict[str, Any]) -> Row:
    return Row(decoded_vector(data["coefficients"]), data["relation"], number(data["rhs"]), data["name"])


def decoded_polyhedron(data: dict[str, Any]) -> Polyhedron:
    """From data that the checker has accepted."""
    names = data["variables"]
    if "rows" in data:
        return Polyhedron(names, map(decoded_row, data["rows"]), name=data["name"])
    if len(names) * sum(len(data[kind]) for kind in Generators._fields) > MAX_DECODED_ENTRIES:
        raise LimitReached(f"generators are written out in full up to {MAX_DECODED_ENTRIES:,} coordinates")
    kinds = (
        tuple(tuple(number(v.get(name, 0)) for name in names) for v in data[kind])
        for kind in Generators._fields
    )
    return Polyhedron(names, generators=Generators(*kinds), name=data["name"])
