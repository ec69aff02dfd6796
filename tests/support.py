"""What several test files share. The oracles here use none of the code under test."""

import json
import os
import shutil
import subprocess
from fractions import Fraction
from functools import cache
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import pytest
from hypothesis import strategies as st

import polyverify as pv

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = Path(os.environ.get("POLYVERIFY_SAMPLES", ROOT.parent / "shared" / "samples"))
_OPTIONAL_ENGINES = {"ppl": "ppl", "normaliz": "PyNormaliz_cpp"}
ENGINES = [
    "cdd",
    "cddexec",
    "python",
    *(engine for engine, module in _OPTIONAL_ENGINES.items() if find_spec(module)),
]

needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="no sample files; set POLYVERIFY_SAMPLES")
needs_ppl = pytest.mark.skipif("ppl" not in ENGINES, reason="PPL is not installed")


def needs_program(name):
    return pytest.mark.skipif(shutil.which(name) is None, reason=f"{name} is not installed")


def written(name, text, encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


def compiles(path):
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", path], capture_output=True
    )
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-1500:]
    return Path(Path(path).stem + ".pdf").exists()


def is_sorted(matrix, partitioning=False):
    columns = list(zip(*matrix))
    rows_fit = all(set(row) <= {0, 1} and sum(row) in ((1,) if partitioning else (0, 1)) for row in matrix)
    return rows_fit and columns == sorted(columns, reverse=True)


@cache
def brute_force_vertices(p, q, partitioning=False):
    rows = [[int(j == k) for j in range(q)] for k in range(-1, q)]
    return [list(matrix) for matrix in product(rows, repeat=p) if is_sorted(matrix, partitioning)]


def named(matrix):
    return {f"x_{i}_{j}": entry for i, row in enumerate(matrix, 1) for j, entry in enumerate(row, 1)}


def inner(a, b):
    return sum(Fraction(x) * Fraction(y) for left, right in zip(a, b) for x, y in zip(left, right))


def satisfies(row, point):
    left = sum(value * point.get(name, 0) for name, value in row.coefficients.items())
    return {"<=": left <= row.rhs, ">=": left >= row.rhs, "==": left == row.rhs}[row.relation]


def contains(system, point):
    assert system.generators is None
    return all(satisfies(row, point) for row in system.rows)


def without(system, prefix):
    return system.with_rows(row for row in system.rows if not row.name.startswith(prefix))


def changed(system, name, **fields):
    assert any(row.name == name for row in system.rows)
    return system.with_rows(
        pv.Row(**{**vars(row), **fields}) if row.name == name else row for row in system.rows
    )


@st.composite
def small_systems(draw, dimension=None):
    """Often empty, unbounded, with lines, flat, or with duplicate and zero rows."""
    names = [f"v{k}" for k in range(dimension or draw(st.integers(1, 4)))]
    entries = st.sampled_from([0, 0, 0, 1, 1, -1, -1, 2, -2, Fraction(1, 2)])
    coefficients = st.fixed_dictionaries(dict.fromkeys(names, entries))
    relations = st.sampled_from(["<=", "<=", "<=", "<=", ">=", "=="])
    rows = draw(st.lists(st.builds(pv.Row, coefficients, relations, st.integers(-1, 3)), max_size=7))
    return pv.Polyhedron(names, rows + rows[: draw(st.integers(0, 2))])


@st.composite
def small_hulls(draw, dimension=None):
    dimension = dimension or draw(st.integers(1, 3))
    vectors = st.lists(
        st.sampled_from([0, 0, 1, -1, 2, Fraction(1, 2)]), min_size=dimension, max_size=dimension
    )
    parts = (draw(st.lists(vectors, min_size=low, max_size=high)) for low, high in ((1, 5), (0, 2), (0, 1)))
    return pv.Polyhedron.from_points(*parts, variables=[f"v{k}" for k in range(dimension)])


def small_polyhedra(dimension=None):
    return small_systems(dimension) | small_hulls(dimension)


JUNK = [None, True, 1.5, "", "1e999999999", [], {}, [[]], -1, 10**9]


def tampered(node, junk):
    """Every document that differs from `node` in one place."""
    yield from junk
    if isinstance(node, bool):
        yield not node
    elif isinstance(node, int):
        yield from (node + 1, node - 1)
    elif isinstance(node, str):
        try:
            yield from (str(Fraction(node) + shift) for shift in (1, -1, Fraction(1, 10**30)))
        except ValueError:
            yield from (
                "not-" + node,
                node.removeprefix("not-"),
                "<=",
                ">=",
                "member",
                "equal",
                "bijection",
                "vertical",
            )
    elif isinstance(node, list):
        for k, item in enumerate(node):
            yield from (node[:k] + node[k + 1 :], node[: k + 1] + node[k:])
            yield from ([*node[:k], other, *node[k + 1 :]] for other in tampered(item, junk))
    elif isinstance(node, dict):
        for key, item in node.items():
            yield from ({k: v for k, v in node.items() if k != key}, {**node, key + "2": item})
            yield from ({**node, key: other} for other in tampered(item, junk))


def assert_accepted_forgeries_are_true(documents, is_true, rejections, least_rejected, judges=lambda _: True):
    """Each document is refused with one of `rejections`, or says what is true, where `judges` can tell."""
    judged, rejected = set(), 0
    for document in documents:
        try:
            pv.checker.check(document)
        except rejections:
            rejected += 1
            continue
        if (key := json.dumps(statement := document["statement"])) not in judged and judges(statement):
            judged.add(key)
            assert is_true(statement), key
    assert judged and rejected > least_rejected
