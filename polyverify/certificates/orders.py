"""Finds the side and the order of insertion from which the checker repeats an enumeration soonest.

Several orders are tried in the checker's own routine. Work is counted and never timed, so the same input
gives the same order.
"""

import heapq
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from polyverify.arithmetic import linalg
from polyverify.checker.covering import SIDES, OutOfWork, Side, Work
from polyverify.checker.polyhedra import Polyhedron
from polyverify.polyhedra.face_orders import MAX_PAIRS, FaceOrders
from polyverify.runtime.limits import attempting, check_deadline

_FIRST_TRY, _RACE, _LAST_LAP = 1_000_000, 2_500_000, 1_500_000
_LONG_RACE = 12_000_000  # where the lists are too long for an order by faces
_MUCH_LONGER = 8  # times the other list; such a list is seldom the cheaper side
_MAX_ENTRIES = 20_000_000


def _by_last_variable(vector: Sequence[int]) -> tuple[int, int]:
    """Of the vectors that end in one variable, those with the most entries come first."""
    support = [k for k, entry in enumerate(vector) if entry]
    return max(support, default=0), -len(support)


def candidate_orders(side: Side, other: Side) -> list[list[int]]:
    """Orders in which neighbours follow each other, so that the sets on the way stay simple."""
    vectors, given = side.one_way, range(len(side.one_way))
    plain, lexicographic = side.plain_order(), sorted(given, key=vectors.__getitem__)
    orders = [
        plain,
        list(given),
        plain[::-1],
        sorted(given, key=lambda k: [entry != 0 for entry in vectors[k][1:]]),
        lexicographic[::-1],
        lexicographic,
        sorted(plain, key=lambda k: _by_last_variable(vectors[k])),
    ]
    if len(vectors) * len(other.one_way) <= MAX_PAIRS:
        # The answer is known here. The vectors that are tight at most of it give it its shape early.
        tight = [values.count(0) for values in linalg.products(vectors, other.one_way)]
        orders.append(sorted(plain, key=lambda k: -tight[k]))
    return [order for position, order in enumerate(orders) if order not in orders[:position]]


def _forecasts(side: Side, order: list[int], work: Work) -> Iterator[int]:
    """After each insertion, the work in all, if the remaining ones cost what the last few did."""
    spent, recent, before = 0, 0, work.spent
    for done, _ in enumerate(side.steps(order, work.spend)):
        cost = work.spent - before
        spent, recent = spent + cost, (3 * recent + cost) // 4 if done else 0
        yield spent + recent * (len(order) - done)
        before = work.spent


def _finishes(side: Side, order: list[int], limit: int) -> bool:
    with suppress(OutOfWork):
        side.solutions(order, Work(limit, check_deadline).spend)
        return True
    return False


def _race(sides: list[Side], starts: Sequence[int], limit: int) -> tuple[int, list[int], bool]:
    """The leader's side and order, and whether it finished. The least forecast always goes on, and past
    the limit the leader goes on alone for a last lap."""
    work = Work(limit + _LAST_LAP, check_deadline)
    entrants = [
        (start, order) for start in starts for order in candidate_orders(sides[start], sides[1 - start])
    ]
    runs = [_forecasts(sides[start], order, work) for start, order in entrants]
    race = [(0, k) for k in range(len(runs))]
    with suppress(OutOfWork):
        while (forecast := next(runs[race[0][1]], None)) is not None:
            if work.spent < limit:
                heapq.heapreplace(race, (forecast, race[0][1]))
        return *entrants[race[0][1]], True
    return *entrants[race[0][1]], False


def best_order(sides: list[Side]) -> tuple[int, list[int]]:
    """A side, by position, and an order for it."""
    lengths = [len(side.one_way) for side in sides]
    if lengths[0] * lengths[1] > MAX_PAIRS:
        return _race(sides, (0, 1), _LONG_RACE)[:2]
    shorter = lengths.index(min(lengths))
    by_faces = FaceOrders(sides[shorter].one_way, sides[1 - shorter].one_way)
    if _finishes(sides[shorter], order := by_faces.largest_first(), _FIRST_TRY):
        return shorter, order
    starts = (shorter,) if max(lengths) > _MUCH_LONGER * min(lengths) else (0, 1)
    start, order, finished = _race(sides, starts, _RACE)
    # The start of a long run says little about its end, so an unfinished leader is not trusted.
    return (start, order) if finished else (shorter, by_faces.fullest_first())


def hint(system: dict[str, Any], hull: dict[str, Any]) -> dict[str, Any] | None:
    """For two polyhedra as a certificate holds them. None leaves the choice to the checker."""
    if "rows" not in system or "rows" in hull:
        return None
    with suppress(OutOfWork), attempting("choosing an order for the checker's enumeration"):
        sides = [Side.of(Polyhedron(data), Work(_MAX_ENTRIES).spend) for data in (system, hull)]
        start, order = best_order(sides)
        return {"from": SIDES[start], "order": order}
    return None


def _stand_in_pairs(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[tuple[Any, Any]]:
    """What the checker would assume, in its order, without the cost of a check."""
    if statement["kind"] in ("integral", "ideal") and proof.get("generators"):
        yield statement["polyhedron"], proof["generators"]
    if statement["kind"] in ("subset-on", "equal-on"):
        for part in proof.values():
            if generators := part.get("lifted", {}).get("generators"):
                yield part["between"], generators
    if statement["kind"] in ("subset", "equal", "projects", "bijection"):
        source, target = statement["source"], statement["target"]
        for key, inner, outer in (
            ("inside", source, target),
            ("lifted", target, None),
            ("back", target, source),
        ):
            if generators := proof.get(key, {}).get("generators"):
                yield inner, generators
            elif rows := proof.get(key, {}).get("rows"):
                yield rows, outer


def with_orders(document: dict[str, Any]) -> dict[str, Any]:
    """A document of ours, with a hint for each enumeration that stands in for a polyhedron.

    Where it has some hints already, the entries that are None belong to these enumerations.
    """
    hints = [hint(*pair) for pair in _stand_in_pairs(document["statement"], document["proof"])]
    if None in (given := document.get("enumerations", [])) and any(given):
        further = iter(hints)
        hints = [entry or next(further) for entry in given]
    return document | {"enumerations": hints} if any(hints) else document
