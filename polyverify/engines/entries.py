"""Which engines and insertion orders race for a cone, and with what share of the time."""

from collections.abc import Callable, Sequence
from functools import partial

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import rational_text
from polyverify.engines import backend, installed, resolved
from polyverify.engines.portfolio import Entry
from polyverify.errors import LimitReached
from polyverify.runtime.processes import cores

MAX_PROGRAM_DIGITS = 1000  # cddlib reads each number into a buffer of 1024 characters.
# An outsider seldom wins, but then by a wide margin. So a small share finds it, and costs the others little.
OUTSIDER = 0.1
# Up to this size Normaliz is the favourite. Above it, PPL wins about as often.
NORMALIZ_DIMENSION = 20
NORMALIZ_ROWS = 1000
MAX_THREADS = 8  # as in Normaliz's own default


def _threads(taken: int = 0) -> int:
    """For Normaliz, beside entries that take some cores."""
    return max(1, min(cores() - taken, MAX_THREADS))


def _as_ppl_sorts(rows: Sequence[Vector]) -> list[Vector]:
    return sorted(rows, key=lambda row: row[1:] + row[:1])


def _by_support(rows: Sequence[Vector]) -> list[Vector]:
    """As in the checker's plain order, the last variables come into play last."""
    return sorted(rows, key=lambda row: [entry != 0 for entry in reversed(row)])


class _Candidates:
    """The entries that are possible for one cone, whose rows are to be written in `basis`, if any."""

    def __init__(self, rows: Sequence[Vector], basis: Sequence[Vector] | None) -> None:
        self._rows, self._basis = rows, basis

    def _arranged(self, order: Callable[[Sequence[Vector]], list[Vector]]) -> list[Vector]:
        rows = order(self._rows)
        return rows if self._basis is None else linalg.products(rows, self._basis)

    def given_order(self, engine: str) -> Entry:
        routine = "normaliz, in order" if engine == "normaliz" else backend(engine)
        return Entry(engine, routine, partial(self._arranged, list))

    def own_order(self, engine: str) -> Entry:
        if engine == "normaliz":
            return self.given_order(engine)._replace(routine="normaliz")  # It sorts them itself.
        order = _as_ppl_sorts if engine == "ppl" else sorted
        return Entry(engine, backend(engine), partial(self._arranged, order))

    def of_one(self, engine: str, ordered: bool) -> list[Entry]:
        given, own = self.given_order(engine), self.own_order(engine)
        if backend(engine) == "cddexec":
            largest = max(abs(entry) for row in given.rows() for entry in row)
            if len(rational_text(-largest)) > MAX_PROGRAM_DIGITS:
                limit = f"the cddlib program reads up to {MAX_PROGRAM_DIGITS} digits"
                raise LimitReached(f"{limit}: install pycddlib or PPL")
        if ordered:
            return [given._replace(threads=_threads() if engine == "normaliz" else 1)]
        if engine == "normaliz":
            return [own, given]
        field = [own, given]
        if engine == "python":
            field.insert(0, given._replace(rows=partial(self._arranged, _by_support)))
        return list({tuple(entry.rows()): entry for entry in field}.values())

    def of_ppl_and_normaliz(self, ordered: bool) -> list[Entry]:
        favoured, other = self.own_order, self.given_order
        if ordered:
            favoured, other = other, favoured
        other_ppl = other("ppl")._replace(share=OUTSIDER)
        other_normaliz = other("normaliz")._replace(share=OUTSIDER)
        ppl, normaliz = favoured("ppl"), favoured("normaliz")
        dimension = len(self._basis or self._rows[0]) - 1
        if dimension <= NORMALIZ_DIMENSION and len(self._rows) <= NORMALIZ_ROWS:
            return [normaliz._replace(threads=_threads()), ppl._replace(share=OUTSIDER), other_normaliz]
        return [ppl, normaliz._replace(threads=_threads(taken=3)), other_normaliz, other_ppl]


def entries(
    engine: str, rows: Sequence[Vector], basis: Sequence[Vector] | None, ordered: bool
) -> list[Entry]:
    """The race for `engine`, favourite first. With `ordered`, the rows are known to be in a good order."""
    candidates = _Candidates(rows, basis)
    if resolved(engine) != "auto":
        return candidates.of_one(resolved(engine), ordered)
    if {"ppl", "normaliz"} <= set(installed()):
        return candidates.of_ppl_and_normaliz(ordered)
    # cddlib runs PPL's method several times slower, so it races only where it is alone.
    return candidates.of_one(installed()[0], ordered)
