"""That a polyhedron lies in an image, by deriving on it each row that block elimination gives.

The checker's own enumeration lists the multipliers, as it counts its work and an engine does not. So
no clock decides whether this evidence comes out.
"""

from typing import Any, NamedTuple

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.sparse import Sparse, sparse
from polyverify.certificates.deciding import confirmed
from polyverify.checker import elimination as rule
from polyverify.checker.covering import Side
from polyverify.checker.enumeration import Cone, enumerated
from polyverify.checker.linear import Fact
from polyverify.checker.polyhedra import Polyhedron as CheckedPolyhedron
from polyverify.comparisons.containment import Proof
from polyverify.engines.cones import most_facets
from polyverify.lp.interior import relative_interior
from polyverify.lp.redundancy import facets_among
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import coprime_row
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting, check_deadline, spend, tried, work_limit

_FEW_VERTICES = 5000
_PRUNING_WORK = 3_000_000


class Eliminated(NamedTuple):
    proof: Proof
    hints: list[Any]  # for the checker's enumeration of each block


class _Block(NamedTuple):
    cone: Proof  # its rays and lines
    hint: dict[str, Any]
    forms: list[Sparse]  # the rows of the image that they give


class Beyond(Exception):
    """A homogeneous point of the inner polyhedron violates a row that holds on the image."""

    def __init__(self, point: Sparse, row: Row) -> None:
        self.point, self.row = point, row


def has_few_vertices(polyhedron: Polyhedron) -> bool:
    """Whether that is certain from its size alone."""
    if polyhedron.generators is not None:
        return True
    equations = sum(row.is_equation for row in polyhedron.rows)
    size, rank = len(polyhedron.rows) - equations + 1, max(len(polyhedron.variables) - equations + 1, 1)
    return most_facets(max(size, rank), rank) <= _FEW_VERTICES


def _counting(units: int) -> None:
    spend(units)
    check_deadline()


def _growth(cone: Cone, column: int) -> int:
    """The most rays that requiring this multiplier to be >= 0 can add."""
    if any(line[column] for line in cone.lines):
        return -len(cone.rays) - 1
    entries = [ray[column] for ray in cone.rays.values()]
    negative = sum(map((0).__gt__, entries))
    return negative * (len(entries) - entries.count(0) - negative - 1)


def _enumeration(data: dict[str, Any], work: int) -> tuple[Proof, list[int]] | None:
    """The cone's rays and lines, and the order of insertion; or None if that takes more work."""
    with work_limit(work):
        side = Side.of(CheckedPolyhedron(data), _counting)
        cone = enumerated(side.width, side.two_way, side.implicit, _counting)
        waiting, order = {k: row.index(1) for k, row in enumerate(side.one_way)}, []
        while waiting:
            spend(len(waiting) * (1 + len(cone.rays) // 8))
            order.append(best := min(waiting, key=lambda k: _growth(cone, waiting[k])))
            cone.insert(side.one_way[best])
            del waiting[best]
        directions = {"rays": [ray for ray in cone.rays.values() if not ray[0]], "lines": cone.lines}
        return {
            key: [vector_json(sparse(data["variables"], vector[1:])) for vector in vectors]
            for key, vectors in directions.items()
        }, order
    return None


def _implied_rows(source: Polyhedron, rows: list[rule.SplitRow]) -> set[str]:
    """Redundant rows with hidden variables, each of which could double the rays."""
    with work_limit(_PRUNING_WORK):
        if any(row.hidden for row in rows) and (interior := relative_interior(source.system())):
            needed = {*interior.tight, *facets_among(interior)}
            optional = (
                row.name for row, split in zip(source.rows, rows) if split.hidden and not split.equation
            )
            return set(optional) - needed
    return set()


class _Validity:
    """Derives forms on the inner polyhedron. Blocks that are alike give the same ones."""

    def __init__(self, inner: Polyhedron, outputs: list[str]) -> None:
        self._oracle, self._outputs = Oracle(inner), outputs
        self._known: dict[frozenset[Any], dict[str, str]] = {}

    def __call__(self, form: Sparse) -> dict[str, str]:
        if (key := frozenset(form.items())) not in self._known:
            progress.doing(f"derived {len(self._known):,} rows of the image")
            if isinstance(found := self._oracle.multipliers(form) if form else {}, Escape):
                raise Beyond(found.point, coprime_row(form, self._outputs))
            self._known[key] = vector_json(found)
        return self._known[key]


def _cones(rows: list[rule.SplitRow], work: int) -> list[_Block] | None:
    """None if a block takes more than `work`."""
    found = []
    for number, block in enumerate(rule.blocks(rows), start=1):
        if (enumeration := _enumeration(cone := rule.cone_of(block, number), work)) is None:
            return None
        listed, order = enumeration
        forms = rule.combined(block, CheckedPolyhedron(rule.listed_cone(cone, listed)))
        found.append(_Block(listed, {"from": "rows", "order": order}, forms))
    return found


def eliminated(source: Polyhedron, mapping: AffineMap, inner: Polyhedron, work: int) -> Eliminated | None:
    """That `inner`, read in the map's outputs, lies in the image of a system. Raises Beyond if it does not.

    None if a block takes more than `work`.
    """
    facts = {row.name: Fact(row.form(), row.is_equation) for row in source.rows}
    derive, rows = _Validity(inner, list(mapping.forms)), rule.split_rows(facts.values(), mapping.forms)
    with attempting("deriving the rows that block elimination gives"):
        multipliers, implied = list(map(derive, rule.plain_sides(rows))), set[str]()
        # The LPs that find redundant rows pay only if the rays are many.
        blocks, few = _cones(rows, work // 2), len(source.rows) + len(inner.rows)
        if blocks is None or any(len(block.forms) > few for block in blocks):
            implied = _implied_rows(source, rows)
            if implied or blocks is None:
                kept = (fact for name, fact in facts.items() if name not in implied)
                blocks = _cones(rule.split_rows(kept, mapping.forms), work)
        if blocks is None:
            tried(f"block elimination, until a block took {work:,} units of work")
            return None
        multipliers += (derive(form) for block in blocks for form in block.forms)
        needed = Oracle(source.replace(rows=[row for row in source.rows if row.name not in implied]))
        reasons = {name: confirmed(needed.multipliers(facts[name].form)) for name in facts if name in implied}
    proof = {"implied": reasons, "cones": [block.cone for block in blocks], "multipliers": multipliers}
    return Eliminated(proof, [block.hint for block in blocks])
