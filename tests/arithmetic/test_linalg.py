from polyverify.arithmetic import linalg


def test_one_negative_product_among_huge_ones_is_seen():
    huge = 2**80
    rays = [(huge, huge), (huge + 1, huge)]
    assert linalg.no_product_is_negative(rays, [(1, -1), (0, 1)])
    assert not linalg.no_product_is_negative(rays, [(0, 1), (-1, 1)])
