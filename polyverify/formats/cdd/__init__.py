"""The `.ine` and `.ext` files of cddlib and lrs."""

from polyverify.formats.cdd.writer import system_lines

__all__ = ["system_lines"]
