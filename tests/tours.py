"""Formulations of the asymmetric travelling salesman problem, which share the arc variables x."""

from itertools import combinations, permutations

import polyverify as pv


def _assignment(name, n):
    model, arcs = pv.Model(name), list(permutations(range(n), 2))
    x = model.variables("x", arcs, lower=0, upper=1)
    for v in range(n):
        model.add(x(arc for arc in arcs if arc[0] == v) == 1, "leave", v)
        model.add(x(arc for arc in arcs if arc[1] == v) == 1, "enter", v)
    return model, arcs, x


def subtour_rows(n, largest=None):
    model, _, x = _assignment("subtour rows", n)
    for size in range(2, (largest or n - 2) + 1):
        for nodes in combinations(range(n), size):
            model.add(x(permutations(nodes, 2)) <= size - 1, "subtour", *nodes)
    return model.polyhedron()


def miller_tucker_zemlin(n, lifted=False):
    """With `lifted`, the rows are those of Desrochers and Laporte."""
    model, _, x = _assignment("lifted MTZ" if lifted else "MTZ", n)
    u = model.variables("u", range(1, n))
    for i, j in permutations(range(1, n), 2):
        model.add(u[i] - u[j] + (n - 1) * x[i, j] + lifted * (n - 3) * x[j, i] <= n - 2, "order", i, j)
    return model.polyhedron()


def multicommodity_flow(n, upper=None):
    model, arcs, x = _assignment("multicommodity flow", n)
    for k in range(1, n):
        f = model.variables(f"f{k}", arcs, lower=0, upper=upper)
        for arc in arcs:
            model.add(f[arc] <= x[arc], "capacity", k, *arc)
        for v in range(n):
            out, into = (f(arc for arc in arcs if arc[end] == v) for end in (0, 1))
            model.add(out - into == (v == 0) - (v == k), "balance", k, v)
    return model.polyhedron()
