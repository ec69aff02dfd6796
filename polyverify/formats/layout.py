"""What a user may say about a table, where we would otherwise guess."""

from dataclasses import dataclass

from polyverify.errors import InputError


@dataclass(frozen=True)
class Layout:
    """None leaves a choice to the reader."""

    decimal: str | None = None
    header: bool | None = None
    labels: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark is . or , and not {self.decimal!r}")
        if not isinstance(self.header, bool | None):
            raise InputError(f"header is True, False or None, and not {self.header!r}")
        if self.labels not in (None, "left", "right", "both", "none"):
            raise InputError(f"labels stand left, right, both or none, and not {self.labels!r}")

    def has_labels(self, side: str) -> bool | None:
        return None if self.labels is None else self.labels in (side, "both")
