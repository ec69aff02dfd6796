"""The leaves of the decomposition: cones that go to an engine whole. This is what a worker runs."""

from typing import Any, NamedTuple

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.engines import backend, installed, resolved
from polyverify.engines.incidence import count_inclusions, is_antichain
from polyverify.engines.routines import rays_by
from polyverify.errors import EngineError
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.orbits import Orbits

_FEW_FACETS = 30  # Setting up a group costs more than taking this many facets one by one.


class Leaf(NamedTuple):
    """Plain lists, as they travel to a worker: a cone's generators, and a group that permutes them."""

    routine: str
    rows: list[list[int]]
    symmetries: list[list[int]]
    order: int


def leaf_engine(engine: str) -> str:
    """Leaves are small and degenerate, and on those Normaliz is twice as fast as PPL."""
    backend(engine)
    if resolved(engine) != "auto":
        return resolved(engine)
    return "normaliz" if "normaliz" in installed() else installed()[0]


def facet_slacks(leaf: Leaf) -> Array:
    """The slack of at least one facet from each orbit."""
    matrix = exact.integer_array(leaf.rows)
    rays = rays_by(leaf.routine, 1, exact.coprime_rows(matrix).tolist())
    normals = exact.integer_array(rays).reshape(len(rays), matrix.shape[1])
    orbits = None
    if leaf.order > 1 and len(rays) > _FEW_FACETS:
        orbits = Orbits(Group(len(matrix), list(map(np.array, leaf.symmetries)), leaf.order))
    signs = exact.product_signs(normals, matrix.T)
    if signs.min() < 0 or not signs.any(axis=1).all():
        raise EngineError("it listed an inequality that is violated, or tight everywhere")
    tight = signs == 0
    if orbits:
        keys = (
            key
            for batch in batches(tight, len(matrix))
            for key in exact.row_keys(orbits.greedy_images(batch))
        )
        kept = list({key: index for index, key in enumerate(keys)}.values())
        normals, are_facets = normals[kept], count_inclusions(tight[kept], tight) == len(kept)
    else:
        are_facets = is_antichain(tight)
    if not are_facets:
        raise EngineError("it listed an inequality that is redundant or repeated")
    return exact.coprime_rows(exact.product(normals, matrix.T))


def packed_slacks(*fields: Any) -> tuple[str, Any]:
    """`facet_slacks` for the leaf with these fields, in plain values for the way back from a worker."""
    slacks = facet_slacks(Leaf(*fields))
    return slacks.dtype.str, slacks.ravel().tolist() if slacks.dtype == object else slacks.tobytes()


def unpacked(message: tuple[str, Any], width: int) -> Array:
    kind, content = message
    entries = np.array(content, object) if isinstance(content, list) else np.frombuffer(content, kind)
    return entries.reshape(-1, width)
