import pytest

from polyverify.symmetry.classes import budgets, decomposition


@pytest.fixture
def deep(monkeypatch):
    """Makes small polytopes take the route of large ones: recursion, the bank, and closure."""
    monkeypatch.setattr(budgets, "FEW_FACETS", 0)
    monkeypatch.setattr(decomposition, "SMALL_GROUP", 0)
    monkeypatch.setattr(budgets, "_EXCESS", 0)
    monkeypatch.setattr(budgets, "_LEAST_EXCESS", 1)
    monkeypatch.setattr(budgets, "_QUICK_RAYS", 6)
    monkeypatch.setattr(budgets, "_TRIAL_RAYS", 30)
