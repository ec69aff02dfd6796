"""Optima, infeasibility and faces of a linear or integer program."""

from typing import Any

KINDS: dict[str, Any] = {}
