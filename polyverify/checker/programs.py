"""Optima, infeasibility and faces of a linear or integer program; see docs/solving.md."""

from typing import Any

from .branching import Region
from .linear import COMBINATION, ONE, Fact, Form, add, dot
from .polyhedra import AS_DEFINED, Polyhedron
from .ranks import has_rank
from .reading import Report, array, flag, integer, number, record, require, step, vector
from .wording import number_text


class Program:
    """The statement's polyhedron and marks, and its further fields."""

    def __init__(self, statement: dict[str, Any], *keys: str) -> None:
        _, data, marked, *self.fields = record(statement, "kind", "polyhedron", "integer", *keys)
        self.polyhedron = Polyhedron(data)
        self.marked = self.polyhedron.marked(marked)
        self.region = Region(self.polyhedron, self.marked)
        marks = self.polyhedron.with_marks(self.marked) if self.marked else "with no variable integer"
        self.name = f"{self.polyhedron.name} {marks}"
        self.hull = f"the integer hull of {self.name}" if self.marked else self.name

    def objective(self, value: Any) -> tuple[Form, int]:
        """The form, and the sign that makes it one to minimise."""
        form, maximize = record(value, "form", "maximize")
        return self.polyhedron.form(form), -1 if flag(maximize) else 1

    def row(self, value: Any) -> Fact:
        data = {"name": "row", "variables": self.polyhedron.variables, "rows": [value]}
        return next(iter(Polyhedron(data).rows.values()))

    def report(self, sentence: str) -> Report:
        rules = [COMBINATION, *(["the split rule"] if self.marked else [])]
        return Report([f"{AS_DEFINED} {sentence}."], rules)


def check_optimal(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement, "objective", "value")
        (form, sign), value = model.objective(model.fields[0]), number(model.fields[1])
    with step("the point"):
        member, tree = record(proof, "member", "tree")
        require(dot(form, model.region.point(member)) == value, "it has another value")
    with step("the bound"):
        model.region.require_valid(add((sign, form), (-sign * value, {ONE: 1})), tree)
    extreme = "minimum" if sign > 0 else "maximum"
    return model.report(f"the {extreme} of the objective over {model.name} is {number_text(value)}")


def check_feasible(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement)
    with step("the point"):
        model.region.point(record(proof, "member")[0])
    return model.report(f"{model.name} has a point")


def check_infeasible(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement)
    with step("the contradiction"):
        model.region.require_valid({ONE: -1}, record(proof, "tree")[0])
    return model.report(f"{model.name} has no point")


def check_unbounded(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement, "objective")
        form, sign = model.objective(model.fields[0])
    with step("the point"):
        member, raw_ray, weights = record(proof, "member", "ray", "weights")
        model.region.point(member)
    with step("the ray"):  # It is rational, so a multiple of it leads from integer points to integer points.
        ray = vector(raw_ray, model.polyhedron.known)
        model.polyhedron.require_member(ray, weights)
        require(sign * dot(form, ray) < 0, "the objective does not improve along it")
    return model.report(f"the objective is unbounded {'below' if sign > 0 else 'above'} over {model.name}")


def _require_row(region: Region, row: Fact, trees: Any) -> None:
    for side, tree in zip(row.sides(), array(trees, len(row.sides()))):
        region.require_valid(side, tree)


def _dimension(
    region: Region, stated: Any, proof: Any, known_points: list[Form], known_equations: list[Form]
) -> tuple[list[Form], list[Form]]:
    """Independent points bound the dimension from below, and independent equations from above."""
    count = len(region.polyhedron.variables)
    dimension = integer(stated, -1, count)
    members, items = record(proof, "members", "equations")
    region.polyhedron.afford(members=len(array(members)))
    points, equations = list(known_points), list(known_equations)
    for position, member in enumerate(members):
        with step(f"point {position}"):
            points.append(region.point(member))
    for position, item in enumerate(array(items)):
        with step(f"equation {position}"):
            form, trees = record(item, "form", "trees")
            equations.append(region.polyhedron.form(form))
            _require_row(region, Fact(equations[-1], True), trees)
    require(has_rank(points, dimension + 1), "too few points are affinely independent")
    is_empty = any(form.keys() == {ONE} for form in equations)
    is_flat_enough = is_empty or (dimension >= 0 and has_rank(equations, count - dimension))
    require(is_flat_enough, "too few equations are independent")
    return points, equations


def check_face(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement, "row", "dimension", "face_dimension")
        row, (_, dimension, face_dimension) = model.row(model.fields[0]), model.fields
    with step("the validity"):
        trees, hull, face, further = record(proof, "trees", "hull", "face", "further")
        _require_row(model.region, row, trees)
    with step("the hull"):
        points, equations = _dimension(model.region, dimension, hull, [], [])
    with step("the face"):
        region = Region(model.polyhedron, model.marked, row.form)
        tight = [point for point in points if dot(row.form, point) == 0]
        tight, _ = _dimension(region, face_dimension, face, tight, [*equations, row.form])
    with step("the further equation"):
        require((further is not None) == (0 <= face_dimension < dimension - 1), "it is missing or needless")
        if further is not None:
            form = model.polyhedron.form(further)
            require(all(dot(form, point) == 0 for point in tight), "it fails on the face")
            values = [{"row": dot(row.form, point), "further": dot(form, point)} for point in points]
            require(has_rank([add((1, pair)) for pair in values], 2), "it follows from the row")
    answer = "a facet" if 0 <= face_dimension == dimension - 1 else "no facet"
    sizes = f"its face has dimension {face_dimension}, and the whole has dimension {dimension}"
    return model.report(f"the row is valid for {model.hull}, and is {answer}: {sizes}")


def check_violated(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement, "row", "dimension")
        row, dimension = model.row(model.fields[0]), model.fields[1]
    with step("the point"):
        member, hull = record(proof, "member", "hull")
        require(not row.holds_at(model.region.point(member)), "it satisfies the row")
    if dimension is None and hull is None:
        return model.report(f"the row is not valid for {model.hull}")
    with step("the hull"):
        _dimension(model.region, dimension, hull, [], [])
    return model.report(f"the row is not valid for {model.hull}, which has dimension {dimension}")


KINDS = {
    "optimal": check_optimal,
    "feasible": check_feasible,
    "infeasible": check_infeasible,
    "unbounded": check_unbounded,
    "face": check_face,
    "violated": check_violated,
}
