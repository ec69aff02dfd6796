"""The irredundant rows of a system, by exact LP and without any enumeration.

Within the affine hull, and with parallel rows merged, each facet belongs to exactly one row. Any row
that others imply is then no facet, and all such rows can be dropped at once.
"""

from collections.abc import Sequence

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.arithmetic.substitution import Substitution
from polyverify.lp.implications import Implications
from polyverify.lp.interior import Form, interior, variables_of
from polyverify.lp.program import Optimal, Unbounded
from polyverify.lp.shooting import Shooter
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.polyhedra.expressions import Row
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting, check_deadline

_NOISE = 1e-6


def _implied_with_bounds(forms: dict[int, Form]) -> set[int]:
    """Rows that the variables' bounds imply, and bounds that one row implies with the other bounds."""
    # By variable and side (True for a lower bound): its value and its row.
    bounds: dict[tuple[str, bool], tuple[Rational, int]] = {}
    longer = {}
    for index, form in forms.items():
        terms = {name: value for name, value in form.items() if name != ONE}
        if len(terms) > 1:
            longer[index] = terms
        else:
            ((name, value),) = terms.items()
            bounds[name, value > 0] = ratio(-form.get(ONE, 0), value), index

    def extremes(terms: Form, least: bool) -> Sparse:
        """The least or greatest value of each term that has one."""
        sides = {name: (name, (value > 0) == least) for name, value in terms.items()}
        return {name: terms[name] * bounds[side][0] for name, side in sides.items() if side in bounds}

    implied = set()
    for index, terms in longer.items() if bounds else ():
        constant, lows, highs = forms[index].get(ONE, 0), extremes(terms, True), extremes(terms, False)
        if len(lows) == len(terms) and constant + sum(lows.values()) >= 0:
            implied.add(index)
        highest = constant + sum(highs.values())
        for name, low in lows.items():
            others_are_bounded = len(highs) - (name in highs) == len(terms) - 1
            if others_are_bounded and highest - highs.get(name, 0) + low <= 0:
                implied.add(bounds[name, terms[name] > 0][1])
    return implied


class _Search:
    """Clarkson's method: each LP holds little more than the facets known so far, and settles a row."""

    def __init__(self, forms: dict[int, Form], centre: Sparse) -> None:
        self._forms, self._shooter = forms, Shooter(forms, centre)
        self._program: Implications[int] = Implications(variables_of(forms.values()), {})
        self.facets: set[int] = set()
        self._dropped: set[int] = set()

    def _use(self, index: int) -> None:
        if index in self._program:
            self._program.switch(index, on=True)
        else:
            self._program.add(index, self._forms[index])

    def _is_new_facet(self, index: int | None) -> bool:
        if index is None or index in self.facets:
            return False
        self.facets.add(index)
        self._use(index)
        return True

    def shoot_at(self, index: int) -> None:
        if index not in self.facets:
            outwards = {name: -value for name, value in self._forms[index].items() if name != ONE}
            self._is_new_facet(self._shooter.facet_towards(outwards))

    def _drops_by_guess(self, index: int) -> bool | None:
        """True if the row is proved redundant, False if a new facet is found, None if the guess fails."""
        if self._program.is_small:
            return None
        guess = self._program.propose(self._forms[index])
        if guess.value > -_NOISE and self._program.basis_implies(self._forms[index]):
            return True
        if guess.point and self._is_new_facet(self._shooter.facet_towards({ONE: 1, **guess.point})):
            return False
        return None

    def _drops_exactly(self, index: int) -> bool:
        """True if the row is redundant. Otherwise one more row joins the program."""
        answer = self._program.minimize(self._forms[index])
        if isinstance(answer, Optimal) and answer.value >= 0:
            return True
        assert isinstance(answer, Optimal | Unbounded)
        escape = answer.ray if isinstance(answer, Unbounded) else answer.point
        if not self._is_new_facet(self._shooter.facet_towards(escape)):
            # Floating point could not tell the rows apart, so any other that cuts the escape off joins.
            if others := set(self._shooter.violated(escape)) - self._dropped - {index}:
                self._use(min(others))
            else:
                self._is_new_facet(index)
        return False

    def settle(self, index: int) -> None:
        if index in self._program and index not in self.facets:
            self._program.switch(index, on=False)
        while index not in self.facets:
            drops = self._drops_by_guess(index)
            if self._drops_exactly(index) if drops is None else drops:
                self._dropped.add(index)
                return


def facets_among(forms: dict[int, Form], centre: Sparse) -> list[int]:
    """Of the `forms` of an `Interior`, those that are facets."""
    implied = _implied_with_bounds(forms)
    if not (candidates := {index: form for index, form in forms.items() if index not in implied}):
        return []
    with attempting(f"testing {len(forms):,} rows for redundancy by LP"):
        search = _Search(candidates, centre)
        for index in candidates:
            check_deadline()
            search.shoot_at(index)
        for done, index in enumerate(candidates):
            progress.doing(
                f"tested {done:,} of {len(candidates):,} rows; {len(search.facets):,} facets so far"
            )
            search.settle(index)
    return sorted(search.facets)


def irredundant_rows(rows: Sequence[Row]) -> tuple[Row, ...]:
    """Independent equations, then the first row for each facet: the rows that enumeration keeps too."""
    equations = [row for row in rows if row.is_equation]
    inequalities = [row for row in rows if not row.is_equation]
    found = interior([row.form() for row in equations], [row.form() for row in inequalities])
    if found is None:
        return (CONTRADICTION,)
    for row in (inequalities[index] for index in found.tight):
        equations.append(Row(row.coefficients, "==", row.rhs, row.name))
    earlier = Substitution(row.form() for row in equations)
    independent = [row for row in equations if earlier.add(row.form())]
    return (*independent, *(inequalities[index] for index in facets_among(found.forms, found.centre)))
