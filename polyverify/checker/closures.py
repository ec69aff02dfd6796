"""The rows of a closure are derived as it says."""

from typing import Any

KINDS: dict[str, Any] = {}
