"""The rows of a closure are derived as it says."""

from typing import Any

RENDERERS: dict[str, Any] = {}
