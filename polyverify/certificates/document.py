"""A certificate in memory and on disk, and the verdict of the checker on it."""

import gzip
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from polyverify import checker
from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.certificates.assumptions import left_out
from polyverify.certificates.encoding import decoded_polyhedron, printable
from polyverify.checker.reading import quoted, require_size
from polyverify.display.documents import Block, latex_document, plain_text
from polyverify.engines import completeness
from polyverify.errors import InputError, LimitReached
from polyverify.files import PathLike, extension, replacing, write_lines
from polyverify.formats.text import at

PROOF_ENDINGS = (".txt", ".tex")
SAVED_ENDINGS = (".json", ".json.gz", *PROOF_ENDINGS)


@contextmanager
def our_errors(place: object = "") -> Iterator[None]:
    """The checker has exceptions of its own, since it imports nothing of ours."""
    try:
        yield
    except (checker.Unreadable, checker.TooLarge) as error:
        kind = InputError if isinstance(error, checker.Unreadable) else LimitReached
        raise kind(f"{place}: {error}" if place else str(error)) from None


def checker_trust(report: checker.Report) -> str:
    return "the checker, with " + ", ".join(report.trusts)


def _rejected(step: str, witness: Counterexample | None = None) -> Verdict:
    return Verdict(
        "refuted", "the certificate proves its statement", "checker", f"rejected at {step}", (), witness
    )


@dataclass(frozen=True, repr=False)
class Certificate:
    """A statement with its proof. `data` is the JSON document."""

    data: dict[str, Any]

    @classmethod
    def of(cls, statement: dict[str, Any], proof: dict[str, Any]) -> "Certificate":
        return cls(
            {"format": checker.FORMAT, "version": checker.VERSION, "statement": statement, "proof": proof}
        )

    def with_notes(self, notes: Iterable[str]) -> "Certificate":
        """The same proof, with remarks for its reader. The checker shows them, and proves nothing by them."""
        remarks = list(map(printable, notes))
        return Certificate(self.data | {"notes": remarks}) if remarks else self

    @classmethod
    def load(cls, path: PathLike) -> "Certificate":
        with our_errors(path):
            return cls(checker.load(path))

    def save(self, path: PathLike, engine: str = "auto") -> None:
        """Write the certificate (.json, .json.gz), or a proof for people to read (.txt, .tex)."""
        ending = extension(path, SAVED_ENDINGS)
        if ending in PROOF_ENDINGS:
            write_lines(path, [self.latex(engine) if ending == ".tex" else self.text(engine)])
            return
        content = json.dumps(self.data, separators=(",", ":")).encode() + b"\n"
        with our_errors(path):
            require_size(content)
        with replacing(path) as stream:
            stream.write(gzip.compress(content, 6, mtime=0) if ending == ".json.gz" else content)

    def check(self, engine: str = "auto") -> Verdict:
        """The checker's verdict. Where the proof assumes a complete enumeration, `engine` redoes it."""
        try:
            with our_errors():
                report = checker.check(self.data)
        except checker.Rejected as error:
            return _rejected(str(error))
        trusts = [checker_trust(report)]
        for inner, outer in report.assumptions:
            if witness := left_out(decoded_polyhedron(inner), decoded_polyhedron(outer), engine):
                return _rejected("the enumeration that the proof assumes: it is not complete", witness)
            trusts.append(completeness(engine))
        notes = tuple(f"its author notes, unchecked: {quoted(note)}" for note in report.notes)
        reason = "every step was checked in exact arithmetic"
        return Verdict(
            "holds", "\n".join(report.proved), "checker", reason, tuple(dict.fromkeys(trusts)), notes=notes
        )

    def _blocks(self, engine: str) -> list[Block]:
        from polyverify.certificates.rendering import proof_blocks

        if not (verdict := self.check(engine)):
            raise InputError(f"there is no proof to show: the certificate is {verdict.reason}")
        return proof_blocks(self.data, verdict)

    def text(self, engine: str = "auto") -> str:
        """The proof in words. It is checked first, so a broken one is never shown as a proof."""
        return plain_text(self._blocks(engine))

    def latex(self, engine: str = "auto") -> str:
        """The same as a LaTeX document."""
        return latex_document(self._blocks(engine))

    def __repr__(self) -> str:
        statement = self.data.get("statement") if isinstance(self.data, dict) else None
        fields = statement if isinstance(statement, dict) else {}
        shown = (f"{key}={fields[key]!r:.30}" for key in ("kind", "p", "q") if key in fields)
        return f"<Certificate {' '.join(shown)}>"


def check(certificate: Certificate | dict[str, Any] | PathLike, engine: str = "auto") -> Verdict:
    """Check a certificate, its JSON document or its file. "refuted" means that it is rejected."""
    if isinstance(certificate, Certificate):
        return certificate.check(engine)
    if isinstance(certificate, dict):
        return Certificate(certificate).check(engine)
    loaded = Certificate.load(certificate)
    with at(certificate):
        return loaded.check(engine)
