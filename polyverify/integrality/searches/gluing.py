"""Finds where a system is glued together: at a binary variable, or at a clique of them.

Each function splits a block there, and returns the rows that this added. With `marking` it also splits at
continuous variables between 0 and 1, which the parts must then show to be integer.
"""

from collections import deque
from collections.abc import Collection, Iterator
from random import Random

from polyverify.arithmetic.rationals import absolute, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, variable_count, variables_in
from polyverify.integrality.searches.decomposition import Decomposition
from polyverify.runtime.limits import check_deadline, spend

Side = tuple[str, bool]  # a variable, and whether its lower bound is meant
_WORK_PER_NONZERO = 3
_FEWEST_SEPARATORS, _SEPARATOR_WORK = 10, 100_000


class _UnitBounds:
    """Which variables lie in an interval of length 1 between integers, by their bounds or by propagation."""

    def __init__(self, system: Decomposition, block: list[str]) -> None:
        self._system = system
        self._sources: dict[Side, tuple[str, int]] = {}  # the row and sign that imply 0 <= x or x <= 1
        bounds, names = system.bounds, system.variables(block)
        self._known = {(name, True) for name in names if bounds.lower.get(name) == 0}
        self._known |= {(name, False) for name in names if bounds.upper.get(name) == 1}
        pending = deque(waiting := dict.fromkeys(block))
        while pending:
            del waiting[label := pending.popleft()]
            for name in self._propagated(label):
                pending += (others := [other for other in system.holders[name] if other not in waiting])
                waiting.update(dict.fromkeys(others))

    def _propagated(self, label: str) -> Iterator[str]:
        for sign, form in self._system.sides(label):
            spend(len(form))
            terms = [(name, value) for name, value in form.items() if name != ONE]
            unbounded = [(name, value) for name, value in terms if (name, value < 0) not in self._known]
            greatest = form.get(ONE, 0) + sum(value for _, value in terms if value > 0)
            for name, value in unbounded or terms if len(unbounded) <= 1 else ():
                # The row leaves the term just the range that it has between 0 and 1.
                if greatest == absolute(value) and (name, value > 0) not in self._known:
                    self._known.add((name, value > 0))
                    self._sources[name, value > 0] = label, sign
                    yield name

    def is_binary(self, name: str) -> bool:
        low, high = self._system.bounds.lower.get(name), self._system.bounds.upper.get(name)
        if low is not None and high is not None and low.denominator == 1 and high - low in (0, 1):
            return True
        is_tighter = (low is not None and low > 0) or (high is not None and high < 1)
        return (name, True) in self._known and (name, False) in self._known and not is_tighter

    def _premises(self, side: Side) -> Iterator[tuple[Side, Sparse]]:
        label, sign = self._sources[side]
        form = self._system.forms[label]
        return (((name, sign * form[name] < 0), form) for name in variables_in(form) if name != side[0])

    def write_out(self, names: Collection[str]) -> list[str]:
        """Derives the bounds that these variables lack, and those on which they rest."""
        system, labels = self._system, dict(self._system.bounds.labels)
        needed = {(name, side) for name in names for side in (True, False)}
        for side in reversed(self._sources):
            if side in needed:
                needed.update(premise for premise, _ in self._premises(side))
        derived = []
        for side, (label, sign) in self._sources.items():
            if side in needed:
                scale = absolute(system.forms[label][side[0]])
                terms = {labels[k]: ratio(absolute(form[k[0]]), scale) for k, form in self._premises(side)}
                labels[side] = system.derive({label: ratio(sign, scale)} | terms)
                derived.append(labels[side])
        return derived


def _hanging_parts(system: Decomposition, root: str, joints: Collection[str]) -> list[tuple[str, list[str]]]:
    """Each joint with the variables that hang on it alone, leaves first.

    This is the search for cut vertices (Hopcroft and Tarjan, 1973) in the graph of rows and variables.
    """

    def neighbours(is_row: bool, name: str) -> Iterator[tuple[bool, str]]:
        others = variables_in(system.forms[name]) if is_row else system.wide_rows(name)
        spend(_WORK_PER_NONZERO * len(others))
        return ((not is_row, other) for other in others)

    number, low = {(True, root): 0}, [0]
    path = [((True, root), neighbours(True, root), 0)]
    unplaced: list[str] = []
    parts: list[tuple[str, list[str]]] = []
    while True:
        node, following, height = path[-1]
        for other in following:
            if other in number:
                low[-1] = min(low[-1], number[other])
                continue
            number[other] = len(number)
            path.append((other, neighbours(*other), len(unplaced)))
            low.append(number[other])
            unplaced += [] if other[0] else [other[1]]
            break
        else:
            path.pop()
            if not path:
                return parts
            reach, parent = low.pop(), path[-1][0]
            low[-1] = min(low[-1], reach)
            if node[0] and reach >= number[parent] and parent[1] in joints:
                parts.append((parent[1], unplaced[height:]))
                del unplaced[height:]


def _rows_of(system: Decomposition, names: list[str]) -> dict[str, None]:
    return {label: None for name in names for label in system.holders[name]}


def split_at_variables(system: Decomposition, block: list[str], marking: bool = False) -> list[str]:
    names = [name for name in system.variables(block) if marking or name in system.marked]
    root = next((label for label in block if variable_count(system.forms[label]) > 1), None)
    if root is None or not _hanging_parts(system, root, set(names)):
        return []
    bounds = _UnitBounds(system, block)
    parts = _hanging_parts(system, root, set(filter(bounds.is_binary, names)))
    added = bounds.write_out([joint for joint, _ in parts])
    for joint, hanging in parts:
        check_deadline()
        simplex: list[Sparse] = [{label: 1} for label in system.bound_rows(joint).values()]
        if system.sum_of(simplex[0] | simplex[1]) in ({}, {ONE: 1}) and all(
            system.sum_of(side).get(ONE, 0).denominator == 1 for side in simplex
        ):
            added += system.split(_rows_of(system, hanging), simplex)
    return added


class _Cliques:
    """The rows of a block which say that at most one of some literals x or 1 - x is 1."""

    def __init__(self, system: Decomposition, block: list[str], marking: bool) -> None:
        self._system, self._marking = system, marking
        self.wide = {name: dict.fromkeys(system.wide_rows(name)) for name in system.variables(block)}
        self.signs: dict[str, int] = {}  # of each clique, the side of the row that says so
        for label in block:
            spend(_WORK_PER_NONZERO * len(system.forms[label]))
            for sign, form in system.sides(label) if variable_count(system.forms[label]) > 1 else ():
                if all(value in (1, -1) for name, value in form.items() if name != ONE):
                    greatest = system.bounds.activity(form, greatest=True)
                    if greatest.value == 1 and all(v.denominator == 1 for v in greatest.terms.values()):
                        self.signs[label] = sign

    def _literal(self, clique: str, name: str) -> str:
        is_positive = self.signs[clique] * self._system.forms[clique][name] < 0
        return self._system.bound_rows(name)[is_positive]

    def simplex(self, clique: str, names: Collection[str]) -> list[Sparse]:
        """The multipliers of its sides, for some of a clique's variables. The side with them all is last."""
        others = [name for name in variables_in(self._system.forms[clique]) if name not in names]
        top: Sparse = {clique: self.signs[clique], **{self._literal(clique, name): 1 for name in others}}
        literals: list[Sparse] = [{self._literal(clique, name): 1} for name in names]
        return [*literals, top]

    def may_glue(self, names: Collection[str]) -> bool:
        return self._marking or self._system.marked.issuperset(names)

    def around(self, names: Collection[str], label: str) -> str | None:
        """A clique, other than this row, that has all these variables."""
        for other in min((self.wide[name] for name in names), key=len, default=()):
            spend(2)
            if other != label and other in self.signs and all(k in self._system.forms[other] for k in names):
                return other
        return None


def split_simplicial_rows(system: Decomposition, block: list[str], marking: bool = False) -> list[str]:
    """Splits off each row that shares only a clique with the rest, as a chordal graph is taken apart."""
    cliques, added = _Cliques(system, block, marking), []
    wide, remaining = cliques.wide, len(cliques.wide)
    pending = {k: None for k in block if variable_count(system.forms[k]) > 1} if cliques.signs else {}
    while pending:
        check_deadline()
        label, _ = pending.popitem()
        names = variables_in(form := system.forms[label])
        spend(_WORK_PER_NONZERO * len(names))
        shared = dict.fromkeys(name for name in names if len(wide[name]) > 1)
        if (clique := cliques.around(shared, label)) is None:
            continue
        simplex, own = cliques.simplex(clique, shared), [name for name in names if name not in shared]
        if not own and label not in system.equations and system.sum_of(simplex[-1]) == form:
            system.drop_implied(label, simplex[-1:])
        elif own and remaining > len(names) and cliques.may_glue(shared):
            added += system.split(_rows_of(system, own), simplex)
            remaining -= len(own)
        else:
            continue
        for name in shared:
            del wide[name][label]
            if len(wide[name]) == 1:
                pending |= wide[name]
    return added


def _components(system: Decomposition, names: Collection[str], removed: Collection[str]) -> list[list[str]]:
    """The other variables, in groups that no row joins."""
    seen, met, components = set(removed), set[str](), []
    for start in names:
        if start not in seen:
            seen.add(start)
            components.append(component := [start])
            for name in component:
                for label in [label for label in system.holders[name] if label not in met]:
                    met.add(label)
                    spend(2 + len(system.forms[label]))
                    component += (new := [k for k in variables_in(system.forms[label]) if k not in seen])
                    seen.update(new)
    return components


def split_at_cliques(system: Decomposition, block: list[str]) -> list[str]:
    """Tries cliques as separators, each at the cost of a pass over the block, until one separates."""
    cliques = _Cliques(system, block, marking=False)
    tries = _FEWEST_SEPARATORS + _SEPARATOR_WORK // sum(len(system.forms[label]) for label in block)
    # A random choice tends to cut a chain of parts as quicksort would.
    for clique in Random(0).sample(list(cliques.signs), min(tries, len(cliques.signs))):
        check_deadline()
        members, added = variables_in(system.forms[clique]), []
        components, remaining = _components(system, cliques.wide, members), len(cliques.wide)
        for component in sorted(components, key=len):
            rows = _rows_of(system, component)
            shared = [name for name in members if not rows.keys().isdisjoint(system.holders[name])]
            if remaining > len(component) + len(shared) and cliques.may_glue(shared):
                added += system.split(rows, cliques.simplex(clique, shared))
                remaining -= len(component)
        if added:
            return added
    return []
