"""One polyhedron lies in, equals or maps onto another; or it does not."""

from typing import Any, NamedTuple

from .elimination import require_eliminated
from .linear import COMBINATION, ONE, Fact, Form, add, dot
from .polyhedra import AS_DEFINED, Assumptions, Polyhedron
from .reading import Report, array, quoted, record, require, step, table, text

Map = dict[str, Form]
_WORDS = {
    "subset": "is contained in",
    "equal": "equals",
    "projects": "is mapped onto",
    "bijection": "is mapped one-to-one onto",
    "not-subset": "is not contained in",
    "not-equal": "does not equal",
    "not-projects": "is not mapped onto",
    "not-bijection": "is not mapped one-to-one onto",
}


class Setting(NamedTuple):
    source: Polyhedron
    f: Map
    target: Polyhedron


def read_map(value: Any, source: Polyhedron, target: Polyhedron) -> Map:
    forms = map(source.form, record(value, *target.variables))
    return {ONE: {ONE: 1}, **dict(zip(target.variables, forms))}


def push(mapping: Map, member: Form) -> Form:
    """The image of a point or a direction."""
    image = {name: dot(form, member) for name, form in mapping.items()}
    return {name: value for name, value in image.items() if value}


def pull(mapping: Map, form: Form) -> Form:
    """A form on the target, as a form on the source."""
    return add(*((value, mapping[name]) for name, value in form.items()))


def _inside_by_rows(setting: Setting, proof: Any, assumptions: Assumptions) -> None:
    source, f, target = setting
    stand_in, multipliers = record(proof, "rows", "multipliers")
    sides = target.as_rows(stand_in, assumptions).sides()
    source.afford(forms=len(sides))
    for (label, side), item in zip(sides, array(multipliers, len(sides))):
        with step(f"row {quoted(label)} of {target.name}"):
            source.require_valid(pull(f, side), item)


def _inside_by_generators(setting: Setting, proof: Any, assumptions: Assumptions) -> None:
    source, f, target = setting
    stand_in, weights = record(proof, "generators", "weights")
    members = source.as_generators(stand_in, assumptions).generators
    target.afford(members=len(members))
    for position, (member, item) in enumerate(zip(members, array(weights, len(members)))):
        with step(f"generator {position} of {source.name}"):
            target.require_member(push(f, member), item)


def require_inside(setting: Setting, proof: Any, assumptions: Assumptions) -> None:
    """The image of the source lies in the target."""
    if "multipliers" in table(proof):
        _inside_by_rows(setting, proof, assumptions)
    else:
        _inside_by_generators(setting, proof, assumptions)


def require_lifted(setting: Setting, proof: Any, assumptions: Assumptions) -> None:
    """Each generator of the target is the image of a member of the source."""
    source, f, target = setting
    stand_in, lifts = record(proof, "generators", "lifts")
    members = target.as_generators(stand_in, assumptions).generators
    source.afford(members=len(members))
    for position, (member, item) in enumerate(zip(members, array(lifts, len(members)))):
        with step(f"generator {position} of {target.name}"):
            raw_preimage, weights = record(item, "preimage", "weights")
            preimage = source.form(raw_preimage)
            require(push(f, preimage) == member, "it is not the image of its lift")
            source.require_member(preimage, weights)


def require_identity(polyhedron: Polyhedron, there: Map, back: Map, proof: Any) -> None:
    """Going there and back changes no point of the polyhedron."""
    polyhedron.afford(forms=2 * len(polyhedron.variables))
    for name, items in zip(polyhedron.variables, record(proof, *polyhedron.variables)):
        with step(f"the round trip of {quoted(name)}"):
            change = Fact(add((1, pull(there, back[name])), (-1, {name: 1})), equation=True)
            for side, item in zip(change.sides(), array(items, 2)):
                polyhedron.require_valid(side, item)


def _parts(kind: str, proof: Any) -> list[str]:
    if kind == "subset":
        return ["inside"]
    if kind == "bijection":
        return ["inside", "inverse", "back", "onto", "one-to-one"]
    if "inverse" in table(proof):
        return ["inside", "inverse", "back", "onto"]
    return ["inside", "eliminated" if "eliminated" in proof else "lifted"]


def _check_holds(kind: str, setting: Setting, proof: Any) -> Assumptions:
    source, f, target = setting
    assumptions: Assumptions = []
    record(proof, *_parts(kind, proof))
    with step("inside"):
        require_inside(setting, proof["inside"], assumptions)
    if "lifted" in proof:
        with step("lifted"):
            require_lifted(setting, proof["lifted"], assumptions)
    if "eliminated" in proof:
        with step("eliminated"):
            require_eliminated(source, f, target, proof["eliminated"], assumptions)
    if "inverse" in proof:
        with step("back"):
            g = read_map(proof["inverse"], target, source)
            require_inside(Setting(target, g, source), proof["back"], assumptions)
        with step("onto"):
            require_identity(target, g, f, proof["onto"])
        if kind == "bijection":
            with step("one-to-one"):
                require_identity(source, f, g, proof["one-to-one"])
    return assumptions


def _check_collision(setting: Setting, proof: Any) -> str:
    source, f, _ = setting
    _, points, weights = record(proof, "kind", "points", "weights")
    one, other = map(source.point, array(points, 2))
    for point, item in zip((one, other), array(weights, 2)):
        source.require_member(point, item)
    require(one != other and push(f, one) == push(f, other), "these are not two points with one image")
    return f"two points of {source.name} have one image"


def _check_outside(setting: Setting, proof: Any) -> str:
    source, f, target = setting
    _, raw_point, weights, raw_form, multipliers = record(
        proof, "kind", "point", "weights", "form", "multipliers"
    )
    point, form = source.point(raw_point), target.form(raw_form)
    source.require_member(point, weights)
    target.require_valid(form, multipliers)
    require(dot(form, push(f, point)) < 0, "the point's image satisfies the row")
    return f"a point of {source.name} is sent outside {target.name}"


def _check_missed(setting: Setting, proof: Any) -> str:
    source, f, target = setting
    _, raw_point, weights, raw_form, multipliers = record(
        proof, "kind", "point", "weights", "form", "multipliers"
    )
    point, form = target.point(raw_point), target.form(raw_form)
    target.require_member(point, weights)
    source.require_valid(pull(f, form), multipliers)
    require(dot(form, point) < 0, "the point satisfies the row")
    return f"a point of {target.name} comes from no point of {source.name}"


def _check_fails(kind: str, setting: Setting, proof: Any) -> str:
    witness = table(proof).get("kind")
    if witness == "collision" and kind == "not-bijection":
        return _check_collision(setting, proof)
    if witness == "missed" and kind != "not-subset":
        return _check_missed(setting, proof)
    require(witness == "outside", "its kind refutes nothing here")
    return _check_outside(setting, proof)


def _pairs_the_variables(setting: Setting) -> bool:
    images = sorted(list(setting.f[name].items()) for name in setting.target.variables)
    return images == sorted([(name, 1)] for name in setting.source.variables)


def check(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        kind, raw_source, raw_target, raw_map = record(statement, "kind", "source", "target", "map")
        source, target = Polyhedron(raw_source), Polyhedron(raw_target)
        setting = Setting(source, read_map(raw_map, source, target), target)
        if kind in ("subset", "equal", "not-subset", "not-equal"):
            require(_pairs_the_variables(setting), "the map must pair the variables")
    by_name = all(setting.f[name] == {name: 1} for name in target.variables)
    how = "with variables matched by name" if by_name else "under the map in the statement"
    sentence = f"{AS_DEFINED} {source.name} {_WORDS[kind]} {target.name} {how}"
    if kind.startswith("not-"):
        with step("the counterexample"):
            reason = _check_fails(kind, setting, proof)
        return Report([f"{sentence}: {reason}."], [COMBINATION])
    with step("the proof"):
        assumptions = _check_holds(kind, setting, proof)
    return Report([f"{sentence}."], [COMBINATION], tuple(assumptions))


def keeping(variables: list[str]) -> Map:
    return {name: {name: 1} for name in (ONE, *variables)}


def _require_inside_on(
    inner: Polyhedron, outer: Polyhedron, shared: list[str], proof: Any, assumptions: Assumptions
) -> None:
    """Each point of the one agrees in the shared variables with some point of the other."""
    if "eliminated" in table(proof):
        require_eliminated(outer, keeping(shared), inner, record(proof, "eliminated")[0], assumptions)
    elif "between" in proof:
        data, inside, lifted = record(proof, "between", "inside", "lifted")
        between = Polyhedron(data)
        require(between.variables == shared, "the set between them has other variables")
        require_inside(Setting(inner, keeping(shared), between), inside, assumptions)
        require_lifted(Setting(outer, keeping(shared), between), lifted, assumptions)
    else:
        require(outer.known <= inner.known, f"{outer.name} has a variable that {inner.name} lacks")
        require_inside(
            Setting(inner, keeping(outer.variables), outer), record(proof, "inside")[0], assumptions
        )


def _check_fails_on(kind: str, source: Polyhedron, target: Polyhedron, shared: list[str], proof: Any) -> str:
    witness, raw_point, weights, raw_form, multipliers = record(
        proof, "kind", "point", "weights", "form", "multipliers"
    )
    require(
        witness == "outside" or (witness, kind) == ("missed", "not-equal"), "its kind refutes nothing here"
    )
    inner, outer = (source, target) if witness == "outside" else (target, source)
    point, form = inner.point(raw_point), outer.form(raw_form)
    require(form.keys() <= {ONE, *shared}, "the row has a variable that is not shared")
    inner.require_member(point, weights)
    outer.require_valid(form, multipliers)
    require(dot(form, point) < 0, "the point satisfies the row")
    return f"a point of {inner.name} violates a row in these that holds on {outer.name}"


def check_on(statement: Any, proof: Any) -> Report:
    """The projections on some shared variables are compared. Each side has its other variables to itself."""
    with step("the statement"):
        kind, raw_source, raw_target, names = record(statement, "kind", "source", "target", "on")
        source, target, shared = Polyhedron(raw_source), Polyhedron(raw_target), list(map(text, array(names)))
        require(source.known & target.known >= set(shared), "a shared variable is missing on one side")
        require(len(set(shared)) == len(shared) > 0, "there is no shared variable, or one is listed twice")
    kind, listed = kind.removesuffix("-on"), ", ".join(map(quoted, shared))
    sentence = f"{AS_DEFINED} {source.name} {_WORDS[kind]} {target.name} in projection on {listed}"
    if kind.startswith("not-"):
        with step("the counterexample"):
            reason = _check_fails_on(kind, source, target, shared, proof)
        return Report([f"{sentence}: {reason}."], [COMBINATION])
    directions = {"forward": (source, target)} | ({"back": (target, source)} if kind == "equal" else {})
    assumptions: Assumptions = []
    with step("the proof"):
        for key, part in zip(directions, record(proof, *directions)):
            with step(key):
                _require_inside_on(*directions[key], shared, part, assumptions)
    return Report([f"{sentence}."], [COMBINATION], tuple(assumptions))


KINDS = dict.fromkeys(_WORDS, check)
KINDS |= dict.fromkeys(("subset-on", "equal-on", "not-subset-on", "not-equal-on"), check_on)
