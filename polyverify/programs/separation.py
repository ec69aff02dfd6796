"""A facet of the integer hull that cuts off a point, or the point as a convex combination.

A point at some of the model's bounds is in the hull just if it is in the part that has those variables
fixed. So it is separated there, in few dimensions. The fixed variables are then lifted into the row, and
the row is rotated until it is a facet.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from polyverify.answers.verdict import row_json
from polyverify.arithmetic.rationals import Rational, all_integer, rational_text, simplest
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, primitive_form, scaled
from polyverify.certificates.deciding import concluded
from polyverify.certificates.encoding import encoded_point
from polyverify.integer.trees import Tree
from polyverify.polyhedra.conversion import coprime_row
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.readable import readable_rows
from polyverify.programs.cut_results import CutResult, Term
from polyverify.programs.faces import hull_name, span_proof
from polyverify.programs.oracle import IntegerOracle
from polyverify.programs.problem import Problem, encoded_tree
from polyverify.programs.targets import Combination, target_cut
from polyverify.programs.tilting import bound_slack, lifting_factor, rotated, touching
from polyverify.runtime.limits import attempting
from polyverify.runtime.progress import doing

_CLOSE = Fraction(1, 20)
_MANY = 8


class Cut(NamedTuple):
    """A proved row: a facet with the points that span it, or else one side of an equation of the hull."""

    row: Row
    tree: Tree
    points: list[Sparse] | None


def separate(problem: Problem, point: Mapping[str, Rational]) -> CutResult:
    """The answer of `cut` for a point, whose missing coordinates are 0. A limit raises LimitReached."""
    oracle = IntegerOracle(problem)
    point = {ONE: 1, **scaled(1, problem.coordinates(dict(point)))}
    found = separated(oracle, point)
    if isinstance(found, Combination):
        stated, proof = {"point": encoded_point(point)}, combination_proof(problem, found)
        return concluded(described(oracle, point, found), problem.certificate("in-hull", stated, proof))
    stated, proof = cut_statement(oracle, point, found), facet_proof(oracle, found)
    return concluded(described(oracle, point, found), problem.certificate("cut", stated, proof))


def separated(oracle: IntegerOracle, point: Sparse) -> Cut | Combination:
    return oracle.settled(lambda: _separated(oracle, point))


def _separated(oracle: IntegerOracle, point: Sparse) -> Cut | Combination:
    problem, form = oracle.problem, _most_violated(oracle.problem, point)
    is_integer = all_integer(point.get(name, 0) for name in problem.integer)
    if form is None and is_integer and (itself := oracle.some_point(problem.coordinates(point))):
        return Combination([(1, itself)])
    for target in [] if form else [*_nearby_on_bounds(oracle, point), point]:
        at_bounds = {name: sign for (name, sign), end in oracle.bounds.items() if target.get(name, 0) == end}
        with attempting("separating the point"):
            found = target_cut(oracle, target, {name: target.get(name, 0) for name in at_bounds})
        if isinstance(found, Combination):
            if target is point:
                return found
            continue
        if cut := _without_facet(oracle, point):
            return cut
        with attempting("lifting the row"):
            form = _with_fixed_lifted(oracle, found, at_bounds)
        if dot(form, point) < 0:
            break
    if cut := _without_facet(oracle, point):
        return cut
    assert form is not None
    with attempting("rotating the row into a facet"):
        facet = rotated(oracle, touching(oracle, form), point)
    row = plainest_row(oracle, facet.form)
    return Cut(row, oracle.proof(row.form()), facet.points)


def _most_violated(problem: Problem, point: Sparse) -> Sparse | None:
    sides = (side for row in problem.model.rows for side in row.sides())
    form = min(sides, key=lambda side: dot(side, point), default={})
    return form if dot(form, point) < 0 else None


def _nearby_on_bounds(oracle: IntegerOracle, point: Sparse) -> list[Sparse]:
    """A point with many variables close to bounds is often cut off by a facet for the one at those bounds."""
    near = {
        name: end
        for (name, sign), end in oracle.bounds.items()
        if 0 < sign * (point.get(name, 0) - end) < _CLOSE
        and point.get(name, 0) != oracle.bounds.get((name, -sign))
    }
    nearby = scaled(1, point | near)
    return [nearby] if len(near) >= _MANY and not _most_violated(oracle.problem, nearby) else []


def _without_facet(oracle: IntegerOracle, point: Sparse) -> Cut | None:
    """The cut for a point outside the affine hull."""
    hull, variables = oracle.hull(), oracle.problem.model.variables
    if not hull.points:
        return Cut(Row({}, "<=", -1), oracle.proof({ONE: -1}), None)
    for equation in sorted(hull.equations, key=lambda equation: len(equation.form)):
        if value := dot(equation.form, point):
            row = coprime_row(scaled(-1 if value > 0 else 1, equation.form), variables)
            return Cut(row, oracle.proof(row.form()), None)
    return None


def _with_fixed_lifted(oracle: IntegerOracle, form: Sparse, at_bounds: dict[str, int]) -> Sparse:
    """Lifts the fixed variables, one after another, so that the form is valid on the whole hull."""
    fixed = {name: oracle.bounds[name, sign] for name, sign in at_bounds.items()}
    integer = set(oracle.problem.integer)
    # Those at upper bounds use up room, and the integer ones may be what holds the others at 0.
    waiting = sorted(at_bounds, key=lambda name: (name not in integer, at_bounds[name]))
    for is_last_pass in (False, True):
        for name in [name for name in waiting if name in fixed]:
            doing(f"lifting: {len(fixed):,} variables are left")
            others = {other: value for other, value in fixed.items() if other != name}
            factor = lifting_factor(oracle, form, name, at_bounds[name], others)
            if factor is not None or is_last_pass:
                form = combine([(1, form), (factor or 0, bound_slack(oracle, name, at_bounds[name]))])
                fixed = others
    return form


def plainest_row(oracle: IntegerOracle, form: Sparse) -> Row:
    """The facet as the model has it, or else in coprime integers and as sparse as the equations allow."""
    hull, model = oracle.hull(), oracle.problem.model

    def values(form: Sparse) -> Sparse:
        return primitive_form({str(k): dot(form, point) for k, point in enumerate(hull.points)})

    wanted = values(form)
    tight = [point for k, point in enumerate(hull.points) if str(k) not in wanted]
    for row in model.rows:
        if all(not dot(row.form(), point) for point in tight) and values(row.form()) == wanted:
            return coprime_row(row.form(), model.variables).named(row.name)
    equations = [Row.from_form(equation.form, True) for equation in hull.equations]
    row = coprime_row(form, model.variables)
    return readable_rows([*equations, row], model.variables)[-1]


def cut_statement(oracle: IntegerOracle, point: Sparse, cut: Cut) -> dict[str, Any]:
    dimension = len(oracle.hull().points) - 1
    return {
        "point": encoded_point(point),
        "row": row_json(cut.row.named("cut")),
        "dimension": dimension,
        "face_dimension": dimension - (cut.points is not None),
    }


def facet_proof(oracle: IntegerOracle, cut: Cut) -> dict[str, Any]:
    """As the checker's rule for `face` takes it."""
    problem, hull = oracle.problem, oracle.hull()
    members = [problem.member(point) for point in cut.points or () if point not in hull.points]
    return {
        "trees": [encoded_tree(cut.tree)],
        "hull": span_proof(problem, hull, []),
        "face": {"members": members, "equations": []},
        "further": None,
    }


def combination_proof(problem: Problem, combination: Combination) -> dict[str, Any]:
    points = [(weight, vector) for weight, vector in combination.terms if ONE in vector]
    ray = combine(term for term in combination.terms if ONE not in term[1])
    return {
        "members": [problem.member(point) for _, point in points],
        "shares": [rational_text(weight) for weight, _ in points],
        "ray": encoded_point(problem.coordinates(ray)),
        "weights": problem.weights(ray),
    }


def described(oracle: IntegerOracle, point: Sparse, found: Cut | Combination) -> CutResult:
    """The result, without its evidence."""
    problem, whole = oracle.problem, hull_name(oracle.problem)
    result = CutResult("holds", "", "certificate", "", point=problem.coordinates(point))
    if isinstance(found, Combination):
        terms = [(ONE in vector, Term(weight, problem.coordinates(vector))) for weight, vector in found.terms]
        return replace(
            result,
            statement=f"the point lies in {whole}, so no valid row cuts it off",
            reason="the combination was checked against the model and the point",
            member=True,
            combination=tuple(term for is_point, term in terms if is_point),
            rays=tuple(term for is_point, term in terms if not is_point),
        )
    hull, variables = oracle.hull(), problem.model.variables
    dimension, equations = len(hull.points) - 1, []
    if found.points is not None:
        statement = f"{found.row} is a facet of {whole}, and cuts off the point"
        reason = f"the hull has dimension {dimension}, and the face has dimension {dimension - 1}"
    elif hull.points:
        statement = f"{found.row} holds with equality on {whole}, and cuts off the point"
        reason = f"the hull has dimension {dimension}, and the point is outside its affine hull"
        forms = [equation.form for equation in hull.equations if dot(equation.form, point)]
        for form in forms:
            first = next(name for name in variables if name in form)
            equations.append(Row.from_form(primitive_form(scaled(1 if form[first] > 0 else -1, form)), True))
    else:
        statement, reason = f"{whole} is empty, so {found.row} cuts off every point", "the model has no point"
    return replace(
        result,
        statement=statement,
        reason=f"the row is valid; {reason}",
        member=False,
        row=found.row,
        violation=simplest(-dot(found.row.form(), point)),
        facet=found.points is not None,
        dimension=dimension,
        points=tuple(map(problem.coordinates, found.points or ())),
        violated_rows=tuple(row for row in problem.model.rows if not row.holds_at(point)),
        violated_equations=tuple(equations),
    )
