"""Takes a system apart where it is glued together, until each part falls under a rule of the checker."""

from collections.abc import Callable
from functools import partial

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, dot, sparse, variables_of
from polyverify.arithmetic.systems import System
from polyverify.checker.enumeration import Cone, enumerated
from polyverify.display.typeset import counted
from polyverify.integrality.searches import cut_cones, gluing, redundancy
from polyverify.integrality.searches.decomposition import Decomposition
from polyverify.integrality.searches.reductions import Reduction
from polyverify.integrality.searches.structure import (
    Block,
    Structure,
    as_hyperflow,
    as_network,
    as_trivial_block,
    presolve,
)
from polyverify.polyhedra.conversion import dense_form
from polyverify.runtime.limits import check_deadline, spend, work_limit

# It changes a block or leaves it alone, and returns any rows that it has added.
Move = Callable[[Decomposition, list[str]], list[str] | None]
_WORK, _WORK_PER_NONZERO = 3_000_000, 1000
_SHORT_ENUMERATION, _LONG_ENUMERATION, _ENUMERATED_VARIABLES = 3000, 400_000, 40
_MOST_OBJECTIVES = 5


_CONES = cut_cones.reduce_plain_cone, cut_cones.reduce_cone
_QUICK_MOVES: list[Move] = [
    gluing.split_at_variables,
    gluing.split_simplicial_rows,
    cut_cones.reduce_plain_cone,
]
_FURTHER_MOVES: list[Move] = [
    redundancy.drop_continuous_bounds,
    cut_cones.undo_substitutions,
    cut_cones.reduce_cone,
    gluing.split_at_cliques,
    partial(gluing.split_at_variables, marking=True),
    partial(gluing.split_simplicial_rows, marking=True),
]


def _cone_of(system: Reduction, forms: dict[str, Sparse], names: list[str]) -> Cone:
    equations = [dense_form(form, names) for label, form in forms.items() if label in system.equations]
    rows = [dense_form(form, names) for label, form in forms.items() if label not in system.equations]
    return enumerated(1 + len(names), equations, [dense_form({ONE: 1}, names), *rows], spend)


class Composition(Structure):
    """A search of its own, since splitting may spoil what another rule would have found in the whole."""

    def __init__(self, system: System[str]) -> None:
        self._parts = Decomposition(system)
        super().__init__(self._parts, len(system.variables))
        self._work = _WORK + _WORK_PER_NONZERO * sum(map(len, system.forms.values()))
        self._is_whole = len(self._open) == 1
        self._was_cut_short = False  # perhaps within a step, which leaves the system unfit for a proof
        self._defective: set[str] = set()  # the rows of the parts that have a fractional vertex
        self.exposing_objectives: list[Sparse] = []  # for the whole model, of those vertices

    def _by_enumeration(self, work: int, system: Reduction, forms: dict[str, Sparse]) -> Block | None:
        """A system that has not come apart is left to the engines."""
        names = sorted(variables_of(forms.values()))
        if self._is_whole or len(names) > _ENUMERATED_VARIABLES or self._defective.issuperset(forms):
            return None
        forms, cone = dict(sorted(forms.items(), key=lambda item: len(item[1].keys() - {ONE}))), None
        with work_limit(work):
            cone = _cone_of(system, forms, names)
        if cone is None:
            return None
        vectors = sorted(cone.rays.values())
        points = [sparse(names, [ratio(entry, v[0]) for entry in v[1:]]) for v in vectors if v[0]]
        for point in points:
            if any(value.denominator != 1 for name, value in point.items() if name in system.marked):
                self._note_defect(forms, point | {ONE: 1})
                return None
        rays = [sparse(names, v[1:]) for v in vectors if points and not v[0]]
        lines = [sparse(names, v[1:]) for v in cone.lines if points]
        lists = {"points": points, "rays": rays, "lines": lines}
        hull = {"name": "its generators", "variables": names}
        proof = {
            "generators": hull | {kind: list(map(vector_json, items)) for kind, items in lists.items()},
            "weights": [{} for _ in [*points, *rays, *lines, *lines]],
        }
        reason = f"the checker lists its {counted(len(points), 'generating point')}"
        return Block("enumeration", list(forms), proof, reason)

    def _note_defect(self, forms: dict[str, Sparse], point: Sparse) -> None:
        self._defective.update(forms)
        if len(self.exposing_objectives) < _MOST_OBJECTIVES:
            tight = [form for form in forms.values() if not dot(form, point)]
            self.exposing_objectives.append(self._parts.exposing(tight))

    def _has_lost_its_cap(self, block: list[str], before: int) -> bool:
        """Whether a cone has been reduced to its section, or has turned out not to be cut off at all."""
        is_homogeneous = all(ONE not in self._parts.forms.get(label, {}) for label in block)
        return is_homogeneous or any(step[0] == "cone" for step in self._parts.steps[before:])

    def _after_a_move(self, block: list[str], moves: list[Move]) -> list[list[str]] | None:
        """The parts that the first move which applies leaves. A try at a cone may just drop some rows."""
        system = self._parts
        for move in moves:
            check_deadline()
            before, block = len(system.steps), [label for label in block if label in system.forms]
            added = move(system, block) or []
            if len(system.steps) == before:
                continue
            parts = system.blocks([*block, *added])
            if move not in _CONES or len(parts) != 1 or self._has_lost_its_cap(block, before):
                self._is_whole &= len(parts) == 1
                return parts
        return None

    def _parts_of(self, block: list[str]) -> list[list[str]] | None:
        """No parts if it is settled; None if nothing more can be done about it."""
        if (parts := self._after_a_move(block, [presolve])) is not None:
            return parts
        if self._settle(block, as_trivial_block, as_network):
            return []
        if (parts := self._after_a_move(block, _QUICK_MOVES)) is not None:
            return parts
        block = [label for label in block if label in self._parts.forms]
        if self._settle(block, partial(self._by_enumeration, _SHORT_ENUMERATION)):
            return []
        if self._defective.issuperset(block):
            return None
        if (parts := self._after_a_move(block, _FURTHER_MOVES)) is not None:
            return parts
        block = [label for label in block if label in self._parts.forms]
        rules = as_network, as_hyperflow, partial(self._by_enumeration, _LONG_ENUMERATION)
        return [] if not self._is_whole and self._settle(block, *rules) else None

    def by_splitting(self) -> bool:
        stuck: list[list[str]] = []
        pending = self._open[::-1]
        with work_limit(self._work):
            while pending:
                parts = self._parts_of(pending[-1])
                block = pending.pop()
                stuck += self._parts.blocks(block) if parts is None else []
                pending += reversed(parts or [])
        self._was_cut_short = bool(pending)
        self._open = stuck + pending
        return not self._open

    def with_more_effort(self) -> bool:
        """The linear programs that look for redundant rows, on each of the parts that are left."""
        return not (self._is_whole or self._was_cut_short or self._defective) and self.by_linear_programs()

    def open_variables(self) -> list[str]:
        """The model's variables in the parts that no rule has settled."""
        names = super().open_variables()
        return variables_of(self._parts.in_own_variables({name: 1}) for name in names)
