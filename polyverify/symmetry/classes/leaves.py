"""The leaves of the decomposition: cones that go to an engine whole. This is what a worker runs."""

import os
import sys
from typing import Any, NamedTuple

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array
from polyverify.engines import backend, installed, worker
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.cones import batches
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
    if engine != "auto":
        return engine
    return "normaliz" if "normaliz" in installed() else installed()[0]


def facet_slacks(leaf: Leaf) -> Array:
    """The slack of at least one facet from each orbit."""
    matrix = exact.integer_array(leaf.rows)
    rays = list(worker.ROUTINES[leaf.routine](exact.coprime_rows(matrix).tolist()))
    normals = exact.integer_array(rays).reshape(len(rays), matrix.shape[1])
    orbits = None
    if leaf.order > 1 and len(rays) > _FEW_FACETS:
        orbits = Orbits(Group(len(matrix), list(map(np.array, leaf.symmetries)), leaf.order))
    kept: dict[Any, Array] = {}
    for batch in batches(normals, len(matrix)):
        slacks = exact.product(batch, matrix.T)
        if slacks.min() < 0 or not slacks.any(axis=1).all():
            sys.exit("the engine returned an inequality that is violated or void")
        keys = exact.row_keys(orbits.descended(slacks == 0) if orbits else slacks == 0)
        kept.update(zip(keys, batch))
    return exact.coprime_rows(exact.product(np.array(list(kept.values())), matrix.T))


def packed(slacks: Array) -> tuple[str, Any]:
    return slacks.dtype.str, slacks.ravel().tolist() if slacks.dtype == object else slacks.tobytes()


def unpacked(message: tuple[str, Any], width: int) -> Array:
    kind, content = message
    entries = np.array(content, object) if isinstance(content, list) else np.frombuffer(content, kind)
    return entries.reshape(-1, width)


def serve(parent: int) -> None:
    """Answers leaves from standard input until it ends."""
    if not worker.bound_to_parent(parent):
        return
    sys.set_int_max_str_digits(0)
    with open(os.dup(1), "wb", buffering=0) as answers:
        os.dup2(2, 1)  # What an engine prints must not end up in an answer.
        while True:
            try:
                leaf = Leaf(*worker.receive(sys.stdin.buffer))
            except EOFError:
                return
            worker.send(answers, packed(facet_slacks(leaf)))
