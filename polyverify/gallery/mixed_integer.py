"""Weak and strong models of the same integer points."""

__all__: list[str] = []
