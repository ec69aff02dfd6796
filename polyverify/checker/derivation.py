"""Derives goals from premises by combination, definition with case split, and 0/1 branching."""

from collections.abc import Iterable
from typing import Any

from .linear import ONE, Fact, Form, add, combination, require_follows
from .reading import Rejected, TooLarge, array, require, table, text, vector

MAX_DEPTH = 8
MAX_COEFFICIENT = 10**18


class Derivation:
    """Each fact holds at every point that satisfies the premises, in which `binary` are 0 or 1."""

    def __init__(
        self,
        variables: Iterable[str],
        premises: dict[str, Fact],
        goals: dict[str, Fact],
        binary: Iterable[str] = (),
    ) -> None:
        self.variables = {ONE, *variables}
        self.facts, self.goals, self.binary = dict(premises), dict(goals), set(binary)
        self.choices: dict[str, tuple[str, str]] = {}
        # A short file must not buy much more memory or time than its statement takes.
        size = 1000 + sum(len(fact.form) for fact in [*premises.values(), *goals.values()])
        self.room, self.work = 4 * size, 20 * size

    def _spend(self, room: int = 0, work: int = 0) -> None:
        self.room, self.work = self.room - room, self.work - work
        if self.room < 0 or self.work < 0:
            raise TooLarge("a derivation is out of all proportion to its statement")

    def learn(self, label: str, fact: Fact) -> None:
        require(label not in self.facts and label not in self.goals, f"the label {label!r:.60} is taken")
        values = fact.form.values()
        require(set(map(type, values)) <= {int}, "a derived row must have integer coefficients")
        small = min(values, default=0) >= -MAX_COEFFICIENT and max(values, default=0) <= MAX_COEFFICIENT
        require(small, "a coefficient is too large")
        self._spend(room=len(values))
        self.facts[label] = fact

    def define(self, name: str, operation: str, *forms: Form) -> None:
        """A new variable that is a function of the old ones, so it excludes no point."""
        require(name not in self.variables, f"the variable {name!r:.60} exists already")
        require((operation, len(forms)) in [("sum", 1), ("min", 2), ("max", 2)], "expected a sum, min or max")
        self.variables.add(name)
        sign = -1 if operation == "min" else 1
        for position, form in enumerate(forms, start=1):
            self.learn(f"{name}:{position}", Fact(add((sign, {name: 1}), (-sign, form)), operation == "sum"))
        if operation != "sum":
            self.choices[name] = f"{name}:1", f"{name}:2"

    def afford(self, combinations: Iterable[Any]) -> None:
        cited = (self.facts.get(label) for multipliers in combinations for label in table(multipliers))
        self._spend(work=sum(len(fact.form) for fact in cited if fact))

    def combine(self, multipliers: Any) -> Fact:
        self.afford([multipliers])
        return combination(self.facts, multipliers)

    def prove(self, claim: Fact, proof: Any, depth: int = 0) -> None:
        if type(proof) is dict:
            self._spend(work=len(claim.form))
            require_follows(claim, self.combine(proof))
            return
        rule, name, *cases = array(proof, 4)
        if depth == MAX_DEPTH:
            raise TooLarge(f"cases are nested more than {MAX_DEPTH} deep")
        if rule == "split":  # A minimum or maximum equals one of its two arguments.
            require(text(name) in self.choices, f"{name!r:.60} is no minimum or maximum")
            assumed = [(label, Fact(self.facts[label].form, equation=True)) for label in self.choices[name]]
        else:
            require(
                rule == "branch" and text(name) in self.binary,
                "expected a split, or a branch on a 0/1 variable",
            )
            assumed = [(f"{name}:bit", Fact(add((1, {name: 1, ONE: -bit})), equation=True)) for bit in (0, 1)]
        for (label, fact), case in zip(assumed, cases, strict=True):
            outer = self.facts.get(label)
            self.facts[label] = fact
            self.prove(claim, case, depth + 1)
            if outer is None:
                del self.facts[label]
            else:
                self.facts[label] = outer

    def _apply(self, rule: Any, label: str, arguments: list[Any]) -> None:
        if rule == "combine":
            self.learn(label, self.combine(*array(arguments, 1)))
        elif rule == "lemma":
            form, proof = array(arguments, 2)
            claim = Fact(vector(form, self.variables))
            self.prove(claim, proof)
            self.learn(label, claim)
        elif rule == "goal":
            require(label in self.goals, "no such goal is open")
            goal = self.goals.pop(label)
            require(self.variables.issuperset(goal.form), "it uses a variable that is not defined yet")
            claims = [Fact(side) for side in goal.sides()] if len(arguments) == 2 else [goal]
            for claim, proof in zip(claims, array(arguments, len(claims)), strict=True):
                self.prove(claim, proof)
            self.facts[label] = goal
        else:
            self.define(label, rule, *(vector(form, self.variables) for form in arguments))

    def run(self, steps: Any) -> None:
        for position, item in enumerate(array(steps), start=1):
            require(
                type(item) is list and len(item) >= 3, f"step {position}: expected a rule, a label and more"
            )
            try:
                self._apply(item[0], text(item[1]), item[2:])
            except Rejected as error:
                raise Rejected(f"step {position}, {item[1]!r:.60}: {error}") from None
        require(not self.goals, f"the goal {next(iter(self.goals), '')} is never proved")
