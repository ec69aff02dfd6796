"""Seeded polytopes with a planted symmetry or with none, and the orbits of a group by brute force."""

from fractions import Fraction
from random import Random

import polyverify as pv


def closure(starts, moves):
    reached = list(dict.fromkeys(starts))
    seen = set(reached)
    for item in reached:
        for move in moves:
            if (image := move(item)) not in seen:
                seen.add(image)
                reached.append(image)
    return reached


def orbit_sizes(items, moves):
    left, sizes = set(items), []
    while left:
        orbit = closure([left.pop()], moves)
        left -= set(orbit)
        sizes.append(len(orbit))
    return sorted(sizes)


def planted(seed, most=40):
    """A few orbits of points under two signed permutations, with those as generators for the library."""
    random = Random(seed)
    while True:
        n = random.randint(3, 6)
        signed = [[(k, random.choice([1, 1, -1])) for k in random.sample(range(n), n)] for _ in range(2)]
        moves = [lambda point, g=g: tuple(sign * point[k] for k, sign in g) for g in signed]
        starts = [
            tuple(random.choice([0, 0, 1, 1, -1, 2]) for _ in range(n)) for _ in range(random.randint(1, 3))
        ]
        if 6 <= len(points := closure(starts, moves)) <= most:
            family = pv.Model().variables("x", range(n))
            x = [family[k] for k in range(n)]
            maps = [{f"x_{i}": sign * x[k] for i, (k, sign) in enumerate(g)} for g in signed]
            return pv.Polyhedron.from_points(points, variables=x), maps, moves


def without_symmetry(seed, count=14, dimension=4):
    random = Random(seed)
    return pv.Polyhedron.from_points(
        [[random.randint(-9, 9) for _ in range(dimension)] for _ in range(count)]
    )


def scrambled(polytope, seed, extra=0, scale=3):
    """The image under a random one-to-one affine map, into a space with `extra` more coordinates."""
    random, n = Random(seed), len(polytope.variables)
    points = [[*point, *[1] * extra] for point in polytope.generators.points]
    for _ in range(3 * n):
        i, j = random.sample(range(n + extra), 2)
        factor, shift = Fraction(random.randint(1, scale), random.randint(1, 2)), random.randint(-2, 2)
        for point in points:
            point[i] += factor * point[j] + shift
    random.shuffle(points)
    return pv.Polyhedron.from_points(points)


def incidences(polytope):
    """By plain enumeration with cddlib: each facet's row, with the set of the vertices on it."""
    vertices = polytope.vertices("cdd").points
    rows = [row for row in polytope.facets("cdd").rows if not row.is_equation]

    def is_tight(row, vertex):
        return (
            sum(row.coefficients.get(name, 0) * x for name, x in zip(polytope.variables, vertex)) == row.rhs
        )

    return [(row, frozenset(vertex for vertex in vertices if is_tight(row, vertex))) for row in rows]
