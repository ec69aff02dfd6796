"""Integer vectors that generate all integer vectors of a cone: a superset of its Hilbert basis.

The cone is triangulated. Each integer vector of a simplicial cone is a sum of its rays and of one
*residue*, which is an integer vector with weights in [0, 1) on the rays (Schrijver, Theory of Linear and
Integer Programming, 1986, section 16.4).

The simplicial cones are the feasible bases of {y : ray·y + height >= 0}, so simplex pivots lead from one
to all the others. Any heights give a cover, and generic ones a cover without overlaps.
"""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.errors import LimitReached
from polyverify.runtime.limits import check_deadline

MAX_DETERMINANT = 200_000
MAX_BASES = 500_000
_REDUCERS = 40  # Comparing each residue with all smaller ones would take quadratic time.
Weights = tuple[tuple[int, int], ...]  # pairs of a ray's position and a numerator


class _Tableau(NamedTuple):
    """Vectors in the coordinates of a basis, times its determinant. Each row ends with its slack.

    The rows are those of the `others` among the rays, and then of vectors that complete the rays to a
    generating set of the lattice.
    """

    basis: list[int]
    others: list[int]
    determinant: int
    rows: list[list[int]]

    def pivot(self, entering: int, leaving: int) -> "_Tableau":
        """Swaps `others[entering]` and `basis[leaving]`. All divisions are exact, as in Bareiss's method."""
        chosen, old = self.rows[entering], self.determinant
        new, rows = -chosen[leaving], []
        for row in self.rows:
            if row is chosen:
                row = row.copy()
                row[leaving] = -old
            elif (factor := row[leaving]) or new != old:
                row = [(entry * new + factor * other) // old for entry, other in zip(row, chosen)]
                row[leaving] = -factor
            rows.append(row)
        basis, others = self.basis.copy(), self.others.copy()
        basis[leaving], others[entering] = others[entering], basis[leaving]
        return _Tableau(basis, others, new, rows)

    def pivots(self) -> Iterator[tuple[int, int]]:
        """The ratio test for each member of the basis, with all ties."""
        *columns, slacks = zip(*self.rows[: len(self.others)])
        for leaving, column in enumerate(columns):
            if min(column) < 0:
                best: list[int] = []
                for k, rate in enumerate(column):
                    if rate < 0:
                        gap = slacks[k] * column[best[0]] - slacks[best[0]] * rate if best else 1
                        best = [k] if gap > 0 else best if gap else [*best, k]
                for entering in best:
                    yield entering, leaving


def _extend(group: set[Vector], row: Sequence[int], modulus: int) -> bool:
    """Adds the cosets that a tableau's row generates. False if there are none."""
    if modulus > MAX_DETERMINANT:
        raise LimitReached(
            f"the Chvátal-Gomory closure is limited to bases of determinant {MAX_DETERMINANT:,}, "
            "and the rows at a fractional vertex have a larger one"
        )
    step = shift = tuple([entry % modulus for entry in row[:-1]])
    if step in group:
        return False
    subgroup = list(group)
    while shift not in group:
        check_deadline()
        group.update(tuple([(a + b) % modulus for a, b in zip(member, shift)]) for member in subgroup)
        shift = tuple([(a + b) % modulus for a, b in zip(shift, step)])
    return True


def _first_tableau(rays: Sequence[Vector]) -> _Tableau:
    from flint import fmpz_mat

    basis = linalg.independent(rays)
    others = [k for k in range(len(rays)) if k not in basis]
    matrix = fmpz_mat([rays[k] for k in basis])
    determinant = abs(int(matrix.det()))
    units = [tuple(map(int, row)) for row in (matrix.inv() * determinant).numer_denom()[0].tolist()]
    heights = Random(0)
    rows = [
        [*row, determinant * (1 + heights.getrandbits(24))]
        for row in linalg.combinations([rays[k] for k in others], units)
    ]
    group: set[Vector] = {(0,) * len(basis)}
    for row in rows:
        _extend(group, row, determinant)
    rows += [[*unit, 0] for unit in units if _extend(group, [*unit, 0], determinant)]
    return _Tableau(basis, others, determinant, rows)


def _simplicial_cones(rays: Sequence[Vector]) -> Iterator[_Tableau]:
    tableau = _first_tableau(rays)
    members = sum(1 << k for k in tableau.basis)
    seen, waiting = {members}, list[tuple[_Tableau, int, int, int]]()
    while True:
        check_deadline()
        yield tableau
        for entering, leaving in tableau.pivots() if tableau.others else ():
            neighbour = members ^ 1 << tableau.others[entering] ^ 1 << tableau.basis[leaving]
            if neighbour not in seen:
                seen.add(neighbour)
                waiting.append((tableau, entering, leaving, neighbour))
        if len(seen) > MAX_BASES:
            raise LimitReached(f"the Chvátal-Gomory closure is limited to {MAX_BASES:,} bases at one vertex")
        if not waiting:
            return
        parent, entering, leaving, members = waiting.pop()
        tableau = parent.pivot(entering, leaving)


def _residues_of(tableau: _Tableau) -> Iterator[Vector]:
    """Without 0, and without most of those that are a sum of two others."""
    group: set[Vector] = {(0,) * len(tableau.basis)}
    for row in tableau.rows:
        if len(group) < tableau.determinant:
            _extend(group, row, tableau.determinant)
    smallest: list[Vector] = []
    for residue in sorted(group, key=sum)[1:]:
        check_deadline()
        if not any(all(map(int.__le__, other, residue)) for other in smallest):
            if len(smallest) < _REDUCERS:
                smallest.append(residue)
            yield residue


def residues(rays: Sequence[Vector]) -> Iterator[tuple[Weights, int]]:
    """Weights on the rays, over a denominator. With the rays, these vectors generate the cone's integer ones.

    The rays must span the space.

    >>> list(residues([(1, 0), (1, 2)]))
    [(((0, 1), (1, 1)), 2)]
    """
    for tableau in _simplicial_cones(rays):
        for residue in _residues_of(tableau) if tableau.determinant > 1 else ():
            yield (
                tuple(sorted([pair for pair in zip(tableau.basis, residue) if pair[1]])),
                tableau.determinant,
            )
