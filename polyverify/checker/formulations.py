"""Statements about polyhedra that the certificate itself spells out."""

from typing import Any

from .hyperflow import check_hyperflow
from .linear import ONE, Fact, Form, add, combination, dot, require_follows
from .reading import Report, TooLarge, array, integer, number, record, require, step, table, text, vector

Map = dict[str, Form]
MAX_ITEMS, MAX_EVALUATIONS = 500_000, 20_000_000
_OWN = "As this file defines it,"
_WORDS = {
    "subset": ("is contained in", "is not contained in"),
    "equal": ("equals", "does not equal"),
    "projects": ("is mapped onto", "is not mapped onto"),
    "bijection": ("is mapped one-to-one onto", "is not mapped one-to-one onto"),
}


class Polyhedron:
    """Given by `rows`, or by `generators`: homogeneous vectors, each line in both directions."""

    def __init__(self, data: Any) -> None:
        self.data, self.by_rows = data, "rows" in table(data)
        parts = ["rows"] if self.by_rows else ["points", "rays", "lines"]
        name, variables, *lists = record(data, "name", "variables", *parts)
        # Quoted and cut short, so that a name cannot pass for a sentence of the report.
        self.name, self.variables = f"{text(name)[:60]!r}", list(map(text, array(variables)))
        self.known, self._in_forms = set(self.variables), {ONE, *self.variables}
        if sum(len(array(items)) for items in lists) > MAX_ITEMS:
            raise TooLarge(f"a polyhedron is limited to {MAX_ITEMS:,} rows or generators")
        require(len(self.known) == len(self.variables), "a variable is listed twice")
        self.rows: dict[str, Fact] = {}
        self.generators: list[Form] = []
        for row in array(lists[0]) if self.by_rows else []:
            label, coefficients, relation, rhs = record(row, "name", "coefficients", "relation", "rhs")
            require(
                text(label) not in self.rows and relation in ("<=", ">=", "=="), f"row {label} is malformed"
            )
            form = vector(coefficients, self.known) | {ONE: -number(rhs)}
            self.rows[label] = Fact(add((-1 if relation == "<=" else 1, form)), relation == "==")
        if not self.by_rows:
            points, rays, lines = ([vector(item, self.known) for item in array(items)] for items in lists)
            require(points or not (rays or lines), "rays and lines need a point")
            self.generators = (
                [point | {ONE: 1} for point in points] + rays + lines + [add((-1, v)) for v in lines]
            )
        self._numbered = {str(position): generator for position, generator in enumerate(self.generators)}

    def afford(self, members: int = 0, forms: int = 0) -> None:
        """Each member is evaluated in every row, and each form at every generator."""
        if members * len(self.rows) + forms * len(self.generators) > MAX_EVALUATIONS:
            raise TooLarge(f"a check is limited to {MAX_EVALUATIONS:,} evaluations of a row at a generator")

    def point(self, value: Any) -> Form:
        return vector(value, self.known) | {ONE: 1}

    def form(self, value: Any) -> Form:
        return vector(value, self._in_forms)

    def require_member(self, member: Form, weights: Any) -> None:
        """A point lies in it, or a direction in its recession cone. Rows need no weights."""
        terms = [(weight, self._numbered[key]) for key, weight in vector(weights, self._numbered).items()]
        require(all(weight > 0 for weight, _ in terms), "a weight is negative")
        require(self.by_rows or add(*terms) == member, f"the weights do not give a member of {self.name}")
        for label, fact in self.rows.items():
            require(fact.holds_at(member), f"it violates row {label} of {self.name}")

    def require_valid(self, form: Form, multipliers: Any) -> None:
        """form >= 0 on all of it. Generators need no multipliers."""
        known = combination(self.rows, multipliers)
        if self.by_rows:
            require_follows(Fact(form), known)
        require(all(dot(form, generator) >= 0 for generator in self.generators), f"it fails on {self.name}")


def read_map(value: Any, source: Polyhedron, target: Polyhedron) -> Map:
    forms = map(source.form, record(value, *target.variables))
    return {ONE: {ONE: 1}, **dict(zip(target.variables, forms))}


def push(mapping: Map, member: Form) -> Form:
    return {name: value for name, form in mapping.items() if (value := dot(form, member))}


def pull(mapping: Map, form: Form) -> Form:
    return add(*((value, mapping[name]) for name, value in form.items()))


class Argument:
    """Checks a proof, and collects the enumerations that it assumes to be complete."""

    def __init__(self) -> None:
        self.assumptions: list[tuple[Any, Any]] = []

    def _stand_in(self, own: Polyhedron, data: Any, by_rows: bool) -> Polyhedron:
        """`own` in the wanted representation. Stand-in rows are assumed to lie inside `own`, and
        stand-in generators to cover it."""
        other = own if data is None else Polyhedron(data)
        require(
            other.by_rows == by_rows and other.variables == own.variables, "it has the wrong representation"
        )
        if data is not None:
            self.assumptions.append((data, own.data) if by_rows else (own.data, data))
        return other

    def inside(self, source: Polyhedron, mapping: Map, target: Polyhedron, proof: Any) -> None:
        """The image of source lies in target: by target's rows, or by source's generators."""
        if "multipliers" in table(proof):
            rows, multipliers = record(proof, "rows", "multipliers")
            sides = [
                (label, side)
                for label, fact in self._stand_in(target, rows, True).rows.items()
                for side in fact.sides()
            ]
            source.afford(forms=len(sides))
            for (label, side), item in zip(sides, array(multipliers, len(sides))):
                with step(f"row {label} of {target.name}"):
                    source.require_valid(pull(mapping, side), item)
            return
        generators, weights = record(proof, "generators", "weights")
        members = self._stand_in(source, generators, False).generators
        target.afford(members=len(members))
        for position, (member, item) in enumerate(zip(members, array(weights, len(members)))):
            with step(f"generator {position} of {source.name}"):
                target.require_member(push(mapping, member), item)

    def lifted(self, source: Polyhedron, mapping: Map, target: Polyhedron, proof: Any) -> None:
        generators, lifts = record(proof, "generators", "lifts")
        members = self._stand_in(target, generators, False).generators
        source.afford(members=len(members))
        for position, (member, item) in enumerate(zip(members, array(lifts, len(members)))):
            with step(f"generator {position} of {target.name}"):
                raw, weights = record(item, "preimage", "weights")
                preimage = source.form(raw)
                require(push(mapping, preimage) == member, "it is not the image of its lift")
                source.require_member(preimage, weights)

    def integral(self, polyhedron: Polyhedron, proof: Any) -> None:
        if "generators" in table(proof):
            generators, weights = record(proof, "generators", "weights")
            members = self._stand_in(polyhedron, generators, False).generators
            polyhedron.afford(members=len(members))
            for member, item in zip(members, array(weights, len(members))):
                require(
                    ONE not in member or all(x.denominator == 1 for x in member.values()),
                    "a point is fractional",
                )
                polyhedron.require_member(member, item)
            return
        implied, faces, nodes, expressions = record(proof, "implied", "faces", "nodes", "variables")
        others = table(implied).keys() | table(faces).keys()
        require(polyhedron.by_rows and others <= polyhedron.rows.keys(), "it names an unknown row")
        kept = {label: fact for label, fact in polyhedron.rows.items() if label not in others}
        for label, item in faces.items():
            with step(f"row {label}"):  # The reverse of one side is valid, so the row cuts out a face.
                sides, (side, multipliers) = polyhedron.rows[label].sides(), array(item, 2)
                reverse = add((-1, sides[integer(side, 0, len(sides) - 1)]))
                require_follows(Fact(reverse), combination(kept, multipliers))
        for label, items in implied.items():
            with step(f"row {label}"):
                sides = polyhedron.rows[label].sides()
                for side, item in zip(sides, array(items, len(sides))):
                    require_follows(Fact(side), combination(kept, item))
        check_hyperflow(polyhedron.variables, kept, {}, nodes, expressions)


def require_identity(polyhedron: Polyhedron, there: Map, back: Map, proof: Any) -> None:
    """Going there and back changes no point of the polyhedron."""
    polyhedron.afford(forms=2 * len(polyhedron.variables))
    for name, items in zip(polyhedron.variables, record(proof, *polyhedron.variables)):
        with step(f"the round trip of {name}"):
            change = Fact(add((1, pull(there, back[name])), (-1, {name: 1})), True)
            for side, item in zip(change.sides(), array(items, 2)):
                polyhedron.require_valid(side, item)


def _check_holds(question: str, source: Polyhedron, f: Map, target: Polyhedron, proof: Any) -> Argument:
    argument = Argument()
    by_inverse = question == "bijection" or (question != "subset" and "inverse" in table(proof))
    parts = ["inverse", "back", "onto"] if by_inverse else ["lifted"] * (question != "subset")
    record(proof, "inside", *parts, *["one-to-one"] * (question == "bijection"))
    with step("inside"):
        argument.inside(source, f, target, proof["inside"])
    if by_inverse:
        with step("back"):
            g = read_map(proof["inverse"], target, source)
            argument.inside(target, g, source, proof["back"])
        with step("onto"):
            require_identity(target, g, f, proof["onto"])
        if question == "bijection":
            with step("one-to-one"):
                require_identity(source, f, g, proof["one-to-one"])
    elif parts:
        with step("lifted"):
            argument.lifted(source, f, target, proof["lifted"])
    return argument


def _check_fails(question: str, source: Polyhedron, f: Map, target: Polyhedron, proof: Any) -> str:
    kind = table(proof).get("kind")
    if kind == "collision" and question == "bijection":
        _, points, weights = record(proof, "kind", "points", "weights")
        one, other = map(source.point, array(points, 2))
        for point, item in zip((one, other), array(weights, 2)):
            source.require_member(point, item)
        require(one != other and push(f, one) == push(f, other), "these are not two points with one image")
        return f"two points of {source.name} have one image"
    _, raw_point, weights, raw_form, multipliers = record(
        proof, "kind", "point", "weights", "form", "multipliers"
    )
    require(kind == "outside" or (kind == "missed" and question != "subset"), "its kind refutes nothing here")
    home, form = source if kind == "outside" else target, target.form(raw_form)
    point = home.point(raw_point)
    home.require_member(point, weights)
    if kind == "outside":
        target.require_valid(form, multipliers)
        require(dot(form, push(f, point)) < 0, "the point's image satisfies the row")
        return f"a point of {source.name} is sent outside {target.name}"
    source.require_valid(pull(f, form), multipliers)
    require(dot(form, point) < 0, "the point satisfies the row")
    return f"a point of {target.name} comes from no point of {source.name}"


def check_comparison(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        kind, raw_source, raw_target, raw_map = record(statement, "kind", "source", "target", "map")
        question, source, target = kind.removeprefix("not-"), Polyhedron(raw_source), Polyhedron(raw_target)
        f = read_map(raw_map, source, target)
        plain = all(f[name] == {name: 1} for name in target.variables)
        if question in ("subset", "equal"):
            renaming = sorted(list(f[name].items()) for name in target.variables)
            require(
                renaming == sorted([(name, 1)] for name in source.variables),
                "the map must pair the variables",
            )
    how = " with variables matched by name" if plain else " under the map in the statement"
    sentence = f"{_OWN} {source.name} {_WORDS[question][kind != question]} {target.name}{how}"
    if kind != question:
        with step("the counterexample"):
            return Report(
                [f"{sentence}: {_check_fails(question, source, f, target, proof)}."],
                ["non-negative combination"],
            )
    with step("the proof"):
        argument = _check_holds(question, source, f, target, proof)
    return Report([f"{sentence}."], ["non-negative combination"], tuple(argument.assumptions))


def check_integrality(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        polyhedron = Polyhedron(record(statement, "kind", "polyhedron")[1])
    if statement["kind"] == "integral":
        with step("the proof"):
            (argument := Argument()).integral(polyhedron, proof)
        rules = ["non-negative combination"] + ["the hyperflow rule"] * ("nodes" in proof)
        return Report([f"{_OWN} {polyhedron.name} is integral."], rules, tuple(argument.assumptions))
    with step("the counterexample"):
        raw_point, weights, raw_form, multipliers = record(proof, "point", "weights", "form", "multipliers")
        point, form = polyhedron.point(raw_point), polyhedron.form(raw_form)
        polyhedron.require_member(point, weights)
        polyhedron.require_valid(form, multipliers)
        require(dot(form, point) == 0, "the row is not tight at the point")
        fractional = [name for name, value in form.items() if value.denominator != 1]
        require(fractional == [ONE], "the row must have integer coefficients and a fractional constant")
    proved = f"{_OWN} {polyhedron.name} is not integral: the given point is on a face with no integer point."
    return Report([proved], ["non-negative combination"])


KINDS = {prefix + question: check_comparison for question in _WORDS for prefix in ("", "not-")}
KINDS |= {"integral": check_integrality, "not-integral": check_integrality}
