import pulp

import polyverify as pv


def test_a_table_reads_floats_as_its_model_did():
    model = pulp.LpProblem("p")
    n = getattr(model, "add_variable", pulp.LpVariable)("n", 3, 6, cat="Integer")
    model += n
    hull = pv.integer_hull(pv.as_polyhedron(model, floats="fraction"))
    assert (n / 3 >= 1) in hull
    assert (n / 3 >= 0) not in hull
