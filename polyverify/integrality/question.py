"""The question whether a polyhedron is integral or a model ideal, and the evidence that it is not."""

from dataclasses import replace
from typing import Any, Literal, NamedTuple

from polyverify.answers.verdict import Counterexample, Verdict, vector_json
from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, variables_in
from polyverify.certificates.deciding import Result, accepted, checked, confirmed
from polyverify.certificates.document import Certificate, checker_trust
from polyverify.certificates.encoding import encoded_point, encoded_polyhedron
from polyverify.errors import EngineError
from polyverify.integrality.searches.fractional import Fractional
from polyverify.integrality.searches.reductions import coprime
from polyverify.lp.basis import Basis, number, rational
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron

Proof = dict[str, Any]


class Question(NamedTuple):
    subject: Polyhedron
    kind: Literal["integral", "ideal"]

    @property
    def marked(self) -> tuple[str, ...]:
        return self.subject.variables if self.kind == "integral" else self.subject.integer

    @property
    def name(self) -> str:
        return self.subject.name or ("the polyhedron" if self.kind == "integral" else "the model")

    @property
    def statement(self) -> str:
        return f"{self.name} is {self.kind}"

    def certificate(self, proof: Proof, holds: bool = True) -> Certificate:
        statement: dict[str, Any] = {
            "kind": self.kind if holds else f"not-{self.kind}",
            "polyhedron": encoded_polyhedron(self.subject, self.name),
        }
        if self.kind == "ideal":
            statement["integer"] = list(self.marked)
        return Certificate.of(statement, proof)

    def proved(self, reason: str, proof: Proof) -> Result:
        """The verdict "holds", once the checker has accepted the proof."""
        certificate = self.certificate(proof)
        # The checker repeats any enumeration of a block, which our own search has shown to be short.
        trusts = (checker_trust(accepted(certificate, self.statement, max_work=None)),)
        return Result("holds", self.statement, "certificate", reason, trusts, evidence=certificate)

    def vacuous(self, result: Result) -> Result:
        return replace(result, notes=(*result.notes, f"{self.name} is empty, so this holds vacuously"))

    def counterexample(self, found: Fractional, has_lines: bool) -> Counterexample:
        if has_lines:
            lacking = "integer point" if self.kind == "integral" else "point with integer marked variables"
            explanation = f"The minimal face of {self.name} through this point holds no {lacking}."
        elif self.kind == "integral":
            explanation = f"This vertex of {self.name} is fractional."
        else:
            [name] = found.form
            explanation = f"The integer variable {name} is fractional at this vertex of {self.name}."
        point = {name: found.point.get(name, 0) for name in self.subject.variables}
        return Counterexample("fractional", explanation, point)

    def refuted(self, verdict: Verdict, found: Fractional, engine: str) -> Result:
        """The verdict, once the checker has accepted that the face has no such point."""
        system = self.subject if self.subject.generators is None else self.subject.facets(engine)
        point = found.point | {ONE: 1}
        forms = {row.name: row.form() for row in system.rows if row.coefficients}
        weights = _in_tight_rows(forms, system.variables, point, found.form)
        if self.kind == "integral":
            sums = [_fractional_parts(forms, weights)]
        else:
            sums = [{label: sign * w for label, w in weights.items() if sign * w > 0} for sign in (1, -1)]
        rows = [vector_json(combine((w, forms[label]) for label, w in terms.items())) for terms in sums]
        multipliers = [vector_json(terms) if system is self.subject else {} for terms in sums]
        proof: Proof = {
            "point": encoded_point(point),
            "weights": confirmed(Oracle(self.subject).weights(point)),
        }
        if self.kind == "integral":
            proof |= {"form": rows[0], "multipliers": multipliers[0]}
        else:
            proof |= {"forms": rows, "multipliers": multipliers}
        return checked(verdict, self.certificate(proof, holds=False), engine)


def _in_tight_rows(forms: dict[str, Sparse], names: tuple[str, ...], point: Sparse, target: Sparse) -> Sparse:
    """Weights on the rows that are tight at the point, which add up to the target less its value there."""
    column = {name: j for j, name in enumerate(names)}
    tight = [label for label, form in forms.items() if dot(form, point) == 0]
    rows = [{column[name]: number(forms[k][name]) for name in variables_in(forms[k])} for k in tight]
    basis = Basis(rows, range(len(rows)), len(names))
    weights = basis.weights({column[name]: number(value) for name, value in target.items()})
    if any(basis.members[position] < 0 for position in weights):
        raise EngineError("the counterexample is no vertex")
    return {tight[basis.members[position]]: rational(weights[position]) for position in sorted(weights)}


def _fractional_parts(forms: dict[str, Sparse], weights: Sparse) -> Sparse:
    """As for a Gomory cut: of each row, scaled to integers, keep the fractional part of its weight."""

    def part(label: str) -> Rational:
        factor, form = coprime(forms[label])
        return weights[label] % (factor * form.get(ONE, 0).denominator)

    return {label: weight for label in weights if (weight := part(label))}
