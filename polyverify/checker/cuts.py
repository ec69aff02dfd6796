"""A facet cuts off a point, or the point lies in the hull."""

from typing import Any

KINDS: dict[str, Any] = {}
