"""Rows that sort a model's interchangeable columns keep an optimum."""

from typing import Any

KINDS: dict[str, Any] = {}
