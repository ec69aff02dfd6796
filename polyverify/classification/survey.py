"""One search for classes, from the polyhedron to its table, however far it gets."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from polyverify.answers.class_table import ClassTable, FacetClass, VertexClass
from polyverify.arithmetic import linalg
from polyverify.arithmetic.integer_arrays import Array, integer_array
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparsest import complexity, sparsest_basis
from polyverify.classification.group_choice import GroupChoice
from polyverify.classification.locator import Locator
from polyverify.display.typeset import counted, point_text
from polyverify.engines import ENGINES
from polyverify.errors import InputError
from polyverify.polyhedra.conversion import dense_form, homogenized, row_of
from polyverify.polyhedra.naming import unused_names
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime import progress
from polyverify.runtime.files import PathLike
from polyverify.runtime.limits import attempting, check_deadline
from polyverify.symmetry.classes import closure
from polyverify.symmetry.classes.classifier import Classifier
from polyverify.symmetry.classes.decomposition import Decomposition, Resources
from polyverify.symmetry.classes.frames import UNBOUNDED, Frame, frame_of_points, frame_of_rows
from polyverify.symmetry.classes.journal import Journal, digest, matrix_digest
from polyverify.symmetry.classes.leaves import leaf_engine
from polyverify.symmetry.classes.pools import Pool

_ANNOUNCED = 200
# So many classes get a long search for a readable member: in the finished table, and as they are found.
_CAREFUL, _CAREFUL_AT_ONCE = 100, 20


class Entry(NamedTuple):
    """A class before it is named. `key` is its place among those found, or the label of its orbit."""

    key: int
    size: int
    incidence: int | None
    vector: Vector
    source: int | None = None


def _frame(subject: Polyhedron, engine: str) -> Frame | None:
    if subject.generators is None:
        rows = [(row.is_equation, dense_form(row.form(), subject.variables)) for row in subject.rows]
        inequalities = [vector for is_equation, vector in rows if not is_equation]
        equations = [vector for is_equation, vector in rows if is_equation]
        return frame_of_rows(inequalities, equations, len(subject.variables) + 1)
    points, rays, lines = subject.generators
    if points and any(map(any, (*rays, *lines))):
        raise InputError(UNBOUNDED)
    return frame_of_points(homogenized(subject.generators)[0][: len(points)], engine) if points else None


@dataclass
class Survey:
    """`of` is "facets" or "vertices". The attributes below the first four fill as `run` goes on."""

    subject: Polyhedron
    of: str
    choice: GroupChoice
    engine: str
    classifier: Classifier | None = None
    entries: list[Entry] = field(default_factory=list)
    searched: bool = False
    reused: int = 0
    classes: dict[int, Any] = field(default_factory=dict)

    @property
    def _is_given(self) -> bool:
        """Whether the side that is asked for is the one that was given."""
        return self.classifier is not None and self.classifier.frame.of_points == (self.of == "vertices")

    def run(self, pool: Pool, out: PathLike | None) -> None:
        with attempting("dropping what is redundant"):
            frame = _frame(self.subject, self.engine)
        if frame is None:
            self.searched = True
            return
        with attempting("finding the symmetries"):
            symmetries = self.choice.symmetries(frame)
            classifier = Classifier(frame, symmetries)
            progress.doing(f"the group has order {classifier.group.order}")
        journal = None if out is None else Journal(out, self._question(frame, symmetries))
        self.classifier = classifier
        if classifier.cone.rank > 1:  # A single point has no facet.
            resources = Resources(leaf_engine(self.engine), pool, journal, vectorised=self.engine == "auto")
            try:
                Decomposition(classifier.cone, classifier.group, classifier.height, resources).classes(
                    self._take
                )
            finally:
                self.reused = len(journal.inherited) if journal and journal.was_read else 0
            self._choose_representatives()
        self.searched = True

    def _question(self, frame: Frame, symmetries: list[Array]) -> str:
        """A digest of all that decides the polytope and the group. Steps under another group lose classes."""
        given = sorted(generator.tolist() for generator in symmetries) if self.choice.kind == "given" else []
        parts = [matrix_digest(frame.array), frame.of_points, self.choice.kind, given]
        if not frame.of_points:  # Points imply their equations, but rows do not.
            parts.append(matrix_digest(integer_array(sorted(frame.equations))))
        return digest(*parts)

    def _take(self, found: closure.FacetOrbit) -> None:
        assert self.classifier
        self.classifier.found.append(found)
        if self._is_given:
            return
        vector = self.classifier.readable(found, careful=len(self.entries) < _CAREFUL_AT_ONCE)
        incidence = len(found.orbit.members)
        self.entries.append(Entry(len(self.classifier.found) - 1, found.orbit.size, incidence, vector))
        if len(self.entries) <= _ANNOUNCED:
            progress.found(f"found {self._in_words(found.orbit.size, vector)}")

    def _choose_representatives(self) -> None:
        """The order in which classes are found depends on the workers' timing, so it must leave no trace."""
        assert self.classifier
        found = self.classifier.found

        def rank(entry: Entry) -> tuple[int, int, bytes]:
            return -(entry.incidence or 0), entry.size, found[entry.key].orbit.mask.tobytes()

        self.entries.sort(key=rank)
        for place, entry in enumerate(self.entries):
            if (careful := place < _CAREFUL) != (entry.key < _CAREFUL_AT_ONCE):
                check_deadline()
                self.entries[place] = entry._replace(
                    vector=self.classifier.readable(found[entry.key], careful)
                )

    def _in_words(self, size: int, vector: Vector) -> str:
        if self.of == "facets":
            return f"{counted(size, 'facet')} like {row_of(vector, self.subject.variables)}"
        return f"{counted(size, 'vertex', 'vertices')} like {point_text(self._point(vector))}"

    def _point(self, vector: Vector) -> dict[str, Rational]:
        return {name: ratio(entry, vector[0]) for name, entry in zip(self.subject.variables, vector[1:])}

    def _given_entries(self) -> list[Entry]:
        assert self.classifier
        frame, entries = self.classifier.frame, []
        incidences = self.classifier.incidences() if self.searched else None
        for orbit in self.classifier.given_orbits():
            best = min(orbit.tolist(), key=lambda k: complexity(linalg.coprime(frame.vectors[k])))
            incidence = None if incidences is None else int(incidences[best])
            entries.append(
                Entry(int(orbit[0]), len(orbit), incidence, frame.vectors[best], frame.sources[best])
            )
        return entries

    def _name_classes(self) -> None:
        entries = self._given_entries() if self._is_given else self.entries
        entries.sort(key=lambda entry: (-(entry.incidence or 0), entry.size, complexity(entry.vector)))
        inequalities = [row for row in self.subject.rows if not row.is_equation]
        for number, (key, size, incidence, vector, source) in enumerate(entries, start=1):
            name = f"class_{number}"
            if self.of == "vertices":
                self.classes[key] = VertexClass(name, size, incidence, self._point(vector))
            else:
                row = (
                    row_of(vector, self.subject.variables).named(name)
                    if source is None
                    else inequalities[source]
                )
                self.classes[key] = FacetClass(row.name, size, incidence, row)

    def _equations(self) -> list[Any]:
        """The user's own where they suffice, and otherwise the sparsest that are at hand."""
        if not self.classifier:
            return []
        variables, hull = self.subject.variables, self.classifier.frame.equations
        own = [row for row in self.subject.rows if row.is_equation]
        names = unused_names("equation_", self.subject.rows)
        candidates = [dense_form(row.form(), variables) for row in own] + sparsest_basis(hull)
        return [
            own[k] if k < len(own) else row_of(candidates[k], variables, equation=True).named(next(names))
            for k in linalg.independent(candidates)
        ]

    def table(self, stopped: str) -> ClassTable[Any]:
        if stopped:  # A worker's failed check may come to light after the search has ended.
            self.searched = False
        self._name_classes()
        notes = list(self.subject.notes)
        if self.searched and not self.classifier:
            notes.append("the set is empty")
        if self._is_given and not self.searched:
            other = "vertices" if self.of == "facets" else "facets"
            notes.append(f"no class is missing, but the {other} were not counted: {stopped}")
        if self.reused:
            notes.append(
                f"it reused a folder of {counted(self.reused, 'stored step')}, trusting what is stored"
            )
        complete = self.searched or self._is_given
        return ClassTable(
            title=self.subject.name or "The polytope",
            of=self.of,
            variables=self.subject.variables,
            equations=self._equations(),
            classes=tuple(self.classes.values()),
            group=str(self.choice),
            group_order=self.classifier.group.order if self.classifier else 1 if complete else None,
            complete=complete,
            stopped="" if complete else stopped,
            obtained=self._obtained(),
            trusts=self._trusts(),
            notes=tuple(notes),
            positional=self.subject.positional,
            locate=Locator(self.subject, self.of, self.classifier, self.classes, complete),
        )

    def _obtained(self) -> str:
        checked = "each symmetry and each representative is checked exactly"
        if self._is_given:
            return f"as the orbits of the given {'rows' if self.of == 'facets' else 'points'}; {checked}"
        return f"by exact enumeration up to symmetry; {checked}"

    def _trusts(self) -> tuple[str, ...]:
        if not self.classifier:
            return ()
        trusts = []
        if self.searched:
            engine = leaf_engine(self.engine)
            by = f"{ENGINES[engine]}'s" + (" or our own" if self.engine == "auto" else "")
            enumeration = (
                f"{'our own' if engine == 'python' else by} exact enumeration of each face is complete"
            )
            trusts.append(f"that {enumeration}, and our own search, which leaves no certificate")
        if self.choice.kind in ("affine", "variables"):
            trusts.append("that BLISS missed no symmetry, which would only split a class")
        return tuple(trusts)
