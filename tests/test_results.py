"""The published results must be what today's code gives. After a deliberate change, run `make results`."""

from pathlib import Path

import matplotlib
import pytest

import polyverify as pv
from results import regenerate
from tests.support import ROOT, compiles, needs_program

RESULTS = ROOT / "results"


def assert_no_drift():
    made = [path for path in Path().rglob("*") if path.is_file()]
    assert made and [str(path) for path in made if path.read_bytes() != (RESULTS / path).read_bytes()] == []


def test_the_tables_and_certificates_have_not_drifted():
    regenerate.write_facets(Path(), 5)
    for write in (regenerate.write_counts, regenerate.write_errata, regenerate.write_certificates):
        write(Path())
    assert_no_drift()


@pytest.mark.parametrize(("method", "sizes"), [("enumeration", 28), ("certificate", 465)])
def test_the_small_verdicts_have_not_drifted(method, sizes):
    regenerate.write_verdicts(Path(), method, 3)
    fresh, published = (
        (folder / f"verdicts-{method}.csv").read_text().splitlines() for folder in (Path(), RESULTS)
    )
    assert fresh == published[:7] and len(published) == 1 + sizes


def test_the_figures_have_not_drifted():
    if (RESULTS / "figures" / "matplotlib.txt").read_text().strip() != matplotlib.__version__:
        pytest.skip("the figures were drawn with another version of matplotlib")
    regenerate.write_figures(Path())
    assert_no_drift()


def test_the_published_certificates_check_and_the_folder_is_small():
    assert [pv.check(path).verdict for path in (RESULTS / "certificates").glob("*.json")] == ["holds"] * 6
    assert sum(path.stat().st_size for path in RESULTS.rglob("*")) < 5_000_000


@needs_program("pdflatex")
def test_the_facet_document_compiles():
    assert compiles(str(RESULTS / "facets.tex"))
