"""The orbitopes' facets, vertices and formulations, ready to print or save."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Number

from polyverify.answers.facet_table import Facet, FacetTable
from polyverify.answers.vertex_table import VertexTable
from polyverify.certificates.deciding import require_method
from polyverify.certificates.document import Certificate
from polyverify.checker.facets import MAX_P
from polyverify.checker.systems import dense_nonzeros
from polyverify.engines import by_engine, completeness, paper_engine
from polyverify.errors import EngineError, InputError, LimitReached
from polyverify.formats.models import ModelLike
from polyverify.paper.orbitopes.definition import count_text, orbitope, refuse_enumeration, too_many_vertices
from polyverify.paper.orbitopes.facets import facet_count, facets_by_enumeration, facets_by_rule
from polyverify.paper.orbitopes.formulations import compact_formulation, flow_formulation, row_sum_equations
from polyverify.paper.orbitopes.grid import Grid
from polyverify.paper.orbitopes.inequalities import SCI, Inequality, sci_count, sci_polytope
from polyverify.paper.questions.facet_rule import certify_facets
from polyverify.paper.questions.theorems import prove
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.questions.listings import facet_table, vertex_table
from polyverify.runtime.limits import time_limit

FACET_METHODS = ("enumeration", "certificate", "rule")
FORMULATIONS = {"flow": flow_formulation, "compact": compact_formulation, "sci": sci_polytope}
MAX_HULL_VERTICES, MAX_LISTED_VERTICES = 1000, 1_000_000
MAX_LISTED_CELLS, MAX_NONZEROS, MAX_SCI_ROWS = 1_000_000, 12_000_000, 300_000


def _title(grid: Grid, partitioning: bool) -> str:
    return f"The {'partitioning' if partitioning else 'packing'} orbitope, p = {grid.p}, q = {grid.q}"


def _require_cells(grid: Grid) -> None:
    if grid.cell_count > MAX_LISTED_CELLS:
        raise LimitReached(
            f"there are {grid.cell_count:,} cells, and listings are limited to {MAX_LISTED_CELLS:,}"
        )


@dataclass(frozen=True)
class _NamedFacets:
    """The facets in `found`, or else those of the rule, which are worked out as they are read."""

    grid: Grid
    partitioning: bool
    found: list[Inequality] | None

    def __iter__(self) -> Iterator[Facet]:
        for item in facets_by_rule(self.grid, self.partitioning) if self.found is None else self.found:
            bar = item.cell if item.family == SCI else None
            yield Facet(item.row(self.grid), item.family, bar, item.shifted_column)


def facets_with_proof(
    p: int, q: int, partitioning: bool, method: str | None, engine: str, force: bool
) -> tuple[FacetTable, Certificate | None]:
    """The table, and the rule's certificate if making the table took one."""
    grid = Grid(p, q)
    require_method(method, FACET_METHODS)
    _require_cells(grid)
    if method is None:
        small = p <= MAX_P and not too_many_vertices(p, q, MAX_HULL_VERTICES, partitioning)
        method = "enumeration" if small else "certificate" if p <= MAX_P else "rule"
    found, proof = None, None
    trusts: tuple[str, ...]
    if method == "enumeration":
        if not force:
            refuse_enumeration(p, q, partitioning=partitioning)
        found = facets_by_enumeration(grid, partitioning, engine)
        count, obtained, trusts = len(found), by_engine(engine), (completeness(engine),)
    else:
        count = facet_count(p, q, partitioning)
        obtained = "by rule, unchecked in this run; `polyverify verify --all-sizes` proves the rule"
        trusts = ("the facet rule, and that our code follows it",)
    if method == "certificate":
        proof = certify_facets(p, q, partitioning)
        for certificate in (proof, prove(p, q)):
            if not (verdict := certificate.check()):
                raise EngineError(f"the facets' certificate was {verdict.reason}")
        obtained = "by rule, and certified: each listed row is needed, and each other row is implied"
        trusts = verdict.trusts
    named = _NamedFacets(grid, partitioning, found)
    equations = row_sum_equations(grid) if partitioning else []
    facts = {"p": grid.p, "q": grid.q, "partitioning": partitioning}
    table = FacetTable(
        title=_title(grid, partitioning),
        variables=grid.names("x"),
        equations=equations,
        count=count,
        facets=named,
        method=method,
        obtained=obtained,
        trusts=trusts,
        facts=facts,
    )
    return table, proof


def _size(p: ModelLike, q: int | None, for_the_paper: bool) -> tuple[int, int] | None:
    """The orbitope's size, or None if `p` is a model."""
    if q is not None:
        return p, q  # type: ignore[return-value]
    if isinstance(p, Number):
        raise InputError(f"an orbitope has p rows and q columns: give q as well as p = {p}, or give a model")
    if for_the_paper:
        raise InputError("partitioning and method go with p and q, not with a model")
    return None


def facets(
    p: int | ModelLike,
    q: int | None = None,
    *,
    partitioning: bool = False,
    method: str | None = None,
    engine: str | None = None,
    force: bool = False,
    timeout: float | None = None,
) -> FacetTable:
    """The facets of a polyhedron or a model, as `facet_table` gives them; or the named facets of an orbitope.

    Args:
        p: A polyhedron or a model; or the orbitope's number of rows.
        q: The orbitope's number of columns, at most p.
        partitioning: Exactly one 1 in each row (O=), not at most one (O<=).
        method: "enumeration", "certificate" or "rule". Default: the first of these that the size allows.
        engine: What enumerates. Default: "auto" for a model, and "cdd", if installed, for an orbitope.
        force: Go past the size limit.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A `FacetTable`. Each facet of an orbitope has `row`, `family`, `bar` and `shifted_column`.

    Example:
        >>> [facet.row for facet in facets(2, 2)][-2:]
        [row_sum_2: x_2_1 + x_2_2 <= 1, sci_2_2_cols_1: x_2_2 <= x_1_1]
    """
    if (size := _size(p, q, partitioning or method is not None)) is None:
        return facet_table(p, engine=engine or "auto", timeout=timeout)
    with time_limit(timeout):
        return facets_with_proof(*size, partitioning, method, paper_engine(engine), force)[0]


def vertices(
    p: int | ModelLike,
    q: int | None = None,
    *,
    partitioning: bool = False,
    force: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
) -> VertexTable:
    """The vertices of a polyhedron or a model, as `vertex_table` gives them; or an orbitope's 0/1 matrices.

    Args:
        p: A polyhedron or a model; or the orbitope's number of rows.
        q: The orbitope's number of columns, at most p.
        partitioning: Exactly one 1 in each row (O=), not at most one (O<=).
        force: Go past the size limit.
        engine: What enumerates a model's vertices.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A `VertexTable`.

    Example:
        >>> list(vertices(2, 2, partitioning=True))
        [(1, 0, 1), (1, 1, 0)]
    """
    if (size := _size(p, q, partitioning)) is None:
        return vertex_table(p, engine=engine, timeout=timeout)
    grid = Grid(*size)
    _require_cells(grid)
    if not force:
        refuse_enumeration(*size, MAX_LISTED_VERTICES, partitioning)
    with time_limit(timeout):
        points = Generators(tuple(sorted(orbitope(*size, partitioning).spanning_set().points)))
    facts = {"p": grid.p, "q": grid.q, "partitioning": partitioning}
    return VertexTable(
        title=_title(grid, partitioning),
        variables=grid.names("x"),
        generators=points,
        obtained="from the definition by sorted columns",
        facts=facts,
    )


def formulation(kind: str, p: int, q: int, *, partitioning: bool = False, force: bool = False) -> Polyhedron:
    """One of the paper's systems.

    Args:
        kind: "flow" (P), "compact" (Pcomp) or "sci" (Q).
        p: The number of rows.
        q: The number of columns, at most p.
        partitioning: Take the face that gives O=.
        force: Go past the size limit.

    Returns:
        The polyhedron, with the rows named after the paper's equations.

    Example:
        >>> formulation("compact", 3, 2)
        <Polyhedron Pcomp: 10 variables, 22 rows>
    """
    grid = Grid(p, q)
    if kind not in FORMULATIONS:
        raise InputError(f"unknown formulation {kind!r}: choose from {', '.join(FORMULATIONS)}")
    _require_cells(grid)
    if kind == "flow" and not force and (size := dense_nonzeros(p, q)) > MAX_NONZEROS:
        raise LimitReached(
            f"(6) has {size:,} nonzeros, past the limit of {MAX_NONZEROS:,}; --force tries all the same"
        )
    if kind == "sci" and not force and ((size := sci_count(p, q)) > MAX_SCI_ROWS or size * p > MAX_NONZEROS):
        raise LimitReached(f"Q has {count_text(size)} SCIs, too many to write; --force tries all the same")
    return FORMULATIONS[kind](p, q, partitioning)
