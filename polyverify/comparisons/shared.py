"""`subset` and `equal` on shared variables: the projections of two polyhedra are compared."""

from contextlib import suppress
from random import Random
from typing import Any, NamedTuple

from polyverify.answers.verdict import Counterexample, Verdict, vector_json
from polyverify.arithmetic.rationals import excerpt
from polyverify.arithmetic.sparse import ONE, dot, primitive_form, scaled
from polyverify.certificates.deciding import Result, checked, confirmed, decide
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_point, encoded_polyhedron
from polyverify.certificates.remarks import noting_emptiness, relaxation_notes
from polyverify.comparisons.containment import Proof, inside_proof
from polyverify.comparisons.elimination import Beyond, eliminated, has_few_vertices
from polyverify.comparisons.projections import lifting_proof
from polyverify.comparisons.setting import Comparison, Refuted, coordinates
from polyverify.errors import EngineError, InputError
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.images.by_vertices import distinct_images
from polyverify.polyhedra.images.routes import image_rows
from polyverify.polyhedra.oracle import Lifter, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.readable import variables_named

_SHORT_WORK, _LONG_WORK = 300_000, 5_000_000  # for a block, where the vertices are few, or may be many
_PROBES = 30
_SHOWN_NAMES = 6
_STATEMENTS = {"subset": "{} is contained in {}", "equal": "{} equals {}"}


def shared_variables(words: Any, first: Polyhedron, second: Polyhedron, names: tuple[str, str]) -> list[str]:
    """The variables that these names and stems stand for, which must be the same on both sides."""
    words = list(words) if hasattr(words, "__next__") else words
    found = []
    for side, name in zip((first, second), names):
        try:
            found.append(variables_named(words, side.variables))
        except InputError as error:
            raise InputError(f"in {name}, {error}") from None
    if not found[0]:
        raise InputError("give at least one variable to compare on")
    for k in (0, 1):
        if extra := set(found[k]) - set(found[1 - k]):
            raise InputError(f"{names[k]} has the variable {excerpt(min(extra))}, and {names[1 - k]} has not")
    return found[0]


class _Direction(NamedTuple):
    """The claim that the projection of `inner` lies in that of `outer`. Its methods raise Beyond if not."""

    inner: Polyhedron
    outer: Polyhedron
    keeping: AffineMap
    names: tuple[str, str]

    def _as_it_stands(self, engine: str) -> Proof | None:
        """Further variables of the same name often mean the same, and then each point is its own lift."""
        own = self.outer.variables
        if len(own) > len(self.keeping.forms) and set(own) <= set(self.inner.variables):
            with suppress(Refuted):
                whole = Comparison(self.inner, self.outer, AffineMap.keeping(own), self.names)
                return {"inside": inside_proof(whole, engine)}
        return None

    def _probe(self, engine: str) -> None:
        """Tries to lift a few vertices, which may spare us listing them all."""
        program, rng = LinearProgram.of(self.inner.system()), Random(0)
        lifter = Lifter(self.outer, self.keeping, engine)
        for _ in range(_PROBES):
            answer = program.minimize({name: rng.randint(-9, 9) for name in self.keeping.forms})
            if isinstance(answer, Optimal) and isinstance(
                row := lifter.lift(self.keeping.push(answer.point)), Row
            ):
                raise Beyond(answer.point, row)

    def _projection(self, engine: str) -> Polyhedron:
        inner, shared = self.inner, self.keeping.forms
        if inner.generators is not None:
            return Polyhedron(
                shared, generators=distinct_images(self.keeping, inner.generators, inner.variables)
            )
        has_more = len(inner.variables) > len(shared)
        return Polyhedron(shared, image_rows(inner.rows, self.keeping, engine) if has_more else inner.rows)

    def _by_lifting(self, engine: str) -> Proof:
        between, title = self._projection(engine), f"the projection of {self.names[0]}"
        inside = inside_proof(Comparison(self.inner, between, self.keeping, (self.names[0], title)), engine)
        try:
            lifted = lifting_proof(
                Comparison(self.outer, between, self.keeping, (self.names[1], title)), engine
            )
        except Refuted as refuted:
            point, row = refuted.counterexample.point, refuted.counterexample.row
            assert point is not None and row is not None
            vector = {ONE: 1} | {name: x for name, x in point.items() if x}
            if isinstance(lift := Lifter(self.inner, self.keeping, engine).lift(vector), Row):
                raise EngineError("a point of a projection has no preimage") from None
            raise Beyond(lift.preimage, row) from None
        return {"between": encoded_polyhedron(between, title), "inside": inside, "lifted": lifted}

    def proof(self, engine: str, by_vertices: bool) -> tuple[Proof, list[Any]]:
        """With the hints for its enumerations, where None stands for one by an engine."""
        if not by_vertices and self.inner.generators is None:
            if self.outer.generators is None:
                if proof := self._as_it_stands(engine):
                    return proof, []
                work = _SHORT_WORK if has_few_vertices(self.inner) else _LONG_WORK
                if found := eliminated(self.outer, self.keeping, self.inner, work):
                    return {"eliminated": found.proof}, found.hints
            self._probe(engine)
        return self._by_lifting(engine), [None] * (self.inner.generators is None)

    def _as_written(self, row: Row) -> Row:
        form = primitive_form(row.form())
        return next((own for own in self.outer.rows if form in map(primitive_form, own.sides())), row)

    def refutation(self, kind: str, beyond: Beyond) -> tuple[Counterexample, Proof]:
        row, point = self._as_written(beyond.row), coordinates(self.inner.variables, beyond.point)
        form = min(row.sides(), key=lambda side: dot(side, beyond.point))
        explanation = "This point of {} violates a row in the shared variables that holds on {}."
        return Counterexample(kind, explanation.format(*self.names), point, row=row), {
            "kind": kind,
            "point": encoded_point(point),
            "weights": confirmed(Oracle(self.inner).weights(scaled(1, beyond.point))),
            "form": vector_json(form),
            "multipliers": confirmed(Oracle(self.outer).multipliers(form)),
        }


def _listed(names: list[str]) -> str:
    if len(names) <= _SHOWN_NAMES:
        return ", ".join(names)
    return f"the {len(names)} variables {', '.join(names[:2])}, ..., {names[-1]}"


def answer_on(
    kind: str,
    first: Polyhedron,
    second: Polyhedron,
    on: Any,
    method: str | None,
    engine: str,
    confirm: bool,
    timeout: float | None,
) -> Result:
    """For the `kind` "subset" or "equal"."""
    names = first.name or "the first polyhedron", second.name or "the second polyhedron"
    shared = shared_variables(on, first, second, names)
    statement = f"{_STATEMENTS[kind].format(*names)}, in projection on {_listed(shared)}"
    keeping = AffineMap.keeping(shared)
    directions = {"forward": _Direction(first, second, keeping, names)}
    if kind == "equal":
        directions["back"] = _Direction(second, first, keeping, names[::-1])

    def result(verdict: Verdict, proof: Proof, hints: list[Any], engine: str) -> Result:
        sides = dict(zip(("source", "target"), map(encoded_polyhedron, (first, second), names)))
        data = Certificate.of(
            {"kind": f"{'not-' * (not verdict)}{kind}-on", **sides, "on": shared}, proof
        ).data
        certificate = Certificate(data | {"enumerations": hints} if any(hints) else data)
        return checked(verdict, certificate, engine, repeat=all(hints))

    def steps(engine: str) -> Result:
        found, how = {}, method or "certificate"
        # The direction with fewer variables to eliminate goes first, as it may refute at once.
        for key in sorted(directions, key=lambda key: len(directions[key].outer.variables)):
            try:
                found[key] = directions[key].proof(engine, by_vertices=method == "enumeration")
            except Beyond as beyond:
                witness, proof = directions[key].refutation(
                    "outside" if key == "forward" else "missed", beyond
                )
                reason = "the checker confirms the counterexample"
                return result(Verdict("refuted", statement, how, reason, (), witness), proof, [], engine)
        reason = f"each point of {'either' if kind == 'equal' else 'the first'} has a lift into the other"
        proof = {key: found[key][0] for key in directions}
        hints = [hint for key in directions for hint in found[key][1]]
        holds = result(Verdict("holds", statement, how, reason), proof, hints, engine)
        return noting_emptiness(holds, first, names[0])

    notes = [*relaxation_notes(first, names[0]), *relaxation_notes(second, names[1])]
    return decide(
        statement, steps, notes=notes, method=method, engine=engine, confirm=confirm, timeout=timeout
    )
