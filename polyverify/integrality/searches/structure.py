"""Simplifies a system until each of its blocks falls under a rule of the checker, and writes that proof."""

from collections.abc import Callable
from typing import Any, NamedTuple

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import ONE, Sparse, variable_count
from polyverify.display.typeset import counted
from polyverify.integrality.searches import reductions, redundancy
from polyverify.integrality.searches.hyperflow import find_hyperflow
from polyverify.integrality.searches.network import find_network
from polyverify.integrality.searches.reductions import Reduction
from polyverify.runtime.limits import check_deadline, spend

# Up to this many nonzeros a hyperflow comes before a network: its proof keeps the model's own nodes.
_SMALL = 600
_WORK_PER_NONZERO = 2  # of a block, for one rule or one simplification


class Block(NamedTuple):
    rule: str
    rows: list[str]
    proof: dict[str, Any] | None
    reason: str


Rule = Callable[[Reduction, dict[str, Sparse]], Block | None]


def _compact(terms: Sparse) -> dict[str, Any]:
    """A hyperflow can have millions of small multipliers, which are quickest as JSON integers."""
    return {k: v if type(v) is int and -(10**9) < v < 10**9 else rational_text(v) for k, v in terms.items()}


def as_trivial_block(system: Reduction, forms: dict[str, Sparse]) -> Block | None:
    if all(system.marked.isdisjoint(form) for form in forms.values()):
        return Block("continuous", list(forms), None, "no integer variable is left")
    if all(ONE not in form for form in forms.values()):
        return Block("cone", list(forms), None, "it is a cone")
    return None


def as_network(system: Reduction, forms: dict[str, Sparse]) -> Block | None:
    if (network := find_network(forms, system.marked)) is None:
        return None
    proof = {
        "transposed": network.transposed,
        "factors": vector_json(network.factors),
        "units": vector_json(network.units),
        "tree": list(map(list, network.tree)),
    }
    matrix = "the transpose of a network matrix" if network.transposed else "a network matrix"
    reason = f"its rows scale to {matrix}, on a tree of {counted(len(network.tree), 'arc')}"
    return Block("network", list(forms), proof, reason)


def as_hyperflow(system: Reduction, forms: dict[str, Sparse]) -> Block | None:
    if (flow := find_hyperflow(forms, system.equations, system.marked)) is None:
        return None
    proof = {
        "implied": {label: list(map(_compact, sides)) for label, sides in flow.implied.items()},
        "faces": {label: [side, _compact(terms)] for label, (side, terms) in flow.faces.items()},
        "nodes": list(map(_compact, flow.nodes)),
        "variables": {name: _compact(terms) for name, terms in flow.variables.items()},
    }
    reason = f"its slacks are a flow in an acyclic hypergraph on {counted(len(flow.nodes), 'node')}"
    return Block("hyperflow", list(forms), proof, reason)


def as_small_hyperflow(system: Reduction, forms: dict[str, Sparse]) -> Block | None:
    is_interval = all(variable_count(form) == 1 for form in forms.values())
    return None if is_interval or sum(map(len, forms.values())) > _SMALL else as_hyperflow(system, forms)


def presolve(system: Reduction, block: list[str]) -> None:
    reductions.drop_parallel_rows(system, block)
    before = len(system.steps)
    reductions.peel_variables(system, block)
    if len(system.steps) > before:
        reductions.drop_parallel_rows(system, block)


class Structure:
    """The search so far. Each method goes on from there, and says whether all blocks are settled."""

    def __init__(self, system: Reduction, variables: int) -> None:
        self._system, self._variables = system, variables
        self._open = system.blocks(system.forms)
        self._settled: list[Block] = []

    def _settle(self, block: list[str], *rules: Rule) -> bool:
        check_deadline()
        forms = {label: self._system.forms[label] for label in block}
        spend(_WORK_PER_NONZERO * len(rules) * sum(map(len, forms.values())))
        for rule in rules:
            if found := rule(self._system, forms):
                self._settled.append(found)
                return True
        return False

    def _after(self, simplify: Callable[[Reduction, list[str]], None], *rules: Rule) -> bool:
        """Simplifies each open block, and tries the rules on the parts of those that changed."""
        blocks, self._open = self._open, []
        for block in blocks:
            before = len(self._system.steps)
            spend(_WORK_PER_NONZERO * sum(len(self._system.forms[label]) for label in block))
            simplify(self._system, block)
            if len(self._system.steps) == before:
                self._open.append(block)
                continue
            if simplify is not presolve:
                presolve(self._system, block)
            self._open += [
                p for p in self._system.blocks(block) if not self._settle(p, as_trivial_block, *rules)
            ]
        return not self._open

    def _as_it_stands(self, *rules: Rule) -> bool:
        self._open = [block for block in self._open if not self._settle(block, *rules)]
        return not self._open

    def in_linear_time(self) -> bool:
        rules = (as_small_hyperflow, as_network)
        return self._as_it_stands(as_trivial_block, *rules) or self._after(presolve, *rules)

    def without_irregular_rows(self) -> bool:
        """If this is not enough it is undone, since a hyperflow may need a redundant equation as a node."""
        before = self._system.copy(), list(self._open), list(self._settled)
        if not self._after(redundancy.drop_irregular_rows, as_network):
            self._system, self._open, self._settled = before
        return not self._open

    def as_hyperflow(self) -> bool:
        return self._after(reductions.drop_implied_upper_bounds, as_network) or self._as_it_stands(
            as_hyperflow
        )

    def by_linear_programs(self) -> bool:
        simplifications = (
            redundancy.drop_redundant_rows,
            redundancy.drop_second_bounds,
            redundancy.drop_redundant_bounds,
            redundancy.drop_faces,
            reductions.eliminate_equations,
            redundancy.drop_redundant_rows,
        )
        return any(self._after(simplify, as_network, as_hyperflow) for simplify in simplifications)

    def open_rows(self) -> list[str]:
        return [label for block in self._open for label in block]

    def open_variables(self) -> list[str]:
        return self._system.variables(self.open_rows())

    def _is_one_hyperflow(self) -> bool:
        if self._system.steps or len(self._settled) != 1:
            return False
        rule, rows, proof, _ = self._settled[0]
        whole = len(rows) == len(self._system.forms)
        return rule == "hyperflow" and whole and len((proof or {})["variables"]) == self._variables

    def shows_a_point(self) -> bool:
        """Whether the blocks cannot be empty. A node has an arc to take whatever flows in."""
        constants = ((label, form) for label, form in self._system.forms.items() if form.keys() == {ONE})
        if any(form[ONE] < 0 or label in self._system.equations for label, form in constants):
            return False
        flows = all(block.rule == "hyperflow" and not (block.proof or {})["faces"] for block in self._settled)
        return flows and all(step[0] != "face" for step in self._system.steps)

    def proof(self) -> dict[str, Any]:
        if self._is_one_hyperflow():
            return self._settled[0].proof or {}
        blocks = [{"rule": block.rule, "rows": block.rows, "proof": block.proof} for block in self._settled]
        return {"steps": self._system.steps, "blocks": blocks}

    def reason(self) -> str:
        kinds = [step[0] for step in self._system.steps]
        done = []
        if dropped := kinds.count("implied") + kinds.count("face"):
            done.append(f"dropping {counted(dropped, 'row')}")
        if peeled := kinds.count("peel"):
            done.append(f"peeling off {counted(peeled, 'variable')}")
        if splits := kinds.count("split"):
            done.append(f"splitting off {counted(splits, 'glued part')}")
        if cones := kinds.count("cone"):
            done.append(f"reducing {counted(cones, 'cut cone')} to the cut")
        if len(self._settled) > 1:
            rules = ", ".join(sorted({block.rule for block in self._settled}))
            found = f"it falls into {len(self._settled)} blocks, each of one of these kinds: {rules}"
        else:
            found = self._settled[0].reason if self._settled else "no row constrains a variable"
        listed = " and ".join(filter(None, [", ".join(done[:-1]), *done[-1:]]))
        return f"after {listed}, {found}" if done else found
