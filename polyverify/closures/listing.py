"""From the rounds of a closure to its table and its certificate."""

from functools import partial
from typing import Any

from polyverify.answers.facet_table import Facet
from polyverify.answers.subject import outline
from polyverify.answers.verdict import row_json
from polyverify.arithmetic.sparse import linear_part
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_polyhedron
from polyverify.closures.derivations import Data, Derivations
from polyverify.closures.rounds import Rounds
from polyverify.closures.stages import Stage
from polyverify.closures.table import ClosureTable
from polyverify.engines import completeness
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.naming import RowMatching
from polyverify.lists.evidence import finished, statement_of, vectors_of, weights
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.half_spaces import unneeded_rows
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting

_PROJECTED = (
    "with continuous variables this is the projected closure, whose cuts have the integer variables alone; "
    "--all-integer (all_integer=True) marks all"
)


def _integer_generators(stage: Stage) -> Polyhedron:
    """Of an ideal stage. With lines, each point is moved along them until it obeys the marks."""
    variables, lattice = stage.system.variables, stage.lattice()
    moved = (lattice.integer_point(linear_part(point)) for point in stage.points())
    points = tuple(tuple(point.get(name, 0) for name in variables) for point in moved)
    return Polyhedron(variables, generators=stage.generators._replace(points=points))


def _certificate(
    model: Polyhedron, listed: Polyhedron, proof: Data, last: Stage, engine: str, table: ClosureTable
) -> Certificate:
    """It speaks of the rows as they were derived, even if the table has been rewritten since."""
    claims = {"rule": table.kind, "rounds": table.rounds, "ideal": table.ideal}
    statement = statement_of("closure", model, listed, integer=list(model.integer), **claims)
    if not table.ideal:
        return finished(statement, proof)
    hull, oracle = _integer_generators(last), Oracle(model, engine)
    generators = encoded_polyhedron(hull, "its generators")
    members = {"generators": generators, "weights": [weights(oracle, vector) for vector in vectors_of(hull)]}
    return finished(statement, proof | members, statement["list"], generators)


def _rows(relaxation: Polyhedron, rounds: Rounds, engine: str) -> tuple[list[Row], list[Row], list[Facet]]:
    """The equations that the model has, the new ones, and the facets."""
    if not rounds.stages[-1].generators.points:
        return [], [], [Facet(CONTRADICTION, "contradiction", new=len(rounds.stages) > 1)]
    rows = rounds.stages[-1].system.facets(engine).rows
    matching = RowMatching(relaxation, [row for row in rows if row.is_equation])
    return *matching.equations(), matching.facets([row for row in rows if not row.is_equation], True)


def _shown(row: Row, sides: list[Data], cuts: dict[str, Data]) -> Data:
    """A row's derivation for the table: that of the cut which it is, or else a combination for each side."""
    cut = cuts.get(next(iter(sides[0]), ""))
    if cut and cut["row"] | {"name": row.name} == row_json(row) and len(sides[0]) == 1:
        return cut
    return {"row": row_json(row), "combinations": sides}


def _notes(subject: LatticeModel, rounds: Rounds) -> tuple[str, ...]:
    notes = list(subject.notes)
    if subject.is_mixed and rounds.rule.kind == "chvatal":
        notes.append(_PROJECTED)
    if rounds.stalled:
        notes.append(f"round {len(rounds.stages)} changes nothing, so no number of rounds makes it ideal")
    if not rounds.stages[-1].generators.points:
        was_empty = len(rounds.stages) == 1
        notes.append(
            "there is no point, even in the relaxation" if was_empty else "there is no integer point"
        )
    return tuple(notes)


def closure_table(subject: LatticeModel, rounds: Rounds) -> ClosureTable:
    model, relaxation, rule, engine = subject.model, subject.relaxation, rounds.rule, subject.engine
    old, new_equations, facets = _rows(relaxation, rounds, engine)
    new = {row.name: row for row in (*new_equations, *(facet.row for facet in facets if facet.new))}
    listed = Polyhedron(model.variables, [*old, *new_equations, *(facet.row for facet in facets)])
    derivations = Derivations(rounds, relaxation)
    with attempting("deriving the new rows"):
        sides = {
            row.name: [derivations.multipliers(side, row.name in new) for side in row.sides()]
            for row in listed.rows
        }
    by_points, cuts = model.generators is not None, derivations.in_order()
    proof: dict[str, Any] = {
        "rows": encoded_polyhedron(relaxation, "its facets") if by_points else None,
        "cuts": cuts,
        "multipliers": [multipliers for row in sides.values() for multipliers in row],
    }
    title = f"{rule.title} closure of {model.name or 'the model'}"
    is_empty = not rounds.stages[-1].generators.points
    return ClosureTable(
        title=f"The {title}",
        variables=model.variables,
        method="closure",
        obtained=rule.obtained if len(rounds.stages) > 1 or rounds.stalled else "by testing its vertices",
        trusts=(
            f"for completeness, that polyverify finds every {rule.title} cut that matters",
            completeness(engine),
        ),
        notes=_notes(subject, rounds),
        positional=model.positional,
        outline=outline(model).replace(name=f"the {title}", notes=()),
        equations=old + new_equations,
        new_equations=tuple(new_equations),
        count=0 if is_empty else len(facets),
        facets=facets,
        redundant=None if is_empty else unneeded_rows(model, [*old, *(facet.row for facet in facets)]),
        kind=rule.kind,
        rounds=len(rounds.stages) - 1,
        ideal=rounds.ideal,
        stalled=rounds.stalled,
        derivations={name: _shown(row, sides[name], derivations.cuts) for name, row in new.items()},
        cuts=cuts,
        relaxation=relaxation.rows if by_points else None,
        evidence=partial(_certificate, model, listed, proof, rounds.stages[-1], engine),
    )
