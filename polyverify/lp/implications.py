"""Whether the rows of a program imply a form, from the multipliers alone."""

from polyverify.arithmetic.sparse import ONE
from polyverify.lp.basis import ZERO, Basis, Vector, add_multiple, number
from polyverify.lp.program import Form, Label, LinearProgram


class Implications(LinearProgram[Label]):
    """`minimize` checks its optimum against every row. A lower bound needs only the rows of the basis."""

    def basis_implies(self, form: Form) -> bool:
        """Straight after `propose(form)`: do the rows of HiGHS's basis give `form >= 0`, exactly?

        False proves nothing.
        """
        if not self._copy or (members := self._copy.members()) is None:
            return False
        system, wanted = self._system, self._vector(form)
        basis = Basis(system.rows, members, system.width)
        total: Vector = {}
        margin = number(form.get(ONE, 0))
        for position, weight in basis.weights(wanted).items():
            i = basis.members[position]
            if not weight:
                continue
            if i < 0 or i in system.off or (weight < ZERO and i not in system.equations):
                return False
            add_multiple(total, weight, system.rows[i])
            margin -= weight * system.constants[i]
        return total == wanted and bool(margin >= ZERO)
