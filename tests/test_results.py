"""The published results must be what today's code gives. After a deliberate change, run `make results`."""

from pathlib import Path

import matplotlib
import pytest

import polyverify as pv
from results import regenerate, theorems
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


@pytest.mark.published
@pytest.mark.parametrize(("method", "sizes"), [("enumeration", 28), ("certificate", 465)])
def test_the_small_verdicts_have_not_drifted(method, sizes):
    regenerate.write_verdicts(Path(), method, 3)
    fresh, published = (
        (folder / f"verdicts-{method}.csv").read_text().splitlines() for folder in (Path(), RESULTS)
    )
    assert fresh == published[:7] and len(published) == 1 + sizes


@pytest.mark.published
def test_the_table_of_theorems_has_not_drifted():
    """Two quick ones are checked again at their largest size. For the others, the rows are counted."""
    published = (RESULTS / "theorems.md").read_text(encoding="utf-8")
    assert published.startswith(theorems.INTRODUCTION)
    for name, (*_, largest, instance) in theorems.THEOREMS.items():
        families = getattr(pv.gallery, name)(*instance(largest))[1]
        counts = [sum(len(family.members) for family in families)]
        if name in ("edmonds_matching", "up_and_down_times"):
            counts = theorems.checked(name, largest)
        assert theorems.markdown([theorems.line(name, counts)])[-1] in published


@pytest.mark.published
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
