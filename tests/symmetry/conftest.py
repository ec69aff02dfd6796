import pytest

from polyverify.symmetry.classes import decomposition


@pytest.fixture
def deep(monkeypatch):
    """Makes small polytopes take the route of large ones: recursion, the bank, and closure."""
    monkeypatch.setattr(decomposition, "FEW_FACETS", 0)
    monkeypatch.setattr(decomposition, "SMALL_GROUP", 0)
    monkeypatch.setattr(decomposition, "_EXCESS", 0)
    monkeypatch.setattr(decomposition, "_LEAST_EXCESS", 1)
