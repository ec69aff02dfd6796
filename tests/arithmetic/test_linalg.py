import random

import pytest

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic import linalg


@pytest.mark.parametrize("many", [0, 10**9])
@pytest.mark.parametrize("power", [3, 26, 31, 62, 63, 80])
def test_products_are_exact_on_every_path(monkeypatch, power, many):
    monkeypatch.setattr(linalg, "_MANY_ENTRIES", many)
    draw = random.Random(power)
    left = [tuple(draw.choice([-1, 1]) * 2**power + draw.randint(-1, 1) for _ in range(4)) for _ in range(60)]
    expected = [tuple(sum(a * b for a, b in zip(u, v)) for v in left) for u in left]
    assert linalg.products(left, left) == expected
    signs = exact.product_signs(exact.integer_array(left), exact.integer_array(left).T)
    assert signs.tolist() == [[(value > 0) - (value < 0) for value in row] for row in expected]
