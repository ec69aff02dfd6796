"""Which fractional form to branch on. Floating point is enough, since any choice is sound.

This is reliability branching (Achterberg, Koch and Martin, Branching rules revisited, 2005).
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational
from polyverify.integer.trees import Side, Terms

_RELIABLE = 4  # observations of each side, after which a form is not tried out again
_TRIALS = 8  # at one node
_LEAST_GAIN = 1e-6


class Candidate(NamedTuple):
    terms: Terms
    floor: int
    fraction: float

    def sides(self) -> dict[Side, float]:
        """Up and down, each with how far the form must move."""
        up = Side(self.terms, -self.floor - 1)
        return {up: 1 - self.fraction, up.opposite(): self.fraction}


class Pseudocosts:
    """How much the bound has risen for each unit by which a form was moved."""

    def __init__(self) -> None:
        self._gains: defaultdict[tuple[Terms, bool], list[float]] = defaultdict(lambda: [0.0, 0])

    def record(self, candidate: Candidate, side: Side, gain: float) -> None:
        if math.isfinite(gain):
            up = side.terms == candidate.terms
            distance = 1 - candidate.fraction if up else candidate.fraction
            entry = self._gains[candidate.terms, up]
            entry[0] += max(gain, 0.0) / max(distance, _LEAST_GAIN)
            entry[1] += 1

    def _score(self, candidate: Candidate) -> float:
        (up, ups), (down, downs) = self._gains[candidate.terms, True], self._gains[candidate.terms, False]
        rise, fall = (up / ups if ups else 1.0), (down / downs if downs else 1.0)
        return _product(rise * (1 - candidate.fraction), fall * candidate.fraction)

    def choose(self, candidates: list[Candidate], gain_on: Callable[[Side], float] | None) -> Candidate:
        """`gain_on` tries a side out, and is infinite if that side needs no further search."""
        scores = {candidate: self._score(candidate) for candidate in candidates}
        if gain_on and len(candidates) > 1:
            unknown = [c for c in candidates if self._observations(c.terms) < _RELIABLE]
            for candidate in sorted(unknown, key=scores.__getitem__, reverse=True)[:_TRIALS]:
                gains = {side: gain_on(side) for side in candidate.sides()}
                for side, gain in gains.items():
                    self.record(candidate, side, gain)
                scores[candidate] = _product(*gains.values())
                if scores[candidate] == math.inf:
                    break
        return max(candidates, key=scores.__getitem__)

    def _observations(self, terms: Terms) -> float:
        return min(self._gains[terms, True][1], self._gains[terms, False][1])


def _product(first: float, second: float) -> float:
    return max(first, _LEAST_GAIN) * max(second, _LEAST_GAIN)


def fractional(forms: Iterable[Terms], point: Mapping[str, Rational]) -> list[Candidate]:
    values = ((terms, sum(entry * point.get(name, 0) for name, entry in terms)) for terms in forms)
    return [Candidate(terms, math.floor(value), float(value % 1)) for terms, value in values if value % 1]


def clearly_fractional(names: Iterable[str], point: Mapping[str, float]) -> list[Candidate]:
    """The variables that are no integers at a floating-point solution, even allowing for its errors."""
    return [
        Candidate(((name, 1),), math.floor(point[name]), point[name] % 1)
        for name in names
        if 1e-6 < point[name] % 1 < 1 - 1e-6 and abs(point[name]) < 1e9
    ]
