"""The steps derive, substitute, split and cone, and a block's enumeration, against forgeries."""

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.certificates.encoding import encoded_polyhedron
from polyverify.checker.reduction import Reduction
from polyverify.formats.row_text import as_row


def model(integer, **texts):
    names = sorted(set("".join(texts.values())) & set("stuxyz"))
    rows = [as_row(text, pv.Polyhedron(names)).named(label) for label, text in texts.items()]
    return pv.Polyhedron(names, rows, integer=list(integer))


def forged(subject, steps):
    """After the steps, each block gets its true vertices: the best that a forger could do."""
    data = encoded_polyhedron(subject, "F")
    system = Reduction(checker.polyhedra.Polyhedron(data).rows, set(subject.integer))
    for step in steps:
        system.apply(step)
    rows = [pv.Row.from_form(*fact, label) for label, fact in system.rows.items() if fact.form.keys() - {""}]
    left = pv.Polyhedron(sorted({name for row in rows for name in row.coefficients}), rows)
    hull = pv.Polyhedron(left.variables, generators=left.vertices())
    weights = [{} for _ in hull.generators.vectors(hull.variables)]
    proof = {"generators": encoded_polyhedron(hull, "G"), "weights": weights}
    block = {"rule": "enumeration", "rows": [row.name for row in rows], "proof": proof}
    statement = {"kind": "ideal", "polyhedron": data, "integer": list(subject.integer)}
    return pv.Certificate.of(statement, {"steps": steps, "blocks": [block]}).data


def unit(name):
    return {f"low_{name}": f"{name} >= 0", f"high_{name}": f"{name} <= 1"}


def sides(*labels):
    return {f"{label}'": {label: 1} for label in labels}


# Each part is ideal, and they meet at halves.
SQUARE = model("st", **unit("s"), **unit("t"), same="s - t = 0", opposed="s + t = 1")
GENERAL = model("sxy", low_s="s >= 0", high_s="s <= 2", left="s - 2 x = 0", right="s + y = 1", low_y="y >= 0")
CONTINUOUS = model("xy", **unit("s"), left="s - x = 0", right="2 s - y = 0")
TRIANGLE = model("stu", **unit("s"), **unit("t"), **unit("u"), a="s + t <= 1", b="t + u <= 1", c="u + s <= 1")
WEDGE = model("xz", **unit("z"), low_x="x >= 0", link="2 x - z <= 0")
ASIDE = model("xz", fixed="z = 0", cap="z <= 1", half="2 x = 1")
SHIFTED = model("xz", apex="2 x - z = 1", **unit("z"))
COPIES = {"s": "s'", "t": "t'"}


@pytest.mark.parametrize(
    ("subject", "steps", "message"),
    [
        (SQUARE, [["split", ["same"], COPIES, sides("low_s", "high_s", "low_t", "high_t")]], "add up"),
        (SQUARE, [["split", ["same"], COPIES, sides("low_s", "high_s")]], "no side of the simplex to itself"),
        (SQUARE, [["split", ["same"], COPIES, {}]], "no side of the simplex to itself"),
        (SQUARE, [["split", ["same"], {"s": "s'"}, sides("low_s", "high_s")]], "has no copy"),
        (SQUARE, [["split", ["same"], {"s": "t", "t": "t'"}, {}]], "a name of its own"),
        (SQUARE, [["split", ["same"], {"s": "v", "t": "v"}, {}]], "a name of its own"),
        (SQUARE, [["split", ["same", "same"], COPIES, {}]], "no row"),
        # This is a simplex, and the part is not ideal within it.
        (
            SQUARE,
            [["split", ["same"], COPIES, sides("low_s", "low_t") | {"top": {"opposed": -1}}]],
            "fractional",
        ),
        (GENERAL, [["split", ["left"], {"s": "s'"}, sides("low_s", "high_s")]], "add up"),
        (
            GENERAL,
            [["split", ["left"], {"s": "v"}, {"a": {"low_s": "1/2"}, "b": {"high_s": "1/2"}}]],
            "not integer",
        ),
        (
            CONTINUOUS.add_rows(pv.Row({"y": 1}, "<=", 1)),
            [["split", ["left"], {"s": "s'"}, sides("low_s", "high_s")]],
            "fractional",
        ),
        (TRIANGLE, [["split", ["a"], {"s": "s'"}, sides("low_s", "high_s")]], "has no copy"),
        (TRIANGLE, [["split", ["a"], COPIES, sides("low_s", "low_t", "a")]], "not known"),
        (TRIANGLE, [["split", ["a"], COPIES, sides("low_s", "low_t", "b")]], "a variable with no copy"),
        (TRIANGLE, [["split", [], {"s": "s'"}, {"a": {"low_s": 1}, "b": {"high_s": 1}}]], "already"),
        (TRIANGLE, [["derive", "d", {"a": -1}]], "negative multiplier"),
        (TRIANGLE, [["derive", "a", {"low_s": 1}]], "already"),
        (TRIANGLE, [["cone", "a", {}, {"s": 1}]], "not tight"),
        (WEDGE, [["cone", "high_z", {}, {"z": 1}]], "fractional"),
        (WEDGE, [["cone", "high_z", {"z": 1}, {"z": 1}]], "strictly inside"),
        (SHIFTED, [["cone", "high_z", {"x": "1/2"}, {"x": 1, "z": 1}]], "apex is fractional"),
        (ASIDE, [["cone", "cap", {}, {"z": 1}]], "not in the section"),
        (ASIDE, [["substitute", {"x": {"": "1/2"}}]], "not integer"),
        (ASIDE, [["substitute", {"x": {"x": -1}}]], "shifted itself"),
        (ASIDE, [["substitute", {"": {"x": 1}}]], "the constant"),
        (model("x", link="x - y = 0", half="2 y = 1"), [["substitute", {"x": {"y": 1}}]], "fractional"),
    ],
)
def test_a_model_that_is_not_ideal_breaks_a_condition(subject, steps, message):
    assert not pv.is_ideal(subject, method="enumeration")
    with pytest.raises(checker.Rejected, match=message):
        checker.check(forged(subject, steps))


PATH = TRIANGLE.with_rows([row for row in TRIANGLE.rows if row.name != "c"])


def test_the_same_steps_prove_a_true_statement():
    report = checker.check(
        forged(PATH, [["split", ["a", "low_s", "high_s"], {"t": "t'"}, sides("low_t", "high_t")]])
    )
    assert "the gluing rule" in report.trusts and not report.assumptions
    cone = forged(WEDGE.replace(integer="z"), [["cone", "high_z", {}, {"z": 1}]])
    assert "the cut cone rule" in checker.check(cone).trusts


def test_a_block_cannot_leave_out_its_fractional_vertex():
    document = forged(TRIANGLE, [])
    proof = document["proof"]["blocks"][0]["proof"]
    proof["generators"]["points"].remove(dict.fromkeys("stu", "1/2"))
    proof["weights"].pop()
    with pytest.raises(checker.Rejected, match="not complete"):
        checker.check(document)
    assert checker.check(document, max_work=0).assumptions
    assert pv.Certificate(document).check().verdict == "refuted"
