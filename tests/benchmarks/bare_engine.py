"""The plain script that a researcher would write: convert cdd files with an engine's defaults."""

import sys
from fractions import Fraction
from pathlib import Path


def by_cddlib(rows, linear, is_hull):
    import cdd
    import cdd.gmp

    kind = cdd.RepType.GENERATOR if is_hull else cdd.RepType.INEQUALITY
    matrix = cdd.gmp.matrix_from_array(rows, lin_set=linear, rep_type=kind)
    return cdd.gmp.copy_output(cdd.gmp.polyhedron_from_matrix(matrix)).array


def by_ppl(rows, linear, is_hull):
    import ppl

    if is_hull:
        points = ppl.Generator_System()
        for _, *coordinates in rows:
            points.insert(ppl.point(ppl.Linear_Expression(coordinates, 0)))
        facets = ppl.C_Polyhedron(points).minimized_constraints()
        return [[facet.inhomogeneous_term(), *facet.coefficients()] for facet in facets]
    system = ppl.Constraint_System()
    for index, (constant, *coefficients) in enumerate(rows):
        expression = ppl.Linear_Expression(coefficients, constant)
        system.insert(expression == 0 if index in linear else expression >= 0)
    generators = ppl.C_Polyhedron(system).minimized_generators()
    return [divided(g.coefficients(), g.divisor() if g.is_point() else 1) for g in generators]


def by_normaliz(rows, linear, is_hull):
    from PyNormaliz import Cone

    if is_hull:
        return Cone(cone=rows).SupportHyperplanes()
    given = {"inequalities": [[1] + [0] * (len(rows[0]) - 1)]}
    for index, row in enumerate(rows):
        given.setdefault("equations" if index in linear else "inequalities", []).append(row)
    return [divided(ray, ray[0] or 1) for ray in Cone(**given).ExtremeRays()]


def by_normaliz_on_one_thread(rows, linear, is_hull):
    from PyNormaliz import NmzSetNumberOfNormalizThreads

    NmzSetNumberOfNormalizThreads(1)
    return by_normaliz(rows, linear, is_hull)


def divided(entries, divisor):
    return entries if divisor == 1 else [Fraction(int(entry), int(divisor)) for entry in entries]


engine, *paths = sys.argv[1:]
for path in paths:
    lines = [line.split() for line in Path(path).read_text().splitlines()]
    rows = [list(map(int, line)) for line in lines[lines.index(["begin"]) + 2 : lines.index(["end"])]]
    linear = {int(index) - 1 for line in lines if line[:1] == ["linearity"] for index in line[2:]}
    convert = {
        "cdd": by_cddlib,
        "ppl": by_ppl,
        "normaliz": by_normaliz,
        "normaliz-1": by_normaliz_on_one_thread,
    }[engine]
    answer = convert(rows, linear, ["V-representation"] in lines)
    print(*(" ".join(map(str, row)) for row in answer), sep="\n")
