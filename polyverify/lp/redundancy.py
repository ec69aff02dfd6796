"""Redundant rows, by exact LP and without any enumeration: one row at a time, or all of a system's."""

from typing import Any, Generic

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import ONE, Form, Sparse, variable_count, variables_of
from polyverify.arithmetic.systems import Label
from polyverify.lp.interior import IntegerForm, Interior
from polyverify.lp.program import LinearProgram, Optimal, Unbounded
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting, check_deadline

_NOISE = 1e-6


def implying_multipliers(program: LinearProgram[Label], form: Form) -> dict[Label, Rational] | None:
    """Multipliers by which the rows that are on, which must have a point, give form >= 0.

    None proves that they do not imply it. To test one of the program's own rows, switch that off first.

    >>> program = LinearProgram("xy", {"a": {"x": 1}, "b": {"y": 1}})
    >>> implying_multipliers(program, {"x": 2, "y": 1, ONE: 3}), implying_multipliers(program, {"x": -1})
    ({'a': 2, 'b': 1}, None)
    """
    answer = program.minimize(form)
    return answer.multipliers if isinstance(answer, Optimal) and answer.value >= 0 else None


def looks_violated(program: LinearProgram[Label], form: Form) -> bool:
    """A guess in floating point, which spares a search the exact test of a row that is clearly needed."""
    return program.propose(form).value < -_NOISE


def _implied_with_bounds(forms: dict[Label, IntegerForm]) -> set[Label]:
    """Rows that the variables' bounds imply, and bounds that one row implies with the other bounds."""
    bounds, implied = Bounds(forms), set()
    for label, form in forms.items() if bounds.labels else ():
        if variable_count(form) > 1:
            least, greatest = bounds.activity(form, greatest=False), bounds.activity(form, greatest=True)
            if least.value is not None and least.value >= 0:
                implied.add(label)
            for name, term in least.terms.items():
                if (rest := greatest.without(name)) is not None and rest + term <= 0:
                    implied.add(bounds.labels[name, form[name] > 0])
    return implied


class _Clarkson(Generic[Label]):
    """Each LP holds little more than the facets known so far, and finds a facet or drops a row.

    (Clarkson, More output-sensitive geometric algorithms, 1994.)
    """

    def __init__(self, forms: dict[Label, IntegerForm], centre: Sparse) -> None:
        from polyverify.lp.shooting import Shooter  # It imports NumPy.

        self._forms, self._shooter = forms, Shooter(forms, centre)
        self._program: LinearProgram[Label] = LinearProgram(variables_of(forms.values()), {})
        self.facets: set[Label] = set()
        self._dropped: set[Label] = set()

    def _use(self, label: Label) -> None:
        if label in self._program:
            self._program.switch(label, on=True)
        else:
            self._program.add(label, self._forms[label])

    def _is_new_facet(self, label: Label | None) -> bool:
        if label is None or label in self.facets:
            return False
        self.facets.add(label)
        self._use(label)
        return True

    def shoot_at(self, label: Label) -> None:
        if label not in self.facets:
            outwards = {name: -value for name, value in self._forms[label].items() if name != ONE}
            self._is_new_facet(self._shooter.facet_towards(outwards))

    def _drops_by_guess(self, label: Label) -> bool | None:
        """True if the row is proved redundant, False if a new facet is found, None if the guess fails."""
        if self._program.is_small:
            return None
        guess = self._program.propose(self._forms[label])
        if guess.value > -_NOISE and self._program.basis_implies(self._forms[label]):
            return True
        if guess.point and self._is_new_facet(self._shooter.facet_towards({ONE: 1, **guess.point})):
            return False
        return None

    def _drops_exactly(self, label: Label) -> bool:
        """True if the row is redundant. Otherwise one more row joins the program."""
        answer = self._program.minimize(self._forms[label])
        if isinstance(answer, Optimal) and answer.value >= 0:
            return True
        assert isinstance(answer, Optimal | Unbounded)
        escape = answer.ray if isinstance(answer, Unbounded) else answer.point
        if not self._is_new_facet(self._shooter.facet_towards(escape)):
            # Floating point could not tell the rows apart, so any other that cuts the escape off joins.
            if others := [k for k in self._shooter.violated(escape) if k != label and k not in self._dropped]:
                self._use(others[0])
            else:
                self._is_new_facet(label)
        return False

    def settle(self, label: Label) -> None:
        if label in self._program and label not in self.facets:
            self._program.switch(label, on=False)
        while label not in self.facets:
            drops = self._drops_by_guess(label)
            if self._drops_exactly(label) if drops is None else drops:
                self._dropped.add(label)
                return


def facets_among(system: Interior) -> list[Any]:
    """The rows that are facets, in their order.

    Within the affine hull, and with parallel rows merged, each facet belongs to exactly one row. Any row
    that others imply is then no facet, and all such rows can be dropped at once.
    """
    forms, implied = system.forms, _implied_with_bounds(system.forms)
    if not (candidates := {label: form for label, form in forms.items() if label not in implied}):
        return []
    with attempting(f"testing {len(forms):,} rows for redundancy by LP"):
        search = _Clarkson(candidates, system.centre)
        for label in candidates:
            check_deadline()
            search.shoot_at(label)
        for done, label in enumerate(candidates):
            progress.doing(
                f"tested {done:,} of {len(candidates):,} rows; {len(search.facets):,} facets so far"
            )
            search.settle(label)
    return [label for label in candidates if label in search.facets]
