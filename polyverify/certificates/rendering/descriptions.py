"""A model's rows, with further ones, are its integer hull; or they are not."""

from typing import Any

RENDERERS: dict[str, Any] = {}
