"""Compares what an accepted certificate speaks of with a referee's own files."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.arithmetic.rationals import primitive
from polyverify.arithmetic.sparse import Sparse, combine, scaled
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.checker.reading import number, quoted
from polyverify.comparisons.further_rows import difference
from polyverify.comparisons.setting import Comparison
from polyverify.comparisons.shared import shared_variables
from polyverify.comparisons.subsets import EQUAL
from polyverify.comparisons.verdicts import answer
from polyverify.errors import InputError, LimitReached
from polyverify.formats.marks import marked
from polyverify.formats.matrices import read_matrix
from polyverify.formats.models import as_model, as_polyhedron
from polyverify.formats.polyhedra import read_polyhedron
from polyverify.paper.orbitopes.matrix import exact_matrix
from polyverify.polyhedra.affine import MapLike, as_map, matched
from polyverify.polyhedra.polyhedron import Polyhedron

# The keys of a statement that hold a polyhedron, in the order of the question.
_ROLES = ("polyhedron", "result", "source", "target")
WITH_FURTHER_ROWS = ("describes", "invalid-row", "missing-row")
_HULLS = ("hull", "hull-vertices", "closure", *WITH_FURTHER_ROWS)
_ALL_TAKEN_AS_INTEGER = "no variable is marked as integer, so all are taken as integer, as `hull` does"
MATRIX_KEYS = {"member": "point", "non-member": "point", "optimum": "objective"}


class Differs(Exception):
    def __init__(self, reason: str, witness: Counterexample | None = None) -> None:
        self.reason, self.witness = reason, witness


@dataclass
class Findings:
    sentences: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    trusts: list[str] = field(default_factory=list)
    relaxation: bool = False  # whether the statement leaves out marks that an original has


def _is_path(original: object) -> bool:
    return isinstance(original, str | os.PathLike)


def _require_same_names(what: str, stated: Iterable[str], own: Iterable[str], name: str) -> None:
    if extra := set(stated) - set(own):
        raise Differs(f"it has the {what} {quoted(min(extra))}, and {name} has not")
    if missing := set(own) - set(stated):
        raise Differs(f"{name} has the {what} {quoted(min(missing))}, and it has not")


def _description(polyhedron: Polyhedron) -> set[frozenset[tuple[str, Any]]]:
    """What no order, name or scale of the rows changes."""
    if polyhedron.generators is not None:
        vectors = list(polyhedron.generators.vectors(polyhedron.variables))
    else:
        vectors = [side for row in polyhedron.rows for side in row.sides()]
    return {frozenset(zip(vector, primitive(vector.values()))) for vector in vectors}


def _require_same_set(stated: Polyhedron, own: Polyhedron, engine: str) -> Verdict | None:
    """The verdict that they are equal, or None if they are plainly written alike."""
    _require_same_names("variable", stated.variables, own.variables, own.name)
    if (stated.generators is None) == (own.generators is None) and _description(stated) == _description(own):
        return None
    equal = answer(
        EQUAL, Comparison.in_one_space(stated, own.replace(positional=False)), None, engine, False, None
    )
    if equal.verdict == "undecided":
        raise LimitReached(f"{own.name} is written otherwise, and was not shown equal: {equal.reason}")
    if not equal:
        raise Differs(f"its {stated.name} is not the set of {own.name}", equal.counterexample)
    return equal


def _require_same_objective(stated: dict[str, Any] | None, own: Polyhedron) -> None:
    def to_minimise(form: Sparse, maximize: bool) -> Sparse:
        return scaled(-1 if maximize else 1, form)

    theirs = to_minimise(decoded_vector(stated["form"]), stated["maximize"]) if stated else {}
    ours = to_minimise(*own.objective) if own.objective else {}
    if theirs != ours or (stated and own.objective and ours and stated["maximize"] != own.objective.maximize):
        raise Differs(f"its objective is not that of {own.name}")


def _compare_role(
    statement: dict[str, Any], role: str, own: Polyhedron, engine: str, found: Findings
) -> None:
    stated = decoded_polyhedron(statement[role])
    stated.name = quoted(stated.name)
    if "integer" in statement:
        own = as_model(own, engine)
    if statement["kind"] in _HULLS and not own.integer:
        own = own.replace(integer=own.variables, notes=(*own.remarks, _ALL_TAKEN_AS_INTEGER))
    equal = _require_same_set(stated, own, engine)
    # A statement without marks, such as that of `solve --relax`, is about the relaxation.
    relaxed = not statement.get("integer") and "result" not in statement
    relaxed &= statement["kind"] not in _HULLS
    if not relaxed:
        _require_same_names("integer variable", statement["integer"], own.integer, own.name)
    if "objective" in statement:
        _require_same_objective(statement["objective"], own)
    whose = f"the relaxation of {own.name}" if relaxed and own.integer else own.name
    found.relaxation |= relaxed and bool(own.integer)
    found.sentences.append(f"Its {role}, {stated.name}, is {whose}{', written otherwise' if equal else ''}.")
    found.notes += [f"{own.name}: {note}" for note in (own.notes if relaxed else own.remarks)]
    found.trusts += equal.trusts if equal else ()


def _compare_roles(
    statement: dict[str, Any], roles: Sequence[str], owns: Sequence[Polyhedron], engine: str
) -> Findings:
    found = Findings()
    for role, own in zip(roles, owns):
        _compare_role(statement, role, own, engine, found)
    return found


def _compare_list(data: dict[str, Any], own: Polyhedron, engine: str, found: Findings) -> None:
    """As sets, so that the file is complete. It may still hold more than the list does."""
    listed = decoded_polyhedron(data).replace(name="list")
    equal = _require_same_set(listed, own, engine)
    found.sentences.append(f"Its list describes the same set as {own.name}.")
    found.trusts += equal.trusts if equal else ()


def _compare_map(
    statement: dict[str, Any], sides: dict[str, Polyhedron], mapping: MapLike | None, found: Findings
) -> None:
    roles = ("polyhedron", "list") if "list" in statement else ("source", "target")
    source, target = (sides.get(role) or decoded_polyhedron(statement[role]) for role in roles)
    stated = {name: combine([(1, decoded_vector(form))]) for name, form in statement["map"].items()}
    try:
        same = stated == matched(source, target, None if mapping is None else as_map(mapping)).forms
    except InputError:
        same = False
    if "list" in statement and mapping is None:
        same = all(form == {name: 1} for name, form in stated.items())
    pairing = statement["kind"].removeprefix("not-") in ("subset", "equal")
    if same and mapping is not None:
        found.sentences.append("Its map is the given one.")
    elif same and "list" in statement:
        found.sentences.append(f"Its map keeps the variables {', '.join(map(quoted, target.variables))}.")
    elif same:
        found.sentences.append("Its map only pairs the variables, by name or else by position.")
    elif mapping is not None:
        raise Differs("its map is not the given one")
    elif pairing and len(sides) == 2:
        raise Differs("it pairs the variables otherwise than these files do")
    else:
        found.notes.append(
            "its map was compared with nothing: read it with --proof, or give yours with --map"
        )


def _compare_shared(statement: dict[str, Any], on: Any, found: Findings) -> None:
    if on is None:
        found.notes.append("it compares the projections on the variables above: give yours with --on")
        return
    source, target = (Polyhedron(statement[role]["variables"]) for role in ("source", "target"))
    own = shared_variables(on, source, target, ("its source", "its target"))
    _require_same_names("shared variable", statement["on"], own, "the given list")
    found.sentences.append("Its shared variables are the given ones.")


def _compare_matrix(statement: dict[str, Any], originals: Sequence[Any]) -> Findings:
    if len(originals) != 1:
        raise InputError("this certificate speaks of one matrix, so check it against one")
    [original] = originals
    name = quoted(os.fspath(original)) if _is_path(original) else "the given matrix"
    own = exact_matrix(read_matrix(original) if _is_path(original) else original).rows()
    key = MATRIX_KEYS[statement["kind"]]
    if [list(row) for row in own] != [list(map(number, row)) for row in statement[key]]:
        raise Differs(f"its {key} is not {name}")
    notes = ["its arc costs were compared with nothing"] if statement.get("arc_costs") else []
    return Findings([f"Its {key} is {name}."], notes)


def _read(original: Any, position: int) -> Polyhedron:
    if _is_path(original):
        return read_polyhedron(original).replace(name=quoted(os.fspath(original)))
    own = as_polyhedron(original)
    return own.replace(name=f"the given {quoted(own.name)}" if own.name else f"given polyhedron {position}")


def _compare_description(
    statement: dict[str, Any], originals: Sequence[Any], engine: str, all_integer: bool
) -> Findings:
    if len(originals) > 2:
        raise Differs(f"it speaks of a model and its further rows, not of {len(originals)} things")
    model = marked(_read(originals[0], 1), all_integer)
    found = _compare_roles(statement, ["polyhedron"], [model], engine)
    if len(originals) == 1:
        found.notes.append("its further rows were compared with nothing")
    elif reason := difference(statement["rows"], originals[1], model):
        raise Differs(reason)
    else:
        found.sentences.append("Its further rows are the given ones.")
    return found


def compare_with_originals(
    statement: dict[str, Any],
    originals: Sequence[Any],
    mapping: MapLike | None,
    engine: str,
    all_integer: bool = False,
    on: Any = None,
) -> Findings:
    """What was found to be the same. Raises Differs at anything that is not."""
    if not originals:
        raise InputError("give the files or polyhedra to check the certificate against")
    if mapping is not None and "map" not in statement:
        raise Differs("it speaks of no map")
    if on is not None and "on" not in statement:
        raise Differs("it does not compare two projections")
    if statement["kind"] in MATRIX_KEYS:
        return _compare_matrix(statement, originals)
    if statement["kind"] in WITH_FURTHER_ROWS:
        return _compare_description(statement, originals, engine, all_integer)
    roles = [role for role in _ROLES if role in statement]
    if not roles:
        raise Differs("it speaks of the paper's objects, which the checker builds from p and q")
    if len(originals) > (count := len(roles) + ("list" in statement)):
        raise Differs(f"it speaks of {count} polyhedra, not of {len(originals)}")
    owns = [_read(original, position) for position, original in enumerate(originals, start=1)]
    owns[0] = marked(owns[0], all_integer)
    # Which is which matters, unless the statement is symmetric or one file stands alone.
    free = len(roles) == 2 and (
        len(owns) == 1 or statement["kind"].removeprefix("not-") in ("equal", "equal-on")
    )
    try:
        found = _compare_roles(statement, roles, owns, engine)
    except Differs as first:
        if len(roles) == 1:
            raise
        roles.reverse()
        try:
            found = _compare_roles(statement, roles, owns, engine)
        except Differs:
            raise first from None
        if not free:
            raise Differs("it has these two the other way round") from None
    for role in roles[len(owns) :]:
        found.notes.append(f"its {role}, {quoted(statement[role]['name'])}, was compared with nothing")
    if "list" in statement and len(owns) == 2:
        _compare_list(statement["list"], owns[1], engine, found)
    elif "list" in statement:
        found.notes.append("its list was compared with nothing: read it with --proof, or give a second file")
    if "map" in statement:
        _compare_map(statement, dict(zip(roles, owns)), mapping, found)
    if "on" in statement:
        _compare_shared(statement, on, found)
    return found
