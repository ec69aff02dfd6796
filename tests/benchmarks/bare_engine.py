"""The plain script that a researcher would write: convert cdd files with an engine's defaults."""

import sys
from fractions import Fraction
from pathlib import Path

engine, *paths = sys.argv[1:]
for path in paths:
    lines = [line.split() for line in Path(path).read_text().splitlines()]
    rows = [list(map(int, line)) for line in lines[lines.index(["begin"]) + 2 : lines.index(["end"])]]
    linear = {int(index) - 1 for line in lines if line[:1] == ["linearity"] for index in line[2:]}
    is_hull = ["V-representation"] in lines
    if engine == "cdd":
        import cdd
        import cdd.gmp

        kind = cdd.RepType.GENERATOR if is_hull else cdd.RepType.INEQUALITY
        polyhedron = cdd.gmp.polyhedron_from_matrix(
            cdd.gmp.matrix_from_array(rows, lin_set=linear, rep_type=kind)
        )
        answer = cdd.gmp.copy_output(polyhedron).array
    else:
        import ppl

        system = ppl.Constraint_System()
        for index, (constant, *coefficients) in enumerate(rows):
            expression = ppl.Linear_Expression(coefficients, constant)
            system.insert(expression == 0 if index in linear else expression >= 0)
        vertices = ppl.C_Polyhedron(system).minimized_generators()
        answer = [[Fraction(int(entry), int(v.divisor())) for entry in v.coefficients()] for v in vertices]
    print(*(" ".join(map(str, row)) for row in answer), sep="\n")
