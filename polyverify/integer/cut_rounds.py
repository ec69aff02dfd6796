"""Rounds of cuts at the root of a search."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import absolute
from polyverify.arithmetic.sparse import ONE, Form, variable_count, variables_in
from polyverify.integer.aggregation import Aggregation, tableau_rounding
from polyverify.integer.branching import clearly_fractional
from polyverify.integer.cuts import Point, Rounding, rounding_cut
from polyverify.integer.formulation import Formulation
from polyverify.integer.lemmas import KnownRows, rounded_row
from polyverify.integer.trees import Lemma
from polyverify.runtime.limits import check_deadline, spend
from polyverify.runtime.progress import doing

_ROUNDS = 40
_CUTS_PER_ROUND = 60
_TABLEAU_ROWS = 50
_STARTING_ROWS = 300
_LEAST_FRACTION = 0.005
_SHORT = 12
# Dense cuts slow every node down. A cut may have so many terms, and a fifth of the variables more.
_PURE_TERMS, _MIXED_TERMS = 30, 90
_LEAST_DEPTH = 1e-5
_MOST_COSINE = 0.9  # between two cuts of one round
_PAYING_SHARE = 0.25  # of the gap. Cuts that close less only make each node dearer.
_LARGEST = 10**15


class _Cut(NamedTuple):
    lemma: Lemma
    normal: dict[str, float]  # of length 1, with the constant

    @staticmethod
    def of(lemma: Lemma) -> "_Cut":
        norm = math.hypot(*(entry for name, entry in lemma.form.items() if name != ONE))
        return _Cut(lemma, {name: entry / norm for name, entry in lemma.form.items()})

    def depth(self, point: Point) -> float:
        return -sum(entry * point[name] for name, entry in self.normal.items())

    def cosine(self, other: "_Cut") -> float:
        shared = (name for name in self.normal if name in other.normal and name != ONE)
        return sum(self.normal[name] * other.normal[name] for name in shared)


class CutRounds:
    """Tightens a program's relaxation for one objective at a time. Later ones try the earlier cuts first."""

    def __init__(self, program: Formulation) -> None:
        self._program, self._lp = program, program.relaxation
        self._known = known = KnownRows(program.system, program.rounded_rows)
        self._model_rows = list(known.rows)
        known.propagate()
        self._bounds = known.bound_lemmas(known.bounds.labels)
        ends = [*known.bounds.lower.values(), *known.bounds.upper.values()]
        self._can_cut = not known.bounds.are_contradictory() and all(-_LARGEST < x < _LARGEST for x in ends)
        self._pool: list[_Cut] = []

    def run(self, objective: Form, enough: float) -> bool:
        """Leaves the program with the cuts that are tight in the end, and says whether they seem to pay.

        A bound of `enough` would end the search. It is infinite while no point is known.
        """
        self._lp.start_floating()
        before = self._lp.propose(objective).value
        self._program.assume(self._bounds)
        active: list[_Cut] = []
        values: list[float] = []
        while self._can_cut and (guess := self._lp.propose(objective)).status == "optimal":
            doing(f"cutting: round {len(values) + 1}")
            values.append(guess.value)
            point = guess.point | {ONE: 1.0}
            if guess.value >= enough or max(map(abs, point.values())) > _LARGEST:
                break
            loose = [cut for cut in active if cut.depth(point) < -1e-6]
            is_last = len(values) > _ROUNDS or _stalls(values, enough)
            chosen = [] if is_last else _diverse(self._candidates(point), point)
            self._program.retract([cut.lemma for cut in loose])
            active = [cut for cut in active if cut not in loose]
            if not chosen:
                break
            self._take(chosen)
            active += [cut for cut in chosen if variable_count(cut.lemma.form) > 1 and cut not in active]
        gain, gap = self._lp.propose(objective).value - before, enough - before
        return objective.keys() <= {ONE} or gain >= (
            _PAYING_SHARE * gap if math.isfinite(gap) else _LEAST_DEPTH
        )

    def _take(self, cuts: list[_Cut]) -> None:
        for cut in cuts:
            if cut.lemma not in self._lp:
                self._pool.append(cut)
                self._known.add(cut.lemma, cut.lemma.form)
        del self._pool[: -20 * _CUTS_PER_ROUND]
        self._bounds = self._known.bound_lemmas(self._known.bounds.labels)
        self._program.assume([*self._bounds, *(cut.lemma for cut in cuts)])

    def _candidates(self, point: Point) -> Iterator[_Cut]:
        if not (fractional := clearly_fractional(self._program.integer, point)):
            return
        yield from self._pool
        fractional.sort(key=lambda candidate: abs(candidate.fraction - 0.5))
        names = [
            c.terms[0][0]
            for c in fractional[:_TABLEAU_ROWS]
            if _LEAST_FRACTION < c.fraction < 1 - _LEAST_FRACTION
        ]
        roundings = [tableau_rounding(self._known, row) for row in self._lp.tableau_rows(names)]
        roundings += Aggregation(self._known, self._rows_to_sum(len(fractional)), point).roundings(
            _STARTING_ROWS
        )
        yield from self._cuts(filter(None, roundings), point)

    def _rows_to_sum(self, fractional: int) -> list[Any]:
        """Where a round cannot take all of the tableau, short cuts are rounded again, as lot sizing needs."""
        cuts = self._program.lemmas if fractional > _TABLEAU_ROWS else ()
        short = (cut for cut in cuts if len(cut.form) <= _SHORT and cut in self._known.rows)
        return list(dict.fromkeys([*self._model_rows, *short]))

    def _cuts(self, roundings: Iterable[Rounding], point: Point) -> Iterator[_Cut]:
        for rounding in roundings:
            check_deadline()
            spend(sum(3 * len(self._known.rows[label].form) for label in rounding.multipliers))
            lemma = rounding_cut(self._known, rounding, point)
            if lemma is None or absolute(lemma.form.get(ONE, 0)) > _LARGEST:
                continue
            names = variables_in(lemma.form)
            is_pure = self._known.integer.issuperset(names)
            if 0 < len(names) <= (_PURE_TERMS if is_pure else _MIXED_TERMS) + len(point) // 5:
                yield _Cut.of((is_pure and rounded_row(lemma, lemma.form)) or lemma)


def _stalls(values: list[float], enough: float) -> bool:
    """Have the last three rounds gained little, beside all the gain and beside the gap that is left?"""
    little = min((values[-1] - values[0]) / 100, (enough - values[-1]) / 20)
    return len(values) > 3 and values[-1] - values[-4] <= little + 1e-9


def _diverse(cuts: Iterable[_Cut], point: Point) -> list[_Cut]:
    """The deepest cuts, without those that are nearly parallel to a deeper one."""
    chosen: list[_Cut] = []
    for cut in sorted((c for c in cuts if c.depth(point) > _LEAST_DEPTH), key=lambda c: -c.depth(point)):
        if len(chosen) < _CUTS_PER_ROUND and all(cut.cosine(other) < _MOST_COSINE for other in chosen):
            chosen.append(cut)
    return chosen
