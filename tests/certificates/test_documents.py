from fractions import Fraction
from pathlib import Path

import pytest

import polyverify as pv
from tests.examples import NAMES, certificates
from tests.support import ROOT, compiles, needs_program


@pytest.mark.parametrize("ending", [".json", ".json.gz", ".JSON"])
def test_a_certificate_is_saved_deterministically_and_read_back(ending):
    pv.prove(3, 2).save("a" + ending)
    pv.prove(3, 2).save("b" + ending)
    assert Path("a" + ending).read_bytes() == Path("b" + ending).read_bytes()
    assert pv.Certificate.load("a" + ending) == pv.prove(3, 2) and pv.check("a" + ending)


def test_numbers_of_thousands_of_digits_survive_the_file():
    pv.lift([[Fraction(1, 3**5000)], [Fraction(1, 7**4000), Fraction(1, 3**5001)]]).certificate().save(
        "huge.json"
    )
    assert pv.check("huge.json")


def test_a_proof_reads_in_words():
    text = certificates()["member"].text()
    assert "Cell (2,1): Γ is (1,1) (2,1); S(Γ) is (1,1) (2,1); T(Γ) is empty" in text
    assert "x_2_2 <= x_1_1" in text and "weight 1/4" in text
    assert "violates it by 1/4" in certificates()["non-member"].text()


def test_a_broken_certificate_is_never_shown_as_a_proof():
    broken = pv.optimize([[1]]).certificate()
    broken.data["statement"]["value"] = "2"
    with pytest.raises(pv.InputError, match="no proof to show"):
        broken.text()


@needs_program("pdflatex")
@pytest.mark.parametrize("name", [*NAMES, "hostile names", "large"])
def test_every_proof_compiles(name):
    if name == "hostile names":
        names = [r"\input{/no/such/file}", "a_b^c$ 日本 α%#&~"]
        system = pv.Polyhedron(
            names, [pv.Row(dict.fromkeys(names, 2), "==", 1, r"\end{document}[")], name="}{\\"
        )
        certificate = pv.is_integral(system).certificate()
    else:
        certificate = (
            certificates().get(name) or pv.lift([[Fraction(1, 40)] * i for i in range(1, 41)]).certificate()
        )
    certificate.save("proof.tex")
    assert compiles("proof.tex") and certificate.text().startswith("Statement")


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests" / "stored").glob("*.json")), ids=lambda path: path.stem
)
def test_certificates_of_format_version_1_still_check(path):
    assert pv.check(path)


def test_a_sweep_of_format_version_1_still_opens():
    stored = pv.load_sweep(ROOT / "tests" / "stored" / "sweep")
    assert stored[2, 1]["compact-as-printed"].counterexample.image == {"x_1_1": 1, "x_2_1": 0}
    assert [len(case.claims) for case in stored] == [17, 17, 17]
