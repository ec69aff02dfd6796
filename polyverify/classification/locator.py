"""Which class an inequality or a point is in."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import primitive
from polyverify.errors import EngineError, InputError, LimitReached
from polyverify.formats.row_text import as_row
from polyverify.polyhedra.arrays import coordinate_rows
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.symmetry.classes.classifier import Classifier


@dataclass(frozen=True)
class Locator:
    """Tells the class of an inequality or a point, or else why it is in none."""

    subject: Polyhedron
    of: str
    classifier: Classifier | None
    classes: Mapping[int, Any]
    complete: bool

    def _vector(self, member: Any) -> Vector:
        variables = self.subject.variables
        if self.of == "facets":
            if (row := as_row(member, self.subject)).is_equation:
                raise InputError(f"{row} is an equation, and only inequalities have a class")
            return dense_form(row.form(), variables)
        if isinstance(member, Mapping):
            if unknown := member.keys() - set(variables):
                raise InputError(f"the point has a coordinate {unknown.pop()!r}, which is no variable")
            member = [member.get(name, 0) for name in variables]
        return primitive((1, *coordinate_rows([member], variables, "point")[0]))

    def __call__(self, member: Any) -> Any:
        vector, word = self._vector(member), "facet" if self.of == "facets" else "vertex"
        if not self.classifier:
            if self.complete:
                return "the set is empty"
            raise LimitReached("the search stopped before the group was known")
        frame = self.classifier.frame
        if frame.of_points == (self.of == "vertices"):
            place = frame.place(vector)
            return f"it is no {word}" if place is None else self.classes[self.classifier.group.labels[place]]
        slack = exact.product(frame.array, exact.integer_array(vector))
        if slack.min() < 0 or (not frame.of_points and any(linalg.products([vector], frame.equations)[0])):
            return "a vertex violates it" if frame.of_points else "it is outside the polytope"
        if slack.all() or len(exact.kernel(frame.cone.matrix[slack == 0])) != 1:
            return "it is valid, but no facet" if frame.of_points else "it is in the polytope, but no vertex"
        index = self.classifier.index_of(slack == 0)
        if index is not None and index in self.classes:
            return self.classes[index]
        if self.complete:
            raise EngineError(
                f"it is a {word} that the search has missed, which is a fault in an engine or here"
            )
        raise LimitReached(f"it is a {word}, of a class that the search had not found when it stopped")
