"""The leaves of the decomposition: cones that go to an engine whole. This is what a worker runs."""

from typing import Any, NamedTuple

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.engines import backend, installed, resolved
from polyverify.engines.incidence import count_inclusions, is_antichain
from polyverify.engines.routines import rays_by
from polyverify.engines.vectorised import rays_within
from polyverify.errors import EngineError
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.orbits import Orbits

_FEW_FACETS = 30  # Setting up a group costs more than taking this many facets one by one.


class Leaf(NamedTuple):
    """Plain lists, as they travel to a worker: a cone's generators, and a group that permutes them.

    Unless `most_rays` is 0, our own routine takes it in place of the engine, and gives up past so many rays.
    """

    routine: str
    rows: list[list[int]]
    symmetries: list[list[int]]
    order: int
    most_rays: float = 0


def leaf_engine(engine: str) -> str:
    """Leaves are small and degenerate, and on those Normaliz is twice as fast as PPL."""
    backend(engine)
    if resolved(engine) != "auto":
        return resolved(engine)
    return "normaliz" if "normaliz" in installed() else installed()[0]


def facet_normals(leaf: Leaf) -> Array | None:
    """At least one facet from each orbit. None if it has given up."""
    matrix = exact.integer_array(leaf.rows)
    if not leaf.most_rays:
        rays = rays_by(leaf.routine, 1, exact.coprime_rows(matrix).tolist())
        normals = exact.integer_array(rays).reshape(len(rays), matrix.shape[1])
    elif (found := rays_within(exact.coprime_rows(matrix), leaf.most_rays)) is None:
        return None
    else:
        normals = found
    orbits = None
    if leaf.order > 1 and len(normals) > _FEW_FACETS:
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
    return exact.coprime_rows(normals)


def packed_normals(*fields: Any) -> tuple[Any, ...]:
    """`facet_normals` for the leaf with these fields, in plain values for the way back from a worker."""
    if (normals := facet_normals(Leaf(*fields))) is None:
        return ()
    return normals.dtype.str, normals.ravel().tolist() if normals.dtype == object else normals.tobytes()


def unpacked(message: tuple[Any, ...], leaf: Leaf) -> Array | None:
    if not message:
        return None
    kind, content = message
    entries = np.array(content, object) if isinstance(content, list) else np.frombuffer(content, kind)
    return entries.reshape(-1, len(leaf.rows[0]))
