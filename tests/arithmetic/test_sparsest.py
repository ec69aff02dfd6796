from itertools import combinations
from random import Random

import pytest

from polyverify.arithmetic import linalg
from polyverify.arithmetic.sparsest import Sparsifier

EDGES = list(combinations(range(8), 2))
DEGREES = [(-2, *(int(node in edge) for edge in EDGES)) for node in range(8)]


def inside(rhs, *sets):
    return (rhs, *(-sum(set(edge) <= nodes for nodes in sets) for edge in EDGES))


def disguised(vector, equations, random):
    weights = (random.randint(1, 3), *(random.randint(-4, 4) for _ in equations))
    return linalg.combinations([weights], [vector, *equations])[0]


@pytest.mark.parametrize("seed", range(10))
def test_subtour_and_comb_inequalities_are_recovered(seed):
    random = Random(seed)
    a, b, c, d, e, f, g, _ = random.sample(range(8), 8)
    sparsest = Sparsifier(DEGREES, effort=3)
    for vector in (
        inside(1, {a, b}),
        inside(2, {a, b, c}),
        inside(4, {a, b, c}, {a, d}, {b, e}, {c, f}),
        inside(5, {a, b, c}, {a, d, g}, {b, e}, {c, f}),
    ):
        assert sparsest(disguised(vector, DEGREES, random)) == vector


@pytest.mark.parametrize("seed", range(20))
def test_the_result_is_the_same_half_space_however_it_was_written(seed):
    random = Random(seed)
    vector, *equations = (tuple(random.randint(-2, 2) for _ in range(8)) for _ in range(1 + seed % 4))
    result, basis = Sparsifier(equations)(vector), linalg.echelon(equations)
    assert linalg.reduced(result, basis) == linalg.reduced(vector, basis)
    assert Sparsifier([*basis.values(), *equations])(disguised(vector, equations, random)) == result
