"""Ray shooting: finds facets by walking from an interior point until the first row is crossed.

The walk is in floating point and only proposes. A row counts as a facet once integer arithmetic
shows a point that violates it and no other row.
"""

from collections.abc import Mapping
from typing import Any, Generic

import numpy as np

from polyverify.arithmetic.rationals import Rational, primitive
from polyverify.arithmetic.sparse import ONE, Sparse, variables_of
from polyverify.arithmetic.systems import Label
from polyverify.lp.interior import IntegerForm
from polyverify.runtime.limits import spend

_HUGE = 10**100
_JITTER = 1e-4  # keeps a walk clear of the ridges, at which symmetric systems would aim it
_FEWEST_BITS, _MOST_BITS = 30, 50  # in each coordinate of a rounded point


def _approximate(value: Rational | float, divisor: int = 1) -> float:
    return float(max(-_HUGE * divisor, min(_HUGE * divisor, value)) / divisor)


class Shooter(Generic[Label]):
    """For forms of which no two are the same half-space, and a centre at which all are positive."""

    def __init__(self, forms: Mapping[Label, IntegerForm], centre: Sparse) -> None:
        self._labels = list(forms)
        self._place = {name: j for j, name in enumerate([ONE, *variables_of(forms.values())])}
        self._starts = np.cumsum([0, *map(len, forms.values())])[:-1]
        self._columns = np.array([self._place[name] for form in forms.values() for name in form])
        self._integers = np.array([value for form in forms.values() for value in form.values()], dtype=object)
        floats: list[float] = []
        for form in forms.values():
            largest = max(abs(value) for name, value in form.items() if name != ONE)
            floats += [_approximate(value, largest) for value in form.values()]
        self._floats = np.array(floats)
        # With points of so many bits, no sum can overflow 64 bits.
        spare_bits = 62 - max(sum(map(abs, form.values())) for form in forms.values()).bit_length()
        fits = spare_bits >= _FEWEST_BITS
        self._bits = min(spare_bits, _MOST_BITS) if fits else _MOST_BITS
        self._entries = self._integers.astype(np.int64) if fits else self._integers
        self._centre = self._dense(centre)
        self._slacks = np.maximum(self._values(self._floats, self._centre), 1 / _HUGE)
        self._random = np.random.default_rng(0)

    def _dense(self, vector: Mapping[str, Rational | float]) -> Any:
        dense = np.zeros(len(self._place))
        for name, value in vector.items():
            if name in self._place:
                dense[self._place[name]] = _approximate(value)
        return dense

    def _values(self, entries: Any, vector: Any) -> Any:
        return np.add.reduceat(entries * vector[self._columns], self._starts)

    def violated(self, vector: Sparse) -> list[Label]:
        """The forms that are negative on a homogeneous vector, exactly."""
        integers = np.array(primitive(vector.get(name, 0) for name in self._place), dtype=object)
        return [self._labels[i] for i in np.flatnonzero(self._values(self._integers, integers) < 0)]

    def facet_towards(self, vector: Mapping[str, Rational | float]) -> Label | None:
        """A form that is proved to be a facet, on the way to a homogeneous point or in a direction."""
        spend(60 + len(self._columns) // 100)
        direction = self._dense(vector)
        direction -= direction[0] * self._centre
        if not (length := np.abs(direction).max()):
            return None
        direction /= length
        direction[1:] += _JITTER / len(direction) * self._random.uniform(-1, 1, len(direction) - 1)
        # The walk crosses a form after the reciprocal of the speed at which it uses up that form's slack.
        speeds = -self._values(self._floats, direction) / self._slacks
        first = int(speeds.argmax())
        most = speeds[first]
        if not most > 1 / _HUGE:
            return None
        speeds[first] = most / 2
        beyond = self._centre + direction * 2 / (most + speeds.max())
        rounded = np.rint(beyond / np.abs(beyond).max() * 2**self._bits).astype(np.int64)
        negative = self._values(self._entries, rounded.astype(self._entries.dtype)) < 0
        alone = rounded[0] >= 0 and negative[first] and negative.sum() == 1
        return self._labels[first] if alone else None
