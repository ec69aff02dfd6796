"""How the rows of a closure follow from the model's: cut by cut, back to the first round."""

from functools import cache
from typing import Any

from polyverify.answers.verdict import row_json, vector_json
from polyverify.arithmetic.sparse import Sparse
from polyverify.closures.rounds import Rounds
from polyverify.errors import EngineError
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.naming import unused_names
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline

Data = dict[str, Any]


def _key(form: Sparse) -> frozenset[tuple[str, Any]]:
    return frozenset(form.items())


class Derivations:
    """Derives only the cuts that are cited. `cuts` holds them, under names that leave no gaps."""

    def __init__(self, rounds: Rounds, model: Polyhedron) -> None:
        self._stages, self._given = rounds.stages, {row.name for row in model.rows}
        self._deriver = cache(lambda number: rounds.rule.deriver(self._stages[number - 1]))
        self._last = Oracle(self._stages[-1].system)
        self._found: dict[str, tuple[Sparse, int]] = {}  # each cut's form and round, by the name it had there
        self._round_of: dict[frozenset[tuple[str, Any]], int] = {}
        for number, stage in enumerate(self._stages):
            for row in stage.system.rows:
                if row.name not in self._given:
                    self._found.setdefault(row.name, (row.form(), number))
                    self._round_of.setdefault(_key(row.form()), number)
        self._names = cache(lambda number: unused_names(f"cut_{number}_", model.rows))
        self._name_of: dict[frozenset[tuple[str, Any]], str] = {}
        self._waiting: list[Data] = []  # parts of cuts whose multipliers still cite the old names
        self.cuts: dict[str, Data] = {}

    def _derived(self, form: Sparse, number: int) -> str | None:
        """The name of the cut with this form, if this round gives it."""
        check_deadline()
        if _key(form) not in self._name_of:
            if (derivation := self._deriver(number)(form)) is None:
                return None
            name = self._name_of[_key(form)] = next(self._names(number))
            row = row_json(Row.from_form(form, name=name))
            cut = self.cuts[name] = {"row": row, "round": number, **derivation}
            self._waiting += [cut] if "multipliers" in cut else [cut["below"], cut["above"]]
        return self._name_of[_key(form)]

    def _renamed(self, multipliers: Data) -> Data:
        renamed = {}
        for label, weight in multipliers.items():
            if (name := label if label in self._given else self._derived(*self._found[label])) is None:
                raise EngineError(f"the closure's row {label} has no derivation")
            renamed[name] = weight
        return renamed

    def multipliers(self, form: Sparse, is_new: bool) -> Data:
        """On the model's rows and the `cuts`. A new row is a cut itself, wherever it can be."""
        number = self._round_of.get(_key(form), len(self._stages) - 1)
        if is_new and number and (name := self._derived(form, number)):
            found = {name: "1"}
        elif isinstance(answer := self._last.multipliers(form), Escape):
            raise EngineError("a listed row does not hold on the closure")
        else:
            found = self._renamed(vector_json(answer))
        while self._waiting:
            part = self._waiting.pop()
            part["multipliers"] = self._renamed(part["multipliers"])
        return found

    def in_order(self) -> list[Data]:
        return sorted(self.cuts.values(), key=lambda cut: cut["round"])
