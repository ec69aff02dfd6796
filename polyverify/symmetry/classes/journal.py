"""A folder of finished steps, one file each, from which a killed run resumes. See docs/classes.md."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from polyverify.arithmetic.integer_arrays import Array
from polyverify.errors import InputError
from polyverify.runtime.files import PathLike, write_lines

FORMAT, VERSION = "polyverify-class-search", 1
_MAX_BYTES = 1_000_000_000
_UNREADABLE = (OSError, ValueError, KeyError, TypeError, RecursionError)


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def matrix_digest(matrix: Array) -> str:
    # Hexadecimal is not subject to the interpreter's cap on digits.
    return digest([" ".join(map(hex, row)) for row in matrix.tolist()])


def set_text(mask: Array) -> str:
    return np.packbits(mask).tobytes().hex()


def _mask(text: str, size: int) -> Array:
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8), count=size).astype(bool)


def _record(path: Path) -> Any:
    if not path.is_file() or path.stat().st_size > _MAX_BYTES:
        raise ValueError("it is no regular file of a plausible size")
    return json.loads(path.read_bytes())


class Journal:
    """A step says which classes are adjacent to one facet of a cone. Without a facet, it lists all."""

    def __init__(self, folder: PathLike, question: str) -> None:
        self._folder, self.question, self.was_read = Path(folder), question, False
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None
        if not (path := self._folder / "search.json").exists():
            write_lines(path, [json.dumps({"format": FORMAT, "version": VERSION, "question": question})])
        try:
            record = _record(path)
            if (record["format"], record["version"]) != (FORMAT, VERSION):
                raise ValueError(f"it is not version {VERSION} of {FORMAT}")
            same = record["question"] == question
        except _UNREADABLE as error:
            raise InputError(f"{path}: not a stored search: {error!s:.120}") from None
        if not same:
            raise InputError(f"{folder} holds the search for another polytope or group: give a new folder")
        self.inherited = set(self._folder.glob("step-*.json"))  # from earlier runs

    def steps(self, cone: str, size: int) -> Iterator[tuple[Array | None, Array]]:
        """A damaged file is passed over, so its step is taken again."""
        for path in sorted(self._folder.glob(f"step-{cone}-*.json")):
            with suppress(*_UNREADABLE):
                record = _record(path)
                facet, classes = record["facet"], record["classes"]
                if record["checksum"] == digest(VERSION, cone, facet, classes) and classes:
                    masks = np.array([_mask(text, size) for text in classes])
                    step = None if facet is None else _mask(facet, size), masks
                    self.was_read |= path in self.inherited
                    yield step

    def record(self, cone: str, facet: Array | None, classes: Iterable[Array]) -> None:
        own, texts = None if facet is None else set_text(facet), sorted(map(set_text, classes))
        record = {"facet": own, "classes": texts, "checksum": digest(VERSION, cone, own, texts)}
        write_lines(self._folder / f"step-{cone}-{digest(own)}.json", [json.dumps(record)])
