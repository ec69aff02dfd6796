"""A facet cuts off a point, or the point lies in the hull; see docs/next-inequality.md."""

from typing import Any

from .branching import Region
from .linear import ONE, Form, add, dot
from .programs import Program, check_face
from .reading import Report, array, number, quoted, record, require, step, vector
from .wording import number_text, row_text

_FACE = ("row", "dimension", "face_dimension")


def _point_text(point: Form) -> str:
    entries = [f"{quoted(name)} = {number_text(value)}" for name, value in point.items() if name != ONE]
    return f"the point with {', '.join(entries)} and no other coordinate but 0" if entries else "the origin"


def _require_face(statement: dict[str, Any], fields: list[Any], proof: Any) -> None:
    check_face(
        {key: statement[key] for key in ("kind", "polyhedron", "integer")} | dict(zip(_FACE, fields)), proof
    )


def _cut(model: Program, statement: dict[str, Any], fields: list[Any], proof: Any) -> str:
    """Checks one cut, and says what it is."""
    raw_point, raw_row, dimension, face_dimension = fields
    _require_face(statement, fields[1:], proof)
    with step("the cut"):
        point, row = model.polyhedron.point(raw_point), model.row(raw_row)
        require(not row.equation and dot(row.form, point) < 0, "the point does not violate an inequality")
        is_facet = 0 <= face_dimension == dimension - 1
        require(is_facet or face_dimension == dimension, "it is neither a facet nor tight everywhere")
    if dimension < 0:
        return f"{model.hull} is empty, so the row is valid, and it cuts off {_point_text(point)}"
    role = "is a facet of" if is_facet else "holds with equality on"
    return f"{row_text(raw_row)} {role} {model.hull}, and cuts off {_point_text(point)}"


def _require_combination(model: Program, point: Form, proof: Any) -> None:
    with step("the combination"):
        members, shares, raw_ray, weights = record(proof, "members", "shares", "ray", "weights")
        model.polyhedron.afford(members=len(array(members)))
        terms = list(zip(map(number, array(shares, len(members))), map(model.region.point, members)))
        require(all(share >= 0 for share, _ in terms), "a share is negative")
        ray = vector(raw_ray, model.polyhedron.known)
        model.polyhedron.require_member(ray, weights)
        # Each point has 1 under ONE, so this also says that the shares add up to 1.
        require(add(*terms, (1, ray)) == point, "it does not give the point")


def check_cut(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement, "point", *_FACE)
    return model.report(_cut(model, statement, model.fields, proof))


def check_in_hull(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement, "point")
        point = model.polyhedron.point(model.fields[0])
    _require_combination(model, point, proof)
    return model.report(f"{model.hull} contains {_point_text(point)}")


def _relaxed_optimum(model: Program, cost: Form, cuts: list[Form], proof: Any) -> Form | None:
    """The point at which the cost is least on the relaxation with the cuts, or None if that is empty."""
    relaxation = Region(model.polyhedron, set())
    member, multipliers, tree = record(proof, "member", "cuts", "tree")
    terms = [(-number(y), form) for y, form in zip(array(multipliers, len(cuts)), cuts)]
    require(all(y <= 0 for y, _ in terms), "a multiplier is negative")
    if member is None:
        relaxation.require_valid(add((-1, {ONE: 1}), *terms), tree)
        return None
    point = relaxation.point(member)
    require(all(dot(form, point) >= 0 for form in cuts), "the point violates a cut")
    relaxation.require_valid(add((1, cost), (-dot(cost, point), {ONE: 1}), *terms), tree)
    return point


def check_cut_rounds(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement, "objective", "cuts", "bounds")
        (objective, sign), cuts = model.objective(model.fields[0]), array(model.fields[1])
        bounds = [None if bound is None else number(bound) for bound in array(model.fields[2], len(cuts) + 1)]
    with step("the proof"):
        hull, faces, optima, last = record(proof, "hull", "cuts", "optima", "last")
        faces, optima = array(faces, len(cuts)), array(optima, len(bounds))
    proved, forms, point = [], [], None
    for count, (bound, optimum) in enumerate(zip(bounds, optima)):
        with step(f"round {count}"):
            if count:
                trees, face = record(faces[count - 1], "trees", "face")
                fields = record(cuts[count - 1], "point", *_FACE)
                whole = {"trees": trees, "hull": hull, "face": face, "further": None}
                proved.append(_cut(model, statement, fields, whole))
                forms.append(model.row(fields[1]).form)
            point = _relaxed_optimum(model, add((sign, objective)), forms, optimum)
            require(bound == (None if point is None else dot(objective, point)), "the bound is another")
        relaxation = f"the relaxation{' with the cuts so far' if count else ''}"
        extreme = f"the {'minimum' if sign > 0 else 'maximum'} of the objective over {relaxation}"
        proved.append(f"{relaxation} is empty" if bound is None else f"{extreme} is {number_text(bound)}")
    if last is not None:
        require(point is not None, "the combination: there is no last optimum")
        _require_combination(model, point or {}, last)
        proved.append(f"that is also the optimum over {model.name}")
    reports = list(map(model.report, proved))
    return Report([report.proved[0] for report in reports], reports[0].trusts)


def check_strengthened(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        model = Program(statement, "given", *_FACE)
        raw_given, raw_row, dimension, face_dimension = model.fields
        given, row = model.row(raw_given), model.row(raw_row)
        require(not (given.equation or row.equation), "a row is an equation")
    with step("the proof"):
        face, raw_weight, tree = record(proof, "face", "weight", "tree")
    _require_face(statement, model.fields[1:], face)
    require(0 <= face_dimension == dimension - 1, "the statement: the row is no facet")
    with step("the given row"):
        require((weight := number(raw_weight)) > 0, "the weight is not positive")
        model.region.require_valid(add((1, given.form), (-weight, row.form)), tree)
    facet = f"{row_text(raw_row)} is a facet that contains its face"
    return model.report(f"{row_text(raw_given)} is valid for {model.hull}, and {facet}")


KINDS = {
    "cut": check_cut,
    "in-hull": check_in_hull,
    "cut-rounds": check_cut_rounds,
    "strengthened": check_strengthened,
}
