"""A list is exactly the vertices, or the facets, of a polyhedron, of its image or of its integer hull.

Rows hold the set, the set holds generators, and an enumeration shows that the generators' hull holds
the rows' solutions. So all three are one set. See docs/certificates-lists.md.
"""

from collections.abc import Sequence
from functools import reduce
from operator import and_
from typing import Any

from .branching import Region
from .comparisons import Setting, keeping, read_map, require_inside, require_lifted
from .covering import Side, Work
from .enumeration import Vector, members, product
from .linear import COMBINATION, ONE, Fact, Form, add, dot
from .polyhedra import AS_DEFINED, Polyhedron
from .ranks import has_rank, whole
from .reading import Report, array, quoted, record, require, step


def _is_empty(listed: Polyhedron) -> bool:
    """Whether it is written as the empty set: no generator, or one row such as 0 <= -1."""
    if not listed.by_rows:
        return not listed.generators
    forms = listed.one_way()
    return len(listed.rows) == len(forms) == 1 and forms[0].keys() == {ONE} and forms[0][ONE] < 0


def _labels(listed: Polyhedron) -> list[str]:
    if listed.by_rows:
        return [f"row {quoted(label)}" for label, fact in listed.rows.items() if not fact.equation]
    return [f"generator {position}" for position in range(len(listed.one_way()))]


def _require_independent(listed: Polyhedron) -> None:
    vectors = listed.two_way()
    require(
        has_rank(vectors, len(vectors)), f"the {'equations' if listed.by_rows else 'lines'} are dependent"
    )


def _tight(item: Vector, opposite: list[Vector]) -> list[int]:
    """A sparse item is short in the file, so it must not cost the full width each time."""
    terms = [(place, entry) for place, entry in enumerate(item) if entry]
    if 8 * (len(terms) + 4) < len(item):
        return [j for j, vector in enumerate(opposite) if not sum(x * vector[place] for place, x in terms)]
    return [j for j, vector in enumerate(opposite) if not product(item, vector)]


def _require_minimal(listed: Polyhedron, other: Polyhedron) -> None:
    """The two describe one set. Each listed item is tight at a maximal set of the other's, and alone so."""
    if _is_empty(listed):
        return
    system, hull = (listed, other) if listed.by_rows else (other, listed)
    require(hull.generators, "the empty set is listed as the one row 0 <= -1")
    _require_independent(listed)
    system.afford(members=len(hull.generators))
    system.afford_dense(len(system.rows) + len(hull.generators))
    items, side = Side.of(listed, Work().spend).one_way, Side.of(other, Work().spend)
    opposite = side.implicit + side.one_way
    tight = [_tight(item, opposite) for item in items]
    sharing = [0] * len(opposite)  # for each of the other's vectors, the items that are tight at it
    for k, positions in enumerate(tight):
        for j in positions:
            sharing[j] |= 1 << k
    what = "facet" if listed.by_rows else "vertex or extreme ray"
    for k, (label, positions) in enumerate(zip(labels := _labels(listed), tight)):
        touches = not listed.by_rows or any(opposite[j][0] for j in positions)
        require(touches and len(positions) < len(opposite), f"{label} is no {what}")
        rivals = reduce(and_, (sharing[j] for j in positions), (1 << len(items)) - 1) ^ 1 << k
        require(not rivals, f"{label} is no {what}, or repeats {labels[next(members(rivals), k)]}")


def _counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def _report(subject: str, listed: Polyhedron, rules: list[str], pairs: Sequence[Any] = ()) -> Report:
    count, two_way = len(listed.one_way()), len(listed.two_way())
    if _is_empty(listed):
        sentence = f"{subject} is empty."
    elif listed.by_rows:
        equations = _counted(two_way, "independent equation", "independent equations")
        sentence = f"{subject} has exactly the listed {_counted(count, 'facet', 'facets')} and {equations}."
    else:
        points = sum(ONE in generator for generator in listed.generators)
        faces = ("minimal face", "minimal faces") if two_way else ("vertex", "vertices")
        rays = _counted(count - points, "extreme ray", "extreme rays")
        lines = _counted(two_way, "independent line", "independent lines")
        sentence = f"{subject} has exactly the listed {_counted(points, *faces)}, {rays} and {lines}."
    return Report([f"{AS_DEFINED} {sentence}"], [COMBINATION, *rules], tuple(pairs))


def _read(data: Any, by_rows: bool, variables: list[str] | None = None) -> Polyhedron:
    polyhedron = Polyhedron(data)
    require(polyhedron.by_rows == by_rows, f"expected {'rows' if by_rows else 'generators'}")
    require(variables in (None, polyhedron.variables), "it has other variables")
    return polyhedron


def _require_valid(setting: Setting, multipliers: Any) -> None:
    with step("the rows"):
        require_inside(setting, {"rows": None, "multipliers": multipliers}, [])


def _concluded(subject: str, listed: Polyhedron, other: Polyhedron, rules: list[str]) -> Report:
    """Once the rows are known to hold the set, and the set to hold the generators."""
    with step("the list"):
        _require_minimal(listed, other)
    system, hull = (listed, other) if listed.by_rows else (other, listed)
    return _report(subject, listed, rules, [] if _is_empty(system) else [(system.data, hull.data)])


def _polyhedron_and_list(statement: Any, by_rows: bool) -> tuple[Polyhedron, Polyhedron]:
    with step("the statement"):
        _, data, items = record(statement, "kind", "polyhedron", "list")
        polyhedron = Polyhedron(data)
        return polyhedron, _read(items, by_rows, polyhedron.variables)


def check_vertex_list(statement: Any, proof: Any) -> Report:
    polyhedron, listed = _polyhedron_and_list(statement, by_rows=False)
    with step("the rows"):
        rows, multipliers, weights = record(proof, "rows", "multipliers", "weights")
        require(rows is not None or (polyhedron.by_rows and multipliers is None), "they are missing")
        system = polyhedron if rows is None else _read(rows, True, polyhedron.variables)
    if rows is not None:
        _require_valid(Setting(polyhedron, keeping(polyhedron.variables), system), multipliers)
    with step("the generators"):
        inside = {"generators": None, "weights": weights}
        require_inside(Setting(listed, keeping(listed.variables), polyhedron), inside, [])
    return _concluded(polyhedron.name, listed, system, [])


def _require_irredundant(listed: Polyhedron, interior: Any, needed: Any) -> None:
    """A point is strictly inside every inequality, and each of them alone cuts some point off."""
    if _is_empty(listed):
        require(interior is None and needed == [], "the empty set has no point")
        return
    _require_independent(listed)
    rows = {label: Fact({**whole(fact.form)}, fact.equation) for label, fact in listed.rows.items()}
    inequalities = [label for label, fact in rows.items() if not fact.equation]
    listed.afford(members=len(inequalities))
    centre = listed.point(interior)
    listed.require_member(centre, {})
    require(all(dot(rows[label].form, centre) for label in inequalities), "the interior point is on a row")
    for label, item in zip(inequalities, array(needed, len(inequalities))):
        point: Form = {**whole(listed.point(item))}
        violated = [other for other, fact in rows.items() if not fact.holds_at(point)]
        require(violated == [label], f"the point for row {quoted(label)} does not violate that row alone")


def check_facet_list(statement: Any, proof: Any) -> Report:
    polyhedron, listed = _polyhedron_and_list(statement, by_rows=True)
    same = keeping(polyhedron.variables)
    with step("the proof"):
        fields = ["implied", "interior", "needed"] if polyhedron.by_rows else []
        multipliers, *evidence = record(proof, "multipliers", *fields)
    _require_valid(Setting(polyhedron, same, listed), multipliers)
    if not polyhedron.by_rows:
        return _concluded(polyhedron.name, listed, polyhedron, [])
    with step("the converse"):
        _require_valid(Setting(listed, same, polyhedron), evidence[0])
    with step("the list"):
        _require_irredundant(listed, *evidence[1:])
    return _report(polyhedron.name, listed, [])


def check_projection(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        _, data, raw_map, items = record(statement, "kind", "polyhedron", "map", "list")
        source, listed = Polyhedron(data), _read(items, by_rows=True)
        f = read_map(raw_map, source, listed)
    with step("the proof"):
        multipliers, generators, lifts = record(proof, "multipliers", "generators", "lifts")
        hull = _read(generators, False, listed.variables)
    _require_valid(Setting(source, f, listed), multipliers)
    with step("the generators"):
        require_lifted(Setting(source, f, hull), {"generators": None, "lifts": lifts}, [])
    return _concluded(f"the image of {source.name} under the map in the statement", listed, hull, [])


def _require_in_hull(region: Region, hull: Polyhedron, evidence: Any) -> None:
    """Each point is one of the model, up to a line, and the model goes on along each direction."""
    lines = hull.two_way()
    _require_independent(hull)
    region.polyhedron.afford(members=len(hull.generators))
    for position, (generator, item) in enumerate(zip(hull.generators, array(evidence, len(hull.generators)))):
        with step(f"generator {position}"):
            point, weights = record(item, "point", "weights")
            if ONE not in generator:
                require(point is None, "a direction has no point")
                region.polyhedron.require_member(generator, weights)
                continue
            own = hull.data["points"][position] if point is None else point
            shift = add((1, region.point({"point": own, "weights": weights})), (-1, generator))
            require(not shift or not has_rank([*lines, shift], len(lines) + 1), "its point lies elsewhere")


def check_hull(statement: Any, proof: Any) -> Report:
    by_rows = statement["kind"] == "hull"
    with step("the statement"):
        _, data, integer, items = record(statement, "kind", "polyhedron", "integer", "list")
        model = Polyhedron(data)
        marked, listed = model.marked(integer), _read(items, by_rows, model.variables)
    with step("the proof"):
        given, trees, evidence = record(proof, "generators" if by_rows else "rows", "trees", "members")
        other = _read(given, not by_rows, model.variables)
    system, hull = (listed, other) if by_rows else (other, listed)
    region = Region(model, marked)
    sides = system.sides()
    with step("the rows"):
        for (label, side), tree in zip(sides, array(trees, len(sides))):
            with step(f"row {quoted(label)}"):
                region.require_valid(side, tree)
    with step("the generators"):
        _require_in_hull(region, hull, evidence)
    marks = model.with_marks(marked)
    return _concluded(f"the integer hull of {model.name}, {marks},", listed, other, ["the split rule"])


KINDS = {
    "vertex-list": check_vertex_list,
    "facet-list": check_facet_list,
    "projection": check_projection,
    "hull": check_hull,
    "hull-vertices": check_hull,
}
