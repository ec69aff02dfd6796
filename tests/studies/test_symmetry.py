import pytest

from studies.symmetry import report, runs


def test_the_raw_results_are_complete_and_the_docs_show_them(monkeypatch):
    monkeypatch.setattr(runs, "_measured", lambda *missing: pytest.fail(f"no result for {missing}"))
    page = report.PAGE.read_text(encoding="utf-8")
    assert page.count("<!-- study:") == 3 and report.with_tables(page, runs.complete()) == page
