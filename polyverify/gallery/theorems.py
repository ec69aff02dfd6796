"""Published descriptions of integer hulls, each as a model and its families.

Pass them to `audit` or `describes`. An instance that holds is evidence, and no proof for all sizes.
"""
# ruff: noqa: E741  (The papers call a period l, and a set I.)

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise, product

from polyverify import Family, Model, Polyhedron, Row, total

__all__ = [
    "edmonds_matching",
    "lot_sizing_l_s",
    "mixing_set",
    "orbisack",
    "relu",
    "shifted_columns",
    "up_and_down_times",
]
Theorem = tuple[Polyhedron, list[Family]]


def subsets(items: Iterable[int], least: int = 0) -> Iterator[tuple[int, ...]]:
    members = list(items)
    return (chosen for size in range(least, len(members) + 1) for chosen in combinations(members, size))


def shifted_columns(p: int, q: int) -> Theorem:
    """The shifted column inequalities describe the packing orbitope.

    Kaibel and Pfetsch, Packing and partitioning orbitopes (2008); Theorem 11 of Faenza and Kaibel.

    Args:
        p, q: The numbers of rows and columns, with p >= q.

    Returns:
        The model and its families.

    Example:
        >>> import polyverify as pv
        >>> pv.describes(*shifted_columns(4, 3)).verdict
        'holds'
    """
    cells = [(i, j) for i in range(1, p + 1) for j in range(1, min(i, q) + 1)]
    model = Model("the packing orbitope")
    x = model.variables("x", cells, lower=0, integer=True)
    for i, j in cells:
        if j == 1:
            model.add(x(cell for cell in cells if cell[0] == i) <= 1, "row", i)
        else:  # A column starts only below the start of the one before it.
            model.add(x[i, j] <= x((k, j - 1) for k in range(j - 1, i)), "order", i, j)

    def sci(i: int, j: int, columns: tuple[int, ...]) -> Row:
        bar = [(i, k) for k in range(j, min(i, q) + 1)]
        return x(bar) <= x((c + diagonal, c) for diagonal, c in enumerate(columns))

    shifts = [(i, j, c) for i, j in cells for c in combinations_with_replacement(range(1, j), i - j + 1)]
    return model.polyhedron(), [Family("sci", sci, over=shifts)]


def edmonds_matching(n: int) -> Theorem:
    """The degree rows and the blossom inequalities describe the matching polytope of the complete graph.

    Edmonds, Maximum matching and a polyhedron with 0,1-vertices (1965). In a complete graph, each
    blossom inequality is a facet.

    Args:
        n: The number of nodes.

    Returns:
        The model and its families.

    Example:
        >>> import polyverify as pv
        >>> pv.audit(*edmonds_matching(5))["blossom"].facets
        11
    """
    nodes = range(1, n + 1)
    edges = list(combinations(nodes, 2))
    model = Model(f"matching on K{n}")
    x = model.variables("x", edges, lower=0, integer=True)
    for v in nodes:
        model.add(x(e for e in edges if v in e) <= 1, "degree", v)

    def blossom(S: tuple[int, ...]) -> Row:
        return x(combinations(S, 2)) <= (len(S) - 1) // 2

    odd_sets = [S for S in subsets(nodes, least=3) if len(S) % 2]
    return model.polyhedron(), [Family("blossom", blossom, over=odd_sets, facet=True)]


def lot_sizing_l_s(demands: Sequence[int]) -> Theorem:
    """The (l,S) inequalities describe uncapacitated lot-sizing.

    Barany, Van Roy and Wolsey, Uncapacitated lot-sizing: the convex hull of solutions (1984).

    Args:
        demands: What each period needs.

    Returns:
        The model and its families.

    Example:
        >>> import polyverify as pv
        >>> pv.describes(*lot_sizing_l_s([2, 3, 4])).verdict
        'holds'
    """
    periods = range(1, len(demands) + 1)
    model = Model("lot-sizing")
    x, s = model.variables("x", periods, lower=0), model.variables("s", periods, lower=0)
    y = model.variables("y", periods, binary=True)
    for t in periods:
        model.add((s[t - 1] if t > 1 else 0) + x[t] == demands[t - 1] + s[t], "balance", t)
        model.add(x[t] <= sum(demands) * y[t], "setup", t)
    model.add(s(periods[-1:]) == 0, "end")

    def l_s(l: int, S: tuple[int, ...]) -> Row:
        return x(S) <= total(sum(demands[t - 1 : l]) * y[t] for t in S) + s[l]

    pairs = [(l, S) for l in periods for S in subsets(periods[:l], least=1)]
    return model.polyhedron(), [Family("lS", l_s, over=pairs)]


def up_and_down_times(periods: int, up: int, down: int) -> Theorem:
    """The turn-on and turn-off inequalities describe a unit with minimum up and down times.

    Rajan and Takriti, Minimum up/down polytopes of the unit commitment problem with start-up costs
    (2005). The unit is on in period t if u_t = 1, and starts then if v_t = 1.

    Args:
        periods: How many there are.
        up, down: For how many periods it stays on after a start, and off after a stop.

    Returns:
        The model and its families.

    Example:
        >>> import polyverify as pv
        >>> pv.describes(*up_and_down_times(5, up=2, down=3)).verdict
        'holds'
    """
    T = range(2, periods + 1)
    model = Model("the unit")
    u, v = model.variables("u", [1, *T], binary=True), model.variables("v", T, binary=True)
    for t in T:
        model.add(v[t] >= u[t] - u[t - 1], "start", t)
        model.add(v[t] <= 1 - u[t - 1], "was_off", t)
        for k in range(t, min(t + up, periods + 1)):
            model.add(v[t] <= u[k], "up", t, k)
        for k in range(t + 1, min(t + down, periods + 1)):
            model.add(u[t - 1] - u[t] <= 1 - u[k], "down", t, k)

    def turn_on(t: int) -> Row:
        return v(k for k in T if t - up < k <= t) <= u[t]

    def turn_off(t: int) -> Row:
        return v(k for k in T if t - down < k <= t) <= 1 - u[max(t - down, 1)]

    return model.polyhedron(), [Family("on", turn_on, over=T), Family("off", turn_off, over=T)]


def mixing_set(demands: Sequence[Fraction | float]) -> Theorem:
    """The two kinds of mixing inequality describe s >= 0 with s + y_t >= b_t, for integers y_t.

    Günlük and Pochet, Mixing mixed-integer inequalities (2001).

    Args:
        demands: The numbers b_t.

    Returns:
        The model and its families.

    Example:
        >>> import polyverify as pv
        >>> pv.describes(*mixing_set([1.4, 2.6, 0.7])).verdict
        'holds'
    """
    b = {t: Fraction(str(demand)) for t, demand in enumerate(demands, start=1)}
    f = {t: b[t] % 1 for t in b}
    model = Model("the mixing set")
    s, y = model.variable("s", lower=0), model.variables("y", b, integer=True)
    for t in b:
        model.add(s + y[t] >= b[t], "demand", t)

    def mixing(T: tuple[int, ...], wrapped: bool = False) -> Row:
        steps = (high - low for low, high in pairwise([Fraction(0), *(f[t] for t in T)]))
        mixed = total(step * (b[t] // 1 + 1 - y[t]) for step, t in zip(steps, T))
        return s >= mixed + wrapped * (1 - f[T[-1]]) * (b[T[0]] // 1 - y[T[0]])

    chains = list(subsets(sorted(b, key=f.__getitem__), least=1))  # by rising fractional part
    second_kind = Family("wrapped", lambda T: mixing(T, wrapped=True), over=chains)
    return model.polyhedron(), [Family("mixing", mixing, over=chains), second_kind]


def orbisack(p: int) -> Theorem:
    """The block inequalities describe the 0/1 matrices whose column x is lexicographically at least y.

    Kaibel and Loos, Finding descriptions of polytopes via extended formulations and liftings (2012).
    Each row above the last one of a block is marked 1 for x, 2 for y, or 3 for both.

    Args:
        p: The number of rows.

    Returns:
        The model and its families.

    Example:
        >>> import polyverify as pv
        >>> pv.describes(*orbisack(3)).verdict
        'holds'
    """
    rows = range(1, p + 1)
    model = Model("the orbisack")
    x, y = model.variables("x", rows, binary=True), model.variables("y", rows, binary=True)
    model.add(total(2 ** (p - i) * (x[i] - y[i]) for i in rows) >= 0, "order")

    def block(marks: tuple[int, ...]) -> Row:
        last, weight = len(marks) + 1, 1
        excess = y[last] - x[last]
        for i, mark in reversed(list(enumerate(marks, start=1))):
            excess += weight * {1: -x[i], 2: y[i] - 1, 3: y[i] - x[i]}[mark]
            weight *= 2 if mark == 3 else 1
        return excess <= 0

    blocks = [marks for k in range(p) for marks in product((1, 2, 3), repeat=k) if marks[:1] in ((), (3,))]
    return model.polyhedron(), [Family("block", block, over=blocks, facet=True)]


def relu(weights: Sequence[int], bias: int, lower: int = -1, upper: int = 1) -> Theorem:
    """One inequality for each set of inputs describes y = max(0, w x + b) on a box, with its switch z.

    Anderson, Huchette, Ma, Tjandraatmadja and Vielma, Strong mixed-integer programming formulations for
    trained neural networks (2020). The neuron must be able to be both on and off.

    Args:
        weights, bias: The numbers w and b.
        lower, upper: The bounds of each input.

    Returns:
        The model and its families.

    Example:
        >>> import polyverify as pv
        >>> pv.describes(*relu([2, -1, 3], 1)).verdict
        'holds'
    """
    w = dict(enumerate(weights, start=1))
    L, U = ({i: low if w[i] >= 0 else high for i in w} for low, high in ((lower, upper), (upper, lower)))
    model = Model("the neuron")
    x, y = model.variables("x", w, lower=lower, upper=upper), model.variable("y", lower=0)
    z, activation = model.variable("z", binary=True), total(w[i] * x[i] for i in w) + bias
    model.add(y >= activation, "above")
    model.add(y <= activation - (sum(w[i] * L[i] for i in w) + bias) * (1 - z), "on")
    model.add(y <= (sum(w[i] * U[i] for i in w) + bias) * z, "off")

    def strong(I: tuple[int, ...]) -> Row:
        inside = total(w[i] * (x[i] - L[i] * (1 - z)) for i in I)
        return y <= inside + (bias + sum(w[i] * U[i] for i in w if i not in I)) * z

    return model.polyhedron(), [Family("relu", strong, over=subsets(w))]
