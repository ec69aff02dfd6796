import json
from pathlib import Path

import highspy
import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.cli.arguments import build_parser
from polyverify.paper.orbitopes.sorting import FORMS
from polyverify.symmetry.columns.ordering import ORDERS
from tests.support import SAMPLES, needs_samples, written

BINS = """Maximize
 gain: 3 a1 + 3 a2 + 4 b1 + 4 b2 + 2 c1 + 2 c2 - 1.5 open1 - 1.5 open2
Subject To
 a: a1 + a2 <= 1
 b: b1 + b2 <= 1
 c: c1 + c2 <= 1
 fit1: 2 a1 + 3 b1 + 2.5 c1 - 4 open1 <= 0
 fit2: 4 a2 + 6 b2 + 5 c2 - 8 open2 <= 0
Binary
 a1 a2 b1 b2 c1 c2 open1 open2
End
"""


def optimum(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(path)
    solver.run()
    return round(solver.getInfo().objective_function_value, 6)


@pytest.mark.parametrize("output", ["out.lp", "out.mps"])
@pytest.mark.parametrize("form", FORMS)
def test_the_written_model_has_the_same_optimum_and_its_certificate_fits_both_files(form, output, capsys):
    written("bins.lp", BINS)
    assert (
        main(["break-symmetry", "bins.lp", "-o", output, "--form", form, "--certificate", "c.json", "--json"])
        == 0
    )
    [found] = json.loads(capsys.readouterr().out)["orbitopes"]
    assert (found["p"], found["q"], found["partitioning"], found["form"]) == (3, 2, False, form)
    assert optimum(output) == optimum("bins.lp") == 4
    given, result = pv.read_polyhedron("bins.lp"), pv.read_polyhedron(output)
    assert (set(result.integer), result.objective) == (set(given.integer), given.objective)
    assert main(["check", "c.json", "--against", "bins.lp", output]) == 0


def test_a_named_matrix_and_the_proof_in_words(capsys):
    words = ["break-symmetry", written("bins.lp", BINS), "-o", "out.lp", "--proof", "-"]
    assert main([*words, "--matrix", "c2 c1;", "a2 a1"]) == 0
    text = capsys.readouterr().out
    assert "2×2 packing matrix" in text and "first row: c2, c1" in text and "b1, open1 with b2, open2" in text


def test_where_nothing_is_found_it_says_so_and_writes_the_model_as_it_is(capsys):
    written("bins.lp", BINS.replace("4 b2 + 2", "4.000000000000000001 b2 + 2"))
    assert main(["break-symmetry", "bins.lp", "-o", "out.lp"]) == 0
    assert "no interchangeable columns were found" in capsys.readouterr().out
    assert pv.are_equal(pv.read_polyhedron("bins.lp"), pv.read_polyhedron("out.lp"))


@pytest.mark.parametrize(
    "words",
    ["-o out.ine", "-o bins.lp", "-o out.lp --certificate c.csv", "-o out.lp --matrix z", "-o no/out.lp"],
)
def test_a_bad_request_writes_nothing(words):
    assert main(["break-symmetry", written("bins.lp", BINS), *words.split()]) == 2
    assert [path.name for path in Path().iterdir()] == ["bins.lp"] and Path("bins.lp").read_text() == BINS


def test_the_command_offers_every_form_and_order():
    for form, order in zip(FORMS, ORDERS, strict=True):
        arguments = build_parser().parse_args(f"break-symmetry a -o b --form {form} --order {order}".split())
        assert (arguments.form, arguments.order) == (form, order)


@needs_samples
@pytest.mark.parametrize("name", ["lseu", "gt2"])
def test_a_real_model_keeps_its_optimum(name):
    path = str(SAMPLES / "miplib" / f"{name}.mps")
    assert main(["break-symmetry", path, "-o", "out.mps"]) == 0
    assert optimum("out.mps") == optimum(path)
