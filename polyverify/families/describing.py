"""Whether a model's rows with some families are its integer hull: all are valid, and together ideal."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from polyverify.answers.verdict import Counterexample, Verdict, row_json
from polyverify.arithmetic.sparse import Sparse
from polyverify.certificates.deciding import Result, checked
from polyverify.certificates.document import Certificate
from polyverify.certificates.orders import with_orders
from polyverify.display.typeset import counted
from polyverify.engines import completeness
from polyverify.errors import EngineError, LimitReached
from polyverify.families.family import Member, value_text
from polyverify.families.reach import MAX_WORK, Reach
from polyverify.families.roster import Roster
from polyverify.families.separation import Separation
from polyverify.families.validity import Prover
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.polyhedra.expressions import Row
from polyverify.programs.problem import Problem, encoded_tree
from polyverify.programs.separation import separate
from polyverify.runtime.limits import attempting
from polyverify.runtime.progress import doing

_RETURNED = "the certificate speaks of the rows that separation returned, and not of the whole family"
_CLAIMS = "the claims about which rows are facets are not tested here: `audit` does that"


@dataclass(frozen=True, repr=False)
class DescribesResult(Result):
    """An invalid row has its `family` and `parameters`. A fractional vertex violates the `missing` row."""

    family: str | None = None
    parameters: Mapping[str, Any] | None = None
    missing: Row | None = None

    def to_json(self) -> dict[str, Any]:
        parameters = self.parameters and {name: value_text(value) for name, value in self.parameters.items()}
        missing = None if self.missing is None else row_json(self.missing)
        return super().to_json() | {"family": self.family, "parameters": parameters, "missing": missing}


def statement_about(name: str) -> str:
    return f"the rows of {name or 'the model'}, with the families, describe its integer hull"


def _with_orders_of(ideal: Certificate, whole: Certificate) -> Certificate:
    """The proof repeats the enumerations of its part, so the same orders serve."""
    orders = with_orders(ideal.data).get("enumerations")
    return Certificate(whole.data | {"enumerations": orders}) if orders else whole


def _evidence_of(result: Result) -> Certificate:
    """Without the orders of enumeration, which are only worked out for a certificate that is asked for."""
    assert result.evidence is not None
    return result.evidence if isinstance(result.evidence, Certificate) else result.evidence()


class DescribesInquiry:
    def __init__(self, subject: LatticeModel, roster: Roster, engine: str) -> None:
        self._subject, self._roster, self._engine = subject, roster, engine
        self._problem = Problem(subject.model, relax=False)
        self._prover = Prover(self._problem, self._problem.program())
        self._verdict = Verdict("refuted", statement_about(subject.model.name), "certificate", "")
        self._trees: dict[str, list[Any]] = {}  # by the name of the row, in the order of their proofs
        self._violated: dict[str, Sparse] = {}

    def answer(self, method: str | None) -> DescribesResult:
        roster, members = self._roster, self._roster.members
        with attempting("proving the rows valid"):
            for number, member in enumerate(sorted(members, key=Member.size)):
                doing(f"{number:,} of {len(members):,} rows are valid")
                if not self._is_valid(member.row):
                    return self._cuts_off(member)
        separation = Separation(roster, self._subject.model, (each.row for each in members), self._is_valid)
        trusts = roster.trusts()
        if roster.separators:
            reach = Reach(self._subject, MAX_WORK)
            trusts += separation.ask_inside(reach.generators)
            separation.aim_at(() if self._violated else reach.rows(quick=True) or ())
            trusts += () if reach.generators is None else reach.trusts()
        if not self._violated:
            with attempting("testing whether the rows, which are valid, make the model ideal"):
                ideal = separation.ideality(method, self._engine)
        if self._violated:
            invalid = (member for member in members if member.row.name in self._violated)
            return self._cuts_off(min(invalid, key=Member.size))
        result = self._holds(ideal, separation.valid) if ideal else self._falls_short(ideal)
        notes = [_RETURNED] * bool(roster.separators)
        notes += [_CLAIMS] * any(member.claimed is not None for member in members)
        trusts = tuple(dict.fromkeys([*result.trusts, *(trusts if result else roster.trusts())]))
        return replace(result, trusts=trusts, notes=(*result.notes, *notes))

    def _is_valid(self, row: Row) -> bool:
        if isinstance(found := self._prover.prove(row), dict):
            self._violated[row.name] = found
            return False
        self._trees[row.name] = list(map(encoded_tree, found))
        return True

    def _concluded(
        self, kind: str, proof: dict[str, Any], repeat: bool = False, **fields: Any
    ) -> DescribesResult:
        named = {member.row.name: member.row for member in self._roster.members}
        rows = [row_json(named[name]) for name in dict.fromkeys([*self._trees, *named])]
        certificate = self._problem.certificate(kind, {"rows": rows}, proof)
        verdict = replace(self._verdict, **fields)
        return DescribesResult(**vars(checked(verdict, certificate, self._engine, repeat=repeat)))

    def _cuts_off(self, member: Member) -> DescribesResult:
        point = self._violated[member.row.name]
        explanation = f"The row {member.label()} is not valid: it cuts off this integer point."
        result = self._concluded(
            "invalid-row",
            {"row": member.row.name, "member": self._problem.member(point)},
            reason="the point was checked against the model and the row",
            counterexample=Counterexample(
                "violated", explanation, self._problem.coordinates(point), row=member.row
            ),
        )
        return replace(result, family=member.family, parameters=member.parameters)

    def _holds(self, ideal: Result, needed: list[Row]) -> DescribesResult:
        members, part = self._roster.members, _evidence_of(ideal)
        trees = [tree for sides in self._trees.values() for tree in sides]
        result = self._concluded(
            "describes",
            {"trees": trees, "needed": [row.name for row in needed], "ideal": part.data["proof"]},
            repeat=completeness(self._engine) not in ideal.trusts,  # Then its enumerations were quick.
            verdict="holds",
            method=ideal.method,
            reason=f"{counted(len(members), 'row')} proved valid, and the whole is ideal: {ideal.reason}",
        )
        return replace(
            result, evidence=partial(_with_orders_of, part, _evidence_of(result)), notes=ideal.notes
        )

    def _falls_short(self, ideal: Result) -> DescribesResult:
        assert ideal.counterexample is not None and ideal.counterexample.point is not None
        witness, missing = ideal.counterexample, None
        reason = "the rows are valid, but they are not all"
        try:
            cut = separate(self._problem, ideal.counterexample.point)
            if cut.row is None:
                raise EngineError("a fractional vertex lies in the integer hull")
            data = _evidence_of(cut).data
            missing = {key: data["statement"][key] for key in ("row", "dimension", "face_dimension")}
            missing["proof"] = data["proof"]
            what = "a missing facet" if cut.facet else "one side of a missing equation"
            what = "valid, since there is no integer point" if cut.dimension == -1 else what
            explanation = f"{witness.explanation} It violates this row, which is {what}."
            witness = replace(witness, explanation=explanation, row=cut.row.named("missing"))
        except LimitReached as error:  # The vertex refutes by itself.
            reason += f"; no missing facet is named, since {error}"
        proof = {"fractional": _evidence_of(ideal).data["proof"], "missing": missing}
        result = self._concluded("missing-row", proof, reason=reason, counterexample=witness)
        return replace(result, missing=witness.row)
