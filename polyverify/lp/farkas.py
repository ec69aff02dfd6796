"""Farkas' lemma as a procedure: write a vector as a combination of columns, or separate it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import Rational, simplest
from polyverify.arithmetic.sparse import Sparse, combine, dot, scaled
from polyverify.errors import EngineError
from polyverify.limits import check_deadline
from polyverify.lp.proposals import Proposal, Proposer
from polyverify.lp.simplex import Column, phase_one

# Below this many matrix entries the exact simplex is done before HiGHS has been imported.
SMALL = 600
_Answer = tuple[bool, dict[int, Rational]]


class Inside(NamedTuple):
    weights: dict[int, Rational]


class Outside(NamedTuple):
    separator: Sparse  # >= 0 on every column, 0 on the free ones, < 0 on the target


def _rounded(values: Iterable[float]) -> dict[int, Rational]:
    guesses = ((k, Fraction(x).limit_denominator(10**5)) for k, x in enumerate(values) if abs(x) > 1e-9)
    return {k: simplest(guess) for k, guess in guesses if guess}


class Cone:
    """The combinations of `columns` with weights >= 0, or of any sign at the indices in `free`."""

    def __init__(self, columns: Sequence[Mapping[str, Rational]], free: Iterable[int] = ()) -> None:
        self._keys = list(dict.fromkeys(key for column in columns for key in column))
        self._place = {key: i for i, key in enumerate(self._keys)}
        self._origins = [(k, 1) for k in range(len(columns))] + [(k, -1) for k in free]
        self._columns = [scaled(sign, self._indexed(columns[k])) for k, sign in self._origins]

    def _indexed(self, vector: Mapping[str, Rational]) -> dict[int, Rational]:
        return {self._place[key]: value for key, value in vector.items() if value}

    def decompose(self, target: Mapping[str, Rational]) -> Inside | Outside:
        check_deadline()
        for key, value in target.items():
            if value and key not in self._place:
                return Outside({key: -1 if value > 0 else 1})
        wanted = self._indexed(target)
        for inside, values in self._candidates(wanted):
            if inside and min(values.values(), default=0) >= 0 and self._sum(values) == wanted:
                return Inside(
                    combine((self._origins[k][1], {self._origins[k][0]: x}) for k, x in values.items())
                )
            if not inside and dot(values, wanted) < 0 and not self._cut_off(values):
                return Outside({self._keys[i]: value for i, value in sorted(values.items()) if value})
        raise EngineError("the exact simplex method returned an answer that fails its check")

    def _sum(self, weights: Column) -> dict[int, Rational]:
        return combine((weight, self._columns[k]) for k, weight in weights.items())

    def _cut_off(self, separator: Column) -> list[int]:
        return [k for k, column in enumerate(self._columns) if dot(separator, column) < 0]

    @cached_property
    def _proposer(self) -> Proposer:
        return Proposer(self._columns, len(self._keys))

    def _candidates(self, target: Column) -> Iterator[_Answer]:
        """Answers from the cheapest to the certain. `decompose` checks each of them exactly."""
        proposal = None
        if len(self._columns) * len(self._keys) > SMALL:
            with suppress(OverflowError):
                proposal = self._proposer.propose(target)
        if proposal:
            yield proposal.inside, _rounded(proposal.weights if proposal.inside else proposal.separator)
            yield proposal.inside, self._basic_solution(proposal, target)
        active = proposal.basic_columns if proposal else list(range(len(self._columns)))
        while True:
            inside, values = phase_one([self._columns[k] for k in active], target)
            if inside or not (missing := self._cut_off(values)):
                yield inside, {active[k]: x for k, x in values.items()} if inside else values
                return
            active = active + missing[: len(self._keys)]

    def _basic_solution(self, proposal: Proposal, target: Column) -> dict[int, Rational]:
        basis = [self._columns[k] for k in proposal.basic_columns]
        if proposal.inside:
            unknowns, known = proposal.basic_columns, {}
            system = [[vector.get(i, 0) for vector in (*basis, target)] for i in range(len(self._keys))]
        else:
            known = proposal.fixed_separator
            unknowns = [i for i in range(len(self._keys)) if i not in known]
            system = [[*(column.get(i, 0) for i in unknowns), -dot(column, known)] for column in basis]
        return {**known, **dict(zip(unknowns, linalg.solve(system, len(unknowns)) or []))}
