"""Answers from the complete list of generators of each polyhedron."""

from collections.abc import Iterator
from operator import mul

from polyverify.polyhedra import linalg
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.comparison import Comparison, Refuted
from polyverify.polyhedra.engines import ENGINES, completeness
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.inversion import inverse_on_hull
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.sparse import Sparse, dot, sparse
from polyverify.polyhedra.verdict import Counterexample, Verdict
from polyverify.rationals import primitive


def lattice_forms(polyhedron: Polyhedron, generators: Generators) -> list[Sparse]:
    """Integer forms, constant on minimal faces. A face has an integer point iff all are integers."""
    names = polyhedron.variables
    basis = linalg.integer_kernel([primitive(line) for line in generators.lines], len(names))
    return [sparse(names, vector) for vector in basis]


def integer_generators(polyhedron: Polyhedron, engine: str) -> Generators:
    """An integral polyhedron's minimal generators, each point slid along the lines to an integer one."""
    generators, width = polyhedron.vertices(engine), len(polyhedron.variables)
    if not generators.lines:
        return generators
    lattice = linalg.integer_kernel([primitive(line) for line in generators.lines], width)
    inverse = linalg.integer_right_inverse(lattice, width)
    values = [[int(sum(map(mul, form, point))) for form in lattice] for point in generators.points]
    points = (tuple(sum(x * u[k] for x, u in zip(row, inverse)) for k in range(width)) for row in values)
    return generators._replace(points=tuple(points))


def integral(polyhedron: Polyhedron, engine: str = "cdd") -> Verdict:
    """Whether every minimal face holds an integer point. Without lines, these are the vertices."""
    name = polyhedron.name or "the polyhedron"
    statement = f"{name} is integral"
    generators = polyhedron.vertices(engine)
    forms = lattice_forms(polyhedron, generators)
    for vertex in generators.points:
        if any(entry.denominator != 1 for entry in vertex):
            point = dict(zip(polyhedron.variables, vertex))
            if any(dot(form, point).denominator != 1 for form in forms):
                explanation = (
                    f"The minimal face of {name} through this point holds no integer point."
                    if generators.lines
                    else f"This vertex of {name} is fractional."
                )
                witness = Counterexample("fractional", explanation, point)
                return Verdict(
                    "refuted", statement, "enumeration", f"found by {ENGINES[engine]}", (), witness
                )
    faces = "minimal faces hold an integer point" if generators.lines else "vertices are integer"
    reason = (
        f"all {len(generators.points)} {faces}" if generators.points else "it is empty, so it has no face"
    )
    return Verdict("holds", statement, "enumeration", reason, (completeness(engine),))


def _unmatched(
    polyhedron: Polyhedron, engine: str, images: Generators, known: Generators
) -> Iterator[tuple[Sparse, Sparse]]:
    """Each generator whose image is not literally a known point, after some point to start from."""
    generators, listed, names = polyhedron.spanning_set(engine), set(known.points), polyhedron.variables
    points = [point for point, image in zip(generators.points, images.points) if image not in listed]
    vectors = generators._replace(points=(*generators.points[:1], *points)).vectors(names)
    start = next(vectors, {})
    return ((start, vector) for vector in vectors)


def require_inside(comparison: Comparison, engine: str, both_enumerated: bool = True) -> None:
    source, target = comparison.source, comparison.target
    images = comparison.mapping.image(source.spanning_set(engine), source.variables)
    known = target.spanning_set(engine) if both_enumerated else Generators()
    oracle = Oracle(target, engine)
    for start, vector in _unmatched(source, engine, images, known):
        if isinstance(row := oracle.weights(comparison.mapping.push(vector)), Row):
            raise comparison.outside(start, vector, row)


def require_covered(comparison: Comparison, engine: str) -> None:
    source, target = comparison.source, comparison.target
    images = comparison.mapping.image(source.spanning_set(engine), source.variables)
    images = images._replace(points=tuple(dict.fromkeys(images.points)))
    oracle = Oracle(Polyhedron(target.variables, generators=images), engine)
    for start, vector in _unmatched(target, engine, target.spanning_set(engine), images):
        if isinstance(row := oracle.weights(vector), Row):
            raise comparison.missed(start, vector, row)


def compare(question: str, comparison: Comparison, engine: str = "cdd") -> Verdict:
    """Decide "subset", "equal", "projects" or "bijection" on the generators."""
    statement = comparison.statement(question)
    source, target = comparison.source, comparison.target
    try:
        require_inside(comparison, engine, both_enumerated=question != "subset")
        if question == "equal":
            assert comparison.inverse is not None
            require_inside(comparison.reverse(comparison.inverse), engine)
        elif question != "subset":
            require_covered(comparison, engine)
        if question == "bijection":
            inverse_on_hull(comparison, engine)
    except Refuted as refuted:
        return Verdict("refuted", statement, "enumeration", "a generator fails", (), refuted.counterexample)
    sides = [source] if question == "subset" else [source, target]
    counts = " and ".join(
        f"{len(side.spanning_set(engine).points)} of {name}" for side, name in zip(sides, comparison.names)
    )
    trusts = (completeness(engine),) if any(side.generators is None for side in sides) else ()
    return Verdict("holds", statement, "enumeration", f"checked on all generating points, {counts}", trusts)


def project(polyhedron: Polyhedron, mapping: AffineMap, engine: str = "cdd") -> Polyhedron:
    """The image, by an irredundant system."""
    images = mapping.image(polyhedron.spanning_set(engine), polyhedron.variables)
    distinct = Generators(*(tuple(dict.fromkeys(vectors)) for vectors in images))
    return Polyhedron(mapping.forms, generators=distinct).facets(engine)
