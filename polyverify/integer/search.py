"""Branch and bound. Floating point steers it, and only an exact bound closes a node.

(Cook, Koch, Steffy and Wolter, A hybrid branch-and-bound approach for exact rational mixed-integer
programming, 2013.)
"""

import heapq
import math
from itertools import count

from polyverify.arithmetic.rationals import Rational, ratio, simplest
from polyverify.arithmetic.sparse import ONE, Form, Sparse, combine, dot
from polyverify.errors import LimitReached
from polyverify.integer.branching import Candidate, Pseudocosts, clearly_fractional, fractional
from polyverify.integer.formulation import Formulation
from polyverify.integer.trees import Node, Side, Tree, flattened, rounded
from polyverify.integer.unbounded import Recession
from polyverify.lp.basis import number
from polyverify.lp.floating import approximate
from polyverify.lp.program import Bound, Infeasible, Optimal
from polyverify.runtime.limits import check_deadline, spend
from polyverify.runtime.progress import doing

MAX_NODES = 500_000
MAX_DEPTH = 5_000
_WORK_PER_NODE = 150  # besides its linear programs
_NODES_BEFORE_CUTS = 100  # They make each node dearer, and a proof harder to read.
_HEURISTIC_NODES = {40: 200, 4_000: 20_000}  # after so many of our nodes, HiGHS may look through so many


def _float(value: Rational | float) -> float:
    return value if isinstance(value, float) else approximate(number(value))


class Search:
    """Looks for integer points below a cutoff, which falls to the value of each point found.

    The objective must be bounded below on the relaxation, whose answer is `relaxed`.
    """

    def __init__(self, program: Formulation, objective: Form, relaxed: Optimal | Infeasible) -> None:
        self._program, self._lp, self._objective = program, program.relaxation, objective
        self.best: Sparse | None = None
        self.cutoff: Rational | float = math.inf
        self._reachable: Rational | float = math.inf  # the next value below the cutoff, or the cutoff
        names = objective.keys() - {ONE}
        self._step = rounded(objective)[1] if names and names <= set(program.integer) else 0
        self._relaxed, self._bounds = relaxed, program.bound_lemmas()
        self._root = self._here = Node(self._bound(relaxed))
        self._sides: set[Side] = set()  # those that are switched on
        self._open: list[tuple[float, int, Node, Candidate]] = []
        self._unfinished: Node | None = self._root
        self._order = count(0, -1)
        self._pseudocosts = Pseudocosts()
        self._guide: Form = objective
        self._cone: Recession | None = None
        self._floats = {name: _float(entry) for name, entry in objective.items()}
        self.nodes = 0

    def lower_cutoff(self, cutoff: Rational) -> None:
        self.cutoff = self._reachable = cutoff
        if self._step:
            self._reachable = self._rounded_up(cutoff) - self._step

    def offer(self, point: Sparse | None) -> None:
        if point is not None and (value := simplest(dot(self._objective, point))) < self.cutoff:
            self.best = point
            self.lower_cutoff(value)

    def _rounded_up(self, value: Rational) -> Rational:
        constant = self._objective.get(ONE, 0)
        return simplest(constant + math.ceil(ratio(value - constant, self._step)) * self._step)

    def _closes(self, proof: Bound | None) -> bool:
        return proof is not None and (proof.value >= self.cutoff or proof.value > self._reachable)

    def proved_bound(self) -> Rational | None:
        """No integer point is below this, however far the search has come."""
        nodes = [self._unfinished, *(node for _, _, node, _ in self._open)]
        least = min([self.cutoff, *(node.proof.value for node in nodes if node and node.proof)])
        if isinstance(least, float):
            return None
        return self._rounded_up(least) if self._step else least

    def tree(self) -> Tree:
        """After a full run: the proof that the objective is at least the cutoff, or that -1 >= 0."""
        if isinstance(self.cutoff, float):
            return flattened(self._root, self._bounds, {ONE: -1}, 0)
        claim = combine([(1, self._objective), (-self.cutoff, {ONE: 1})])
        return flattened(self._root, self._bounds, claim, self.cutoff)

    def begin(self, stop_at_first: bool) -> bool:
        """Searches for as long as an easy model takes, and says whether that was enough."""
        self._start()
        return self._run(stop_at_first, _NODES_BEFORE_CUTS)

    def finish(self, stop_at_first: bool) -> None:
        self._run(stop_at_first, math.inf)

    def _run(self, stop_at_first: bool, nodes: float) -> bool:
        try:
            while self._open and not (stop_at_first and self.best):
                if self.nodes >= nodes:
                    return False
                self._dive(stop_at_first)
            return True
        finally:
            self._move_to(self._root)

    def restart(self) -> None:
        """Starts a new tree, on a relaxation that has become tighter."""
        relaxed = self._lp.minimize(self._objective)
        assert isinstance(relaxed, Optimal | Infeasible)
        self._relaxed, self._bounds = relaxed, self._program.bound_lemmas()
        self.replace_tree(self._bound(relaxed))
        self._pseudocosts = Pseudocosts()
        self._start()

    def replace_tree(self, proof: Bound) -> None:
        """By a lone root with this proof."""
        self._unfinished = self._root = self._here = Node(proof)
        self._open = []

    @property
    def enough(self) -> float:
        """About the bound that closes a node."""
        reachable = _float(self._reachable)
        return reachable + 1e-6 * (1 + abs(reachable)) if self._step else reachable

    def _start(self) -> None:
        program, relaxed = self._program, self._relaxed
        if isinstance(relaxed, Optimal) and program.is_integer(relaxed.point):
            self.offer(relaxed.point)
        if isinstance(relaxed, Optimal) and not self._closes(self._root.proof):
            self._cone = program.recession(self._objective)
            parity = fractional(program.fixed_forms, relaxed.point)
            if candidates := parity[:1] or self._candidates(relaxed.point):
                self._guide = program.perturbed(self._objective)
                self._branch(self._root, _float(relaxed.value), candidates)
        self._unfinished = None

    def _dive(self, stop_at_first: bool) -> None:
        """From the open node with the least bound, down while the bases are still warm."""
        entry = heapq.heappop(self._open)
        for _ in range(2 * len(self._program.integer) + 10):
            before, _, node, candidate = entry
            self._unfinished = node
            if self._closes(node.proof):
                break
            self._count(node)
            if stop_at_first and self.best:
                break
            self._move_to(node)
            value, candidates = self._solve(node)
            self._pseudocosts.record(candidate, node.side, min(value, self.enough) - before)
            if not candidates:
                break
            entry = self._branch(node, value, candidates, keep_one=True)
        else:
            heapq.heappush(self._open, entry)
        self._unfinished = None

    def _count(self, node: Node) -> None:
        spend(_WORK_PER_NODE)
        self.nodes += 1
        if self.nodes > MAX_NODES or node.depth > MAX_DEPTH:
            raise LimitReached(f"a branching tree is limited to {MAX_NODES:,} nodes and depth {MAX_DEPTH:,}")
        doing(f"branching: {self.nodes:,} nodes done, {len(self._open):,} open")
        if self.nodes in _HEURISTIC_NODES:
            self._move_to(self._root)
            self.offer(self._program.propose(self._objective, _HEURISTIC_NODES[self.nodes]))
            check_deadline()  # A point from a run that the clock cut short must not become the optimum.

    def _solve(self, node: Node) -> tuple[float, list[Candidate]]:
        """Bounds the node. Returns about its value, and what to branch on unless it is closed."""
        # At this depth the search is stepping along a thin face. A lattice form may cross that at once.
        is_stalling = node.depth > 2 * len(self._program.integer) + 10 and node.depth % 4 == 0
        if self._program.uses_bounds and not (self._lp.is_small or self._cone or is_stalling):
            guess = self._lp.propose(self._guide)
            proof = self._lp.safe_bound(self._objective)
            if proof and node.proof and proof.value > node.proof.value:
                node.proof = proof
            if self._closes(node.proof):
                return guess.value, []
            if guess.status == "optimal" and self._looks_open(guess.point):
                candidates = clearly_fractional(self._program.integer, guess.point)
                # A wrong guess could lie outside the node, and would repeat a branch for ever.
                if candidates and not any(side in self._sides for c in candidates for side in c.sides()):
                    return guess.value, candidates
        answer = self._lp.minimize(self._objective)
        assert isinstance(answer, Optimal | Infeasible)
        node.proof = self._bound(answer)
        if isinstance(answer, Infeasible) or self._closes(node.proof):
            return _float(node.proof.value), []
        candidates = self._candidates(answer.point)
        if candidates and is_stalling:
            candidates = fractional(self._program.forms_across(answer.point), answer.point)[:1] or candidates
        return _float(answer.value), candidates

    def _looks_open(self, point: dict[str, float]) -> bool:
        value = sum(entry * point.get(name, 1.0) for name, entry in self._floats.items())
        margin = 1e-7 * (1 + abs(value))
        return value < _float(self._reachable) + (margin if self._step else -margin)

    def _bound(self, answer: Optimal | Infeasible) -> Bound:
        if isinstance(answer, Infeasible):
            return Bound(math.inf, 0, answer.multipliers)
        return Bound(answer.value, 1, answer.multipliers)

    def _candidates(self, point: Sparse) -> list[Candidate]:
        """What is fractional at an exact optimum. If nothing is, it gives a point, and closes its node."""
        if self._program.is_integer(point):
            self.offer(point)
            return []
        if not self._cone:
            return fractional((((name, 1),) for name in self._program.integer), point)
        if not (candidates := fractional(self._cone.branching_forms, point)):
            self.offer(self._cone.integer_point(point))
        return candidates

    def _branch(
        self, node: Node, value: float, candidates: list[Candidate], keep_one: bool = False
    ) -> tuple[float, int, Node, Candidate]:
        def gain_on(side: Side) -> float:
            self._switch(side, on=True)
            try:
                return min(self._lp.propose(self._guide).value, self.enough) - value
            finally:
                self._switch(side, on=False)

        chosen = self._pseudocosts.choose(candidates, None if self._lp.is_small else gain_on)
        distances = chosen.sides()
        node.children = tuple(Node(node.proof, node, side, node.depth + 1) for side in distances)
        node.proof = None
        far, near = sorted(node.children, key=lambda child: -distances[child.side])
        heapq.heappush(self._open, (value, next(self._order), far, chosen))
        entry = (value, next(self._order), near, chosen)
        if not keep_one:
            heapq.heappush(self._open, entry)
        return entry

    def _switch(self, side: Side, on: bool) -> None:
        if side not in self._lp:
            self._lp.add(side, side.form())
        self._lp.switch(side, on)
        (self._sides.add if on else self._sides.discard)(side)

    def _move_to(self, target: Node) -> None:
        """Makes the linear program that of the target, through the nodes' common ancestor."""
        old, new, path = self._here, target, []
        while old is not new:
            if old.parent and old.depth >= new.depth:
                self._switch(old.side, on=False)
                old = old.parent
            elif new.parent:
                path.append(new.side)
                new = new.parent
        for side in path:
            self._switch(side, on=True)
        self._here = target
