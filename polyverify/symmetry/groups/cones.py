"""A pointed cone by its generators, and the exact steps from one facet to the next.

A linear function is held as its *slack*: its values on the generators. Symmetries just permute those.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.errors import EngineError
from polyverify.runtime.limits import check_deadline


def rotated(values: Array, pivot: Array) -> Array:
    """Each row plus the least multiple of the positive vector `pivot` that leaves no entry negative.

    This is the step of gift wrapping (Chand and Kapur, 1970): it rotates a hyperplane about a face until it
    meets another generator. The rows come back multiplied by a positive integer.
    """
    word = exact.type_for(2 * exact.magnitude(values) * exact.magnitude(pivot))
    values, pivot = values.astype(word), pivot.astype(word)
    # Division only guesses where the least ratio is. A wrong guess leaves a negative entry, and is mended.
    least = (values if word is object else values / pivot.astype(np.float32)).argmin(axis=1)
    while True:
        result: Array = values * pivot[least, None] - values[np.arange(len(values)), least, None] * pivot
        if not (wrong := result.min(axis=1) < 0).any():
            return result
        least[wrong] = result[wrong].argmin(axis=1)


class Cone:
    """The cone of the rows of `matrix`, which are distinct. Its columns are independent."""

    def __init__(self, matrix: Array) -> None:
        self.matrix = matrix
        self.size, self.rank = matrix.shape

    @cached_property
    def basis(self) -> list[int]:
        """Independent generators. A slack is known by its values on these."""
        # FLINT's elimination is slow on thousands of columns, and a sample of them mostly has full rank.
        step = max(1, self.size // (3 * self.rank)) | 1
        chosen = [step * k for k in exact.independent_columns(self.matrix[::step].T)]
        while len(chosen) < self.rank:
            outside = exact.product(self.matrix, exact.kernel(self.matrix[chosen])[0])
            chosen.append(int(np.flatnonzero(outside)[0]))
        return chosen

    @cached_property
    def inverse(self) -> tuple[Array, int]:
        return exact.inverse(self.matrix[self.basis])

    @cached_property
    def coordinates(self) -> tuple[Array, int]:
        """Each generator as a combination of the basis: numerators, and their denominator."""
        numerators, denominator = self.inverse
        scaled = exact.narrowed(exact.product(self.matrix, numerators))
        divisor = int(np.gcd.reduce(scaled, axis=None))
        return exact.narrowed(scaled // divisor), denominator // divisor

    def level_sets(self) -> Iterator[Array]:
        """For each coordinate, where it is largest. In a model's own variables these have short orbits."""
        return (column == column.max() for column in self.matrix.T)

    def is_symmetry(self, permutation: Array) -> bool:
        """Whether a linear map permutes the generators in this way."""
        numerators, denominator = self.coordinates
        images = exact.product(numerators, self.matrix[permutation[self.basis]])
        return np.array_equal(images, exact.multiplied(self.matrix[permutation], denominator))

    def slack(self, normal: Array) -> Array:
        return exact.coprime_rows(exact.product(self.matrix, normal))

    def normals(self, on_basis: Array) -> Array:
        """The coprime coefficients of functions, from their values on the basis."""
        return exact.coprime_rows(exact.product(on_basis, self.inverse[0].T))

    def facet_normal(self, mask: Array) -> Array:
        """Confirms that these generators, and no others, lie on one facet."""
        if len(normals := exact.kernel(self.matrix[mask])) == 1:
            slack = exact.product(self.matrix, normals[0])
            if np.array_equal(slack == 0, mask) and (slack.min() >= 0 or slack.max() <= 0):
                normal: Array = normals[0] if slack.max() > 0 else -normals[0]
                return normal
        raise EngineError("a set of generators that was reported as a facet is none")

    def first_facet(self, height: Array) -> Array:
        """Rotates the slack `height`, which is positive on all generators, until its zeros are a facet."""
        slack = height
        while len(free := exact.kernel(self.matrix[slack == 0])) > 1:
            check_deadline()
            off = slack != 0
            # One of two independent functions is no multiple of the slack.
            candidates = rotated(exact.product(free[:2], self.matrix[off].T), slack[off])
            rest = exact.coprime_rows(candidates[0] if candidates[0].any() else candidates[1])
            slack = np.zeros(self.size, rest.dtype)
            slack[off] = rest
        mask: Array = slack == 0
        return mask

    def flattened(self, normal: Array) -> Array:
        """The generators without one coordinate, which on this facet the others determine."""
        return np.delete(self.matrix, np.flatnonzero(normal)[-1], axis=1)

    def neighbours(self, normal: Array, ridges: Iterable[Array]) -> Iterator[Array]:
        """The facets across a facet's ridges, in batches. A ridge is a normal in `flattened` coordinates."""
        slack, flat = exact.product(self.matrix, normal), self.flattened(normal).T
        on = slack == 0
        pivot = exact.narrowed(slack[~on])
        for batch in (batch for part in ridges for batch in batches(part, self.size)):
            values = exact.product(batch, flat)
            masks = values == 0
            masks[:, ~on] = rotated(values[:, ~on], pivot) == 0
            yield masks

    def images(self, slack: Array, generators: Sequence[Array]) -> Iterator[Array]:
        """The orbit of a slack in batches, each member by its values on the basis."""
        frontier = slack[None, self.basis]
        seen = set(exact.row_keys(frontier))
        while len(frontier):
            yield frontier
            fresh = [frontier[:0]]
            for generator in generators:
                check_deadline()
                moved = self.moved(frontier, generator)
                keys = exact.row_keys(moved)
                fresh.append(moved[[key not in seen for key in keys]])
                seen.update(keys)
            frontier = np.concatenate(fresh)

    def moved(self, on_basis: Array, permutation: Array) -> Array:
        numerators, denominator = self.coordinates
        scaled = exact.product(on_basis, numerators[permutation[self.basis]].T)
        return exact.divided(scaled, denominator).astype(on_basis.dtype)
