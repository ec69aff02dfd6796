"""Judges the rows of each family, tests what is claimed of them, and looks for the facets left over."""

from collections import Counter
from typing import Any

from polyverify.answers.facet_table import Facet
from polyverify.answers.subject import outline
from polyverify.arithmetic.sparse import Sparse
from polyverify.certificates.deciding import Result
from polyverify.certificates.remarks import is_empty
from polyverify.display.typeset import counted
from polyverify.errors import EngineError, LimitReached
from polyverify.families.audit_table import Audit, FamilyCount, Finding, MissingTable
from polyverify.families.family import Member
from polyverify.families.judging import Judge, Standing
from polyverify.families.reach import Reach
from polyverify.families.roster import Roster
from polyverify.families.separation import Separation
from polyverify.hulls.naming import RowMatching
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.polyhedra.expressions import Row
from polyverify.programs.faces import FaceInquiry, hull_name
from polyverify.programs.problem import Problem
from polyverify.programs.separation import separate
from polyverify.runtime.limits import attempting, recording_tries, work_limit

_OUT_OF_REACH = "the hull's facets are out of reach"
_MORE_WORK = "a larger --max-work (max_work=) goes further"


def _fault(member: Member, standing: Standing | None) -> str | None:
    if standing == "invalid":
        return "invalid"
    if standing is None or member.claimed in (None, standing == "facet"):
        return None
    return "no facet" if member.claimed else "unclaimed facet"


class Auditor:
    """Works step by step, so that `table` holds what is known when a limit is reached."""

    def __init__(self, reach: Reach, roster: Roster) -> None:
        self._reach, self._roster, self._model = reach, roster, reach.subject.model
        self._problem = Problem(self._model, relax=False)
        self._judge: Judge | None = None
        self._evidence: dict[str, Finding] = {}  # by the name of the row
        self._missing: int | None = None
        self._leftover: MissingTable | None = None
        self._notes, self._trusts = [*reach.subject.notes, *roster.notes], list(roster.trusts())
        self._search = ""  # how the missing facets were sought

    def audit(self, rows_only: bool = False) -> Audit:
        try:
            with recording_tries():
                self._run(rows_only)
        except LimitReached as error:
            return self._table(str(error))
        return self._table("")

    def _run(self, rows_only: bool) -> None:
        self._judge = judge = Judge(self._model, self._reach.generators)
        judge.judge(member.row for member in self._roster.members)
        listed = len(self._roster.members)
        separation = Separation(self._roster, self._model, self._valid(), judge.is_valid)
        self._trusts += separation.ask_inside(self._reach.generators)
        self._gather_evidence()
        if judge.dimension < 0:
            self._notes.append("there is no integer point, so every row is valid and none is a facet")
        if self._model.generators is not None:
            self._notes.append("the model is given by points, so it has no rows that would cover a facet")
        if rows_only:
            return
        if judge.dimension < 0:
            self._of_empty_hull(separation)
        else:
            self._look_for_missing(judge, separation)
        if any(self._standing(member) == "invalid" for member in self._roster.members[listed:]):
            self._notes.append("separation stopped at invalid rows, so its family may cover more facets")
        self._gather_evidence()

    def _standing(self, member: Member) -> Standing | None:
        return self._judge.known_standing(member.row) if self._judge else None

    def _valid(self) -> list[Row]:
        return [each.row for each in self._roster.members if self._standing(each) not in (None, "invalid")]

    def _findings(self) -> list[Finding]:
        faulty: dict[tuple[str, str], list[Member]] = {}
        for member in self._roster.members:
            if fault := _fault(member, self._standing(member)):
                faulty.setdefault((member.family, fault), []).append(member)
        return [Finding(fault, len(them), min(them, key=Member.size)) for (_, fault), them in faulty.items()]

    def _gather_evidence(self) -> None:
        """`face` confirms each finding, with a certificate."""
        for finding in self._findings():
            if (row := finding.member.row).name not in self._evidence:
                face = FaceInquiry(self._problem, row).answer()
                if face.verdict == "undecided":
                    raise LimitReached(face.reason)
                if finding.fault != ("unclaimed facet" if face else "no facet" if face.valid else "invalid"):
                    raise EngineError(f"the audit and `face` disagree on {row}")
                self._evidence[row.name] = finding._replace(evidence=face)

    def _left_over(self, facets: list[Facet], old: list[Row], new: list[Row], **fields: Any) -> None:
        if facets or new:
            self._leftover = MissingTable(
                title="Missing",
                variables=self._model.variables,
                obtained=f"as what {hull_name(self._problem)} has, and no valid row gives",
                method="audit",
                positional=self._model.positional,
                outline=outline(self._model).replace(name=f"what {self._model.name or 'the model'} lacks"),
                trusts=(*self._reach.trusts(), *self._trusts),
                equations=old + new,
                new_equations=tuple(new),
                count=len(facets),
                facets=facets,
                **fields,
            )

    def _of_empty_hull(self, separation: Separation) -> None:
        separation.aim_at([CONTRADICTION])
        self._missing = 0
        if not is_empty(self._roster.joined(separation.valid)):
            self._left_over([], [], [Row({}, "==", 1, CONTRADICTION.name)])

    def _look_for_missing(self, judge: Judge, separation: Separation) -> None:
        """A large hull is harder to list than to confirm, so that is tried in between."""
        rows, ideal = self._reach.rows(quick=True), None
        if rows is None and not (ideal := self._ideality(judge, separation)):
            rows = self._reach.rows()
        if rows is not None:
            separation.aim_at(rows)
            self._from_list(judge, separation.valid, [row for row in rows if not row.is_equation])
        elif ideal is None:
            self._notes.append(f"{_OUT_OF_REACH}, and no fractional vertex was found; {_MORE_WORK}")
        elif ideal.counterexample is None:
            self._missing, self._search = 0, "the proof that the valid rows make the model ideal"
            self._trusts += ideal.trusts
        else:
            self._notes.append(f"{_OUT_OF_REACH}, so the missing ones are not counted; {_MORE_WORK}")
            self._by_cut(judge, separation.valid, ideal.counterexample.point or {})

    def _ideality(self, judge: Judge, separation: Separation) -> Result | None:
        reach, engine = self._reach, self._reach.subject.engine
        if self._model.generators is not None or reach.max_work is None:
            return None
        with work_limit(reach.max_work):
            return separation.ideality(None, engine)
        judge.judge(member.row for member in self._roster.members)  # The work may have ended at a new row.
        separation.valid = self._valid()
        return separation.ideality("enumeration", engine) if reach.has_few_points else None

    def _from_list(self, judge: Judge, valid: list[Row], facets: list[Row]) -> None:
        key = judge.half_spaces.key
        keys = set(map(key, facets))
        if any((judge.known_standing(row) == "facet") != (key(row) in keys) for row in valid):
            raise EngineError("the list of the hull's facets disagrees with the test of a row")
        matching = RowMatching(self._roster.joined(valid), judge.equations)
        lacking = [row for row in facets if key(row) not in matching.inequalities]
        with attempting("writing the missing facets"):
            old, new = matching.equations()
            named = matching.facets(lacking, as_written=True)
            position = {key(facet.row): k for k, facet in enumerate(named)}
            orbits = judge.orbits([*position, *sorted(keys)]) if len(named) > 1 else [list(position)]
        parts = (tuple(sorted(position[k] for k in orbit if k in position)) for orbit in orbits)
        self._left_over(named, old, new, classes=tuple(filter(None, parts)))
        self._missing, self._search = len(named), f"a list of the hull's {counted(len(keys), 'facet')}"

    def _by_cut(self, judge: Judge, valid: list[Row], vertex: Sparse) -> None:
        """The valid rows leave this fractional vertex, so the facet that cuts it off is missing."""
        found = separate(self._problem, vertex)
        if found.row is None:
            raise EngineError("a fractional vertex lies in the integer hull")
        self._search = "cutting off a fractional vertex"
        old, new = RowMatching(self._roster.joined(valid), judge.equations).equations()
        facets = [Facet(found.row.named("new_1"), "facet", new=True)] if found.facet else []
        self._left_over(facets, old, new, classes=((0,),) if facets else (), is_whole=False)

    def _counts(self) -> tuple[FamilyCount, ...]:
        tallies: dict[str, Counter[str]] = {name: Counter() for name in self._roster.names}
        own = {self._judge.half_spaces.key(row) for row in self._model.rows} if self._judge else set()
        seen = set()
        for member in self._roster.members:
            kinds = [str(self._standing(member) or "undecided")]
            if kinds == ["equation"]:
                kinds = ["lower", "equations"]
            elif self._judge and kinds == ["facet"]:
                key = self._judge.half_spaces.key(member.row)
                kinds = ["repeated"] if key in seen else ["facets", "in_model"] if key in own else ["facets"]
                seen.add(key)
            tallies[member.family].update(["rows", *kinds])
        return tuple(
            FamilyCount(name, *(tally[kind] for kind in FamilyCount._fields[1:]))
            for name, tally in tallies.items()
        )

    def _obtained(self) -> str:
        if self._judge is None:
            return "before any row was judged"
        is_listed = self._reach.generators is not None
        rows = "by evaluating rows at the hull's points" if is_listed else "by integer programs for the rows"
        return rows + (f", and from {self._search}" if self._search else "")

    def _table(self, stopped: str) -> Audit:
        counts, wrong = self._counts(), self._findings()
        for k, finding in enumerate(wrong):
            if confirmed := self._evidence.get(finding.member.row.name):
                wrong[k] = finding._replace(evidence=confirmed.evidence)
        is_refuted = self._leftover is not None or any(family.invalid for family in counts)
        notes = list(self._notes)
        for family in counts:
            if family.equations:
                tight = f"{family.equations} of the lower rows of {family.name}"
                notes.append(f"{tight}: equality holds on the whole hull")
            if family.in_model:
                notes.append(f"the model has {family.in_model} of the facets of {family.name} already")
        if self._roster.separators:
            notes.append("for a separation routine, only the rows that it returned are counted")
        return Audit(
            title=f"Audit of {hull_name(self._problem)}",
            variables=self._model.variables,
            obtained=self._obtained(),
            trusts=tuple(dict.fromkeys([*self._reach.trusts(), *self._trusts])),
            notes=tuple(notes),
            positional=self._model.positional,
            families=counts,
            wrong=tuple(wrong),
            missing=self._missing,
            leftover=self._leftover,
            describes=False if is_refuted else None if self._missing is None else True,
            dimension=self._judge.dimension if self._judge else None,
            stopped=stopped,
            joined=self._roster.joined(self._valid()).replace(
                name=f"{self._model.name or 'the model'} with the rows found valid"
            ),
        )
