import polyverify as pv


def pick():
    model = pv.Model("pick")
    x = model.variables("x", range(3), binary=True)
    model.add(2 * x(range(3)) <= 3)
    return model, x


def test_the_missing_facets_do_not_pass_for_the_model():
    model, x = pick()
    assert not pv.is_ideal(model)
    assert pv.is_ideal(pv.audit(model, [x[0] <= 1]).leftover).statement == "what pick lacks is ideal"


def test_the_valid_rows_do_not_pass_for_the_families():
    model, x = pick()
    table = pv.audit(model, [x(range(3)) <= 1, x[0] <= 0])
    assert pv.is_ideal(table).statement == "pick with the rows found valid is ideal"
