"""Balas's formulation of a union of polyhedra (Disjunctive programming and a hierarchy of relaxations for
discrete optimization problems, 1985). Each member has a copy of the variables, scaled by its own binary."""

from collections.abc import Callable, Sequence

from polyverify.arithmetic.sparse import ONE, Sparse, combine, scaled
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.naming import unused_name
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline


def recession_cone(polyhedron: Polyhedron) -> Polyhedron:
    """Of a polyhedron that is not empty."""
    names = polyhedron.variables
    if (generators := polyhedron.generators) is not None:
        return Polyhedron(names, generators=generators._replace(points=((0,) * len(names),)))
    return Polyhedron(names, [Row(row.coefficients, row.relation, 0) for row in polyhedron.rows])


def is_bounded(polyhedron: Polyhedron) -> bool:
    """For one that is not empty. Along a ray some row grows, and along a line a basis lacks a row."""
    if (generators := polyhedron.generators) is not None:
        return not any(map(any, (*generators.rays, *generators.lines)))
    cone = recession_cone(polyhedron).system()
    answer = LinearProgram.of(cone).minimize(combine((-1, form) for form in cone.forms.values()))
    return isinstance(answer, Optimal) and len(answer.tight) == len(cone.variables)


def recede_alike(members: list[Polyhedron]) -> bool:
    """Whether these polyhedra, none of them empty, have one recession cone."""
    if len(bounded := set(map(is_bounded, members))) != 1 or bounded == {True}:
        return False not in bounded
    first, *others = (recession_cone(member) for member in members)

    def lies_in(inner: Polyhedron, outer: Polyhedron) -> bool:
        oracle, rows = Oracle(inner), outer.rows if outer.generators is None else outer.facets().rows
        return not any(isinstance(oracle.multipliers(side), Escape) for row in rows for side in row.sides())

    return all(lies_in(first, other) and lies_in(other, first) for other in others)


def _namer(taken: set[str]) -> Callable[[str], str]:
    def fresh(wanted: str) -> str:
        taken.add(name := unused_name(wanted, taken))
        return name

    return fresh


def balas_formulation(variables: Sequence[str], members: Sequence[Polyhedron]) -> Polyhedron:
    """For members over these variables, in any order. An empty one must be given by no points.

    The binary variables are the `integer` ones of the result, in the order of the members.
    """
    new_variable, new_row = _namer(set(variables)), _namer(set())
    choices = [new_variable(f"member_{k}") for k in range(1, len(members) + 1)]
    sums: dict[str, Sparse] = {name: {name: 1} for name in variables}
    names, rows = [*variables, *choices], []

    def add(form: Sparse, is_equation: bool, label: str) -> None:
        rows.append(Row.from_form(form, is_equation, new_row(label)))

    def by_rows(member: Polyhedron, number: int, choice: str) -> None:
        copies = {name: new_variable(f"{name}_in_{number}") for name in variables}
        names.extend(copies.values())
        for name, copy in copies.items():
            sums[name][copy] = -1
        for row in member.rows:
            terms = {copies[name]: value for name, value in row.coefficients.items()} | {choice: -row.rhs}
            rows.append(Row(scaled(1, terms), row.relation, 0, new_row(f"{row.name}_in_{number}")))

    def by_generators(member: Polyhedron, generators: Generators, number: int, choice: str) -> None:
        total: Sparse = {choice: -1}
        for kind, vectors in zip(("point", "ray", "line"), generators if generators.points else ()):
            for position, vector in enumerate(vectors, start=1):
                names.append(weight := new_variable(f"{kind}_{position}_in_{number}"))
                for name, entry in zip(member.variables, vector):
                    sums[name] |= {weight: -entry} if entry else {}
                total |= {weight: 1} if kind == "point" else {}
                if kind != "line":
                    add({weight: 1}, False, f"lower_{weight}")
        add(total, True, f"weights_in_{number}")

    for number, (member, choice) in enumerate(zip(members, choices), start=1):
        check_deadline()
        if member.generators is None:
            by_rows(member, number, choice)
        else:
            by_generators(member, member.generators, number, choice)
    for name, form in sums.items():
        add(form, True, f"sum_{name}")
    add({**dict.fromkeys(choices, 1), ONE: -1}, True, "one_member")
    for choice in choices:
        add({choice: 1}, False, f"lower_{choice}")
        add({choice: -1, ONE: 1}, False, f"upper_{choice}")
    return Polyhedron(names, rows, integer=choices)
