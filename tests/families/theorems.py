"""Small models and families that several tests share."""

from itertools import combinations

import polyverify as pv


def matching(n):
    model, edges = pv.Model(f"K{n}"), list(combinations(range(n), 2))
    x = model.variables("x", edges, lower=0, integer=True)
    for v in range(n):
        model.add(x(e for e in edges if v in e) <= 1, "degree", v)
    return model, x


def odd_sets(n, sizes):
    return [set(S) for size in sizes for S in combinations(range(n), size)]


def blossom(x, S, slack=0):
    return x(combinations(sorted(S), 2)) <= len(S) // 2 + slack


def blossoms(x, n, sizes=(3, 5), **claims):
    return pv.Family("blossom", lambda S: blossom(x, S), over=odd_sets(n, sizes), **claims)


def separating(x, n, sizes=(3, 5), slack=0):
    def most_violated(point):
        excess = {
            frozenset(S): point[x(combinations(sorted(S), 2))] - len(S) // 2 for S in odd_sets(n, sizes)
        }
        S = max(excess, key=excess.get)
        return blossom(x, S, slack) if excess[S] > slack else None

    return pv.Family("blossom", separate=most_violated)
