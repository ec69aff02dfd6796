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
from polyverify.certificates.encoding import decoded_polyhedron, decoded_row, printable
from polyverify.checker.covering import Incomplete
from polyverify.checker.reading import escaped, require_size
from polyverify.checker.wording import assumed
from polyverify.display.documents import Block, latex_document, plain_text
from polyverify.engines import completeness
from polyverify.errors import InputError, LimitReached
from polyverify.runtime.files import PathLike, extension, replacing, write_lines
from polyverify.runtime.limits import attempting, check_deadline, time_limit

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


@dataclass(frozen=True, repr=False)
class CheckVerdict(Verdict):
    """`kind` is that of the certificate's statement, such as "not-integral".

    `relaxation` is true if the statement leaves out integrality marks of a model that it was checked
    against, and None if it was found to speak of no given model.
    """

    kind: str | None = None
    relaxation: bool | None = None

    def to_json(self) -> dict[str, Any]:
        return {**super().to_json(), "kind": self.kind, "relaxation": self.relaxation}


def _missing_point(pair: tuple[Any, Any], engine: str) -> Counterexample | None:
    """The checker has rejected the proof already, so a limit costs only this illustration."""
    try:
        return left_out(decoded_polyhedron(pair[0]), decoded_polyhedron(pair[1]), engine)
    except LimitReached:
        return None


def write_proof(path: PathLike, blocks: list[Block]) -> None:
    write = latex_document if extension(path, PROOF_ENDINGS) == ".tex" else plain_text
    write_lines(path, [write(blocks)])


@dataclass(frozen=True, repr=False)
class Certificate:
    """A statement with its proof, which anyone can check again. The questions make these.

    Args:
        data: The JSON document.

    Example:
        >>> import polyverify as pv
        >>> pv.prove(3, 2).save("proof.json")
        >>> pv.Certificate.load("proof.json").check().verdict
        'holds'
    """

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
        """Read a .json or .json.gz file. Nothing is checked yet."""
        with our_errors(path):
            return cls(checker.load(path))

    def save(self, path: PathLike, engine: str = "auto") -> None:
        """Write the certificate (.json, .json.gz), or a proof for people to read (.txt, .tex)."""
        ending = extension(path, SAVED_ENDINGS)
        if ending in PROOF_ENDINGS:
            write_proof(path, self._blocks(engine))
            return
        content = json.dumps(self.data, separators=(",", ":")).encode() + b"\n"
        with our_errors(path):
            require_size(content)
        with replacing(path) as stream:
            stream.write(gzip.compress(content, 6, mtime=0) if ending == ".json.gz" else content)

    @property
    def kind(self) -> str | None:
        """The kind of its statement, or None if the document is malformed."""
        statement = self.data.get("statement") if isinstance(self.data, dict) else None
        kind = statement.get("kind") if isinstance(statement, dict) else None
        return kind if isinstance(kind, str) else None

    def _rejected(self, step: str, witness: Counterexample | None = None) -> CheckVerdict:
        statement = "the certificate proves its statement"
        return CheckVerdict("refuted", statement, "checker", f"rejected at {step}", (), witness, self.kind)

    def check(
        self, engine: str = "auto", *, timeout: float | None = None, max_work: int | None = checker.MAX_WORK
    ) -> CheckVerdict:
        """The checker's verdict. It repeats enumerations itself for `max_work` units; then `engine` does."""
        if max_work is not None and (type(max_work) is not int or max_work < 0):
            raise InputError(f"max_work must be a whole number from 0 up, or None, not {max_work!r}")
        with time_limit(timeout):
            try:
                with our_errors(), attempting("repeating an enumeration in the checker"):
                    report = checker.check(self.data, max_work=max_work, interrupt=check_deadline)
            except Incomplete as error:
                return self._rejected(str(error), _missing_point(error.pair, engine))
            except checker.Rejected as error:
                return self._rejected(str(error))
            for pair in report.assumptions:
                if witness := left_out(decoded_polyhedron(pair[0]), decoded_polyhedron(pair[1]), engine):
                    return self._rejected(str(Incomplete(pair)), witness)
        trusts = [checker_trust(report)]
        notes = [f"its author notes, unchecked: {escaped(note)}" for note in report.notes]
        if report.assumptions:
            trusts.append(completeness(engine))
            notes.insert(0, f"the checker left it to an engine {assumed(report.assumptions, max_work)}")
        if row := self.data["statement"].get("row"):
            notes.insert(0, f"the row is {decoded_row(row)}")
        return CheckVerdict(
            "holds",
            "\n".join(report.proved),
            "checker",
            "every step was checked in exact arithmetic",
            tuple(trusts),
            kind=self.kind,
            notes=tuple(notes),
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
