"""Which sums of rows to round. Floating point is enough, since any choice gives a valid cut.

This is the heuristic of Marchand and Wolsey (see cuts.py): start from a row, replace continuous variables by
their variable bounds, try some divisors, and add a row that cancels a continuous variable. On a node of a
fixed-charge network it finds flow covers.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from polyverify.arithmetic.sparse import ONE
from polyverify.integer.cuts import Point, Rounding, origin, row_sum
from polyverify.integer.lemmas import KnownRows
from polyverify.lp.floating import small_fractions
from polyverify.runtime.limits import check_deadline, spend

_MOST_ROWS = 6  # in one sum, besides variable bounds
_DIVISORS = 6
_LONGEST_MULTIPLIER = 10**30
_TOLERANCE = 1e-6
_TABLEAU_BITS = 36


def tableau_rounding(known: KnownRows, multipliers: Mapping[Any, float]) -> Rounding | None:
    """Gomory's cut, from the multipliers of a row of the simplex tableau."""
    if not multipliers or not multipliers.keys() <= known.rows.keys():
        return None
    rows = [known.rows[label] for label in multipliers]
    if (short := small_fractions(enumerate(multipliers.values()))) is not None:
        exact = [short.get(k, 0) * row.scale.denominator for k, row in enumerate(rows)]
        divisor = math.lcm(*(y.denominator * row.scale.numerator for y, row in zip(exact, rows) if y))
        whole = [y * divisor // row.scale.numerator for y, row in zip(exact, rows)]
    if short is None or divisor > _LONGEST_MULTIPLIER:
        divisor = 2 ** (_TABLEAU_BITS + max(max(map(abs, row.form.values())) for row in rows).bit_length())
        whole = [round(y * divisor / row.scale) for y, row in zip(multipliers.values(), rows)]
    return Rounding({label: y for label, y in zip(multipliers, whole) if y}, divisor)


class _Term(NamedTuple):
    entry: float
    distance: float  # of the point from the bound that the term is measured from
    width: float = math.inf
    name: str = ""


class Aggregation:
    """The search at one point, among the rows with these labels."""

    def __init__(self, known: KnownRows, labels: list[Any], point: Point) -> None:
        self._known, self._labels, self._point = known, labels, point
        self._origins: dict[str, tuple[float, int]] = {}
        self._distances: dict[str, float] = {}  # from the nearest bound, be it simple or variable
        for name, value in point.items():
            if end := origin(known.bounds, name, value):
                self._origins[name] = float(end[0]), end[1]
            self._distances[name] = abs(value - end[0]) if end else math.inf
        self._slacks: dict[Any, float] = {}
        self._norms: dict[Any, float] = {}
        self._variable_bounds: dict[str, Any] = {}
        self._rows_with: defaultdict[str, list[Any]] = defaultdict(list)
        for label in labels:
            self._enter(label)
        for rows in self._rows_with.values():
            rows.sort(key=lambda label: (self._slack_distance(label), len(known.rows[label].form)))

    def _enter(self, label: Any) -> None:
        form = self._known.rows[label].form
        self._slacks[label] = slack = max(sum(entry * self._point[name] for name, entry in form.items()), 0.0)
        self._norms[label] = math.hypot(*(entry for name, entry in form.items() if name != ONE))
        continuous = [name for name in form if name != ONE and name not in self._known.integer]
        if len(continuous) == 1 and len(form) - (ONE in form) == 2:
            name = continuous[0]
            if (distance := slack / abs(form[name])) <= self._distances[name] + _TOLERANCE:
                self._distances[name], self._variable_bounds[name] = distance, label
        else:
            for name in continuous:
                self._rows_with[name].append(label)

    def _slack_distance(self, label: Any) -> float:
        return round(self._slacks[label] / self._norms[label], 6)

    def roundings(self, most: int) -> Iterator[Rounding]:
        """Those that seem to cut the point off, starting from so many of the tightest rows."""
        for label in sorted(self._labels, key=self._slack_distance)[:most]:
            check_deadline()
            multipliers = {label: 1}
            for _ in range(_MOST_ROWS):
                total = row_sum(self._known, multipliers)
                spend(20 * len(total))
                if rounding := self._best_rounding(self._with_variable_bounds(multipliers, total)):
                    yield rounding
                if not (further := self._row_to_add(multipliers, total)):
                    break
                multipliers = self._cancelling(multipliers, total, further)

    def _cancelling(
        self, multipliers: dict[Any, int], total: dict[str, int], rows: dict[str, Any]
    ) -> dict[Any, int]:
        """The sum with these rows added, each so that it cancels its variable."""
        entries = {name: self._known.rows[label].form[name] for name, label in rows.items()}
        scale = math.lcm(*(entry // math.gcd(entry, total[name]) for name, entry in entries.items()))
        if scale * max(map(abs, multipliers.values())) > _LONGEST_MULTIPLIER:
            return multipliers
        added = {label: -scale * total[name] // entries[name] for name, label in rows.items()}
        return {label: scale * y for label, y in multipliers.items()} | added

    def _with_variable_bounds(self, multipliers: dict[Any, int], total: dict[str, int]) -> dict[Any, int]:
        rows = {name: self._variable_bounds[name] for name in total if name in self._variable_bounds}
        return self._cancelling(
            multipliers, total, {n: row for n, row in rows.items() if row not in multipliers}
        )

    def _row_to_add(self, multipliers: dict[Any, int], total: dict[str, int]) -> dict[str, Any]:
        """A row for the continuous variable that is farthest from its bounds, as that weakens a cut most."""
        inside = [name for name in total if name in self._rows_with and self._distances[name] > _TOLERANCE]
        for name in sorted(inside, key=self._distances.__getitem__, reverse=True):
            for label in self._rows_with[name]:
                if label not in multipliers:
                    return {name: label}
        return {}

    def _terms(self, multipliers: dict[Any, int]) -> tuple[list[_Term], float, float, float] | None:
        """The integer terms, the right-hand side, and the others' part of the cut's value and norm²."""
        known, total = self._known, row_sum(self._known, multipliers)
        terms, rhs, value, square = [], -float(total.pop(ONE, 0)), 0.0, 0.0
        for name, entry in total.items():
            if name not in self._origins:
                return None
            bound, sign = self._origins[name]
            rhs -= entry * bound
            distance = sign * (self._point[name] - bound)
            if name in known.integer:
                width = known.bounds.upper.get(name, math.inf) - known.bounds.lower.get(name, -math.inf)
                if width:
                    terms.append(_Term(float(sign * entry), distance, float(width), name))
            elif sign * entry > 0:
                value, square = value + sign * entry * distance, square + entry * entry
        for label, y in multipliers.items():
            if y < 0 and not known.rows[label].is_equation:
                value, square = value - y * self._slacks[label], square + (y * self._norms[label]) ** 2
        return terms, rhs, value, square

    def _best_rounding(self, multipliers: dict[Any, int]) -> Rounding | None:
        if (parts := self._terms(multipliers)) is None:
            return None
        terms, rhs, value, square = parts
        inside = [k for k, term in enumerate(terms) if term.distance > _TOLERANCE]
        inside = sorted(inside, key=lambda k: -terms[k].distance / terms[k].width)[: 2 * _DIVISORS]
        divisors = list(dict.fromkeys(abs(terms[k].entry) for k in inside))[:_DIVISORS]
        if not divisors:
            return None
        divisors.append(max(abs(term.entry) for term in terms))

        def depth(divisor: float) -> float:
            return _depth(terms, rhs, divisor, value, square)

        divisor = max(divisors, key=depth)
        share = max((1, 2, 4, 8), key=lambda share: depth(divisor / share))
        best, flipped = depth(divisor / share), set()
        for k in (k for k in inside if terms[k].width < math.inf):
            entry, distance, width, name = kept = terms[k]
            terms[k] = _Term(-entry, width - distance, width, name)
            if (other := _depth(terms, rhs - entry * width, divisor / share, value, square)) > best:
                best, rhs = other, rhs - entry * width
                flipped.add(name)
            else:
                terms[k] = kept
        if best < 1e-4:
            return None
        return Rounding(
            {label: share * y for label, y in multipliers.items()}, int(divisor), frozenset(flipped)
        )


def _depth(terms: list[_Term], rhs: float, divisor: float, value: float, square: float) -> float:
    """About the distance by which the cut would cut the point off."""
    floor, remainder = divmod(rhs, divisor)
    if not 1e-6 < remainder / divisor < 1 - 1e-6:
        return -math.inf
    for entry, distance, _, _ in terms:
        whole, rest = divmod(entry, divisor)
        coefficient = remainder * whole + (rest if rest < remainder else remainder)
        value += coefficient * distance
        square += coefficient * coefficient
    return (remainder * (floor + 1) - value) / math.sqrt(square) if square else -math.inf
