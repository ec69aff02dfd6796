"""Sparse vectors keyed by variable name.

A *form* is an affine function: its constant sits under the key ONE. A *homogeneous vector* has
1 under ONE if it is a point and nothing there if it is a direction, so `dot` evaluates both.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from polyverify.arithmetic.rationals import Rational, primitive, ratio, simplest

ONE = ""
Sparse = dict[str, Rational]
Form = Mapping[str, Rational]  # a Sparse that is only read
Key = TypeVar("Key", bound=Hashable)
AnyForm = TypeVar("AnyForm", bound=Form)


def dot(left: Mapping[Key, Rational], right: Mapping[Key, Rational]) -> Rational:
    if len(right) < len(left):
        left, right = right, left
    return sum(value * right[key] for key, value in left.items() if key in right)


def combine(terms: Iterable[tuple[Rational, Mapping[Key, Rational]]]) -> dict[Key, Rational]:
    """The sum of weight * vector over the terms, without zero entries."""
    result: dict[Key, Rational] = {}
    for weight, vector in terms:
        for key, value in vector.items():
            result[key] = result.get(key, 0) + weight * value
    return {key: simplest(value) for key, value in result.items() if value}


def scaled(weight: Rational, vector: Mapping[Key, Rational]) -> dict[Key, Rational]:
    return combine([(weight, vector)])


def sparse(keys: Iterable[Key], values: Iterable[Rational]) -> dict[Key, Rational]:
    return {key: value for key, value in zip(keys, values, strict=True) if value}


def linear_part(form: Form) -> Sparse:
    """A form without its constant, or a homogeneous vector's coordinates."""
    return {name: entry for name, entry in form.items() if name != ONE}


def variables_in(form: Form) -> list[str]:
    return [name for name in form if name != ONE]


def variables_of(forms: Iterable[Form]) -> list[str]:
    """In the order in which they first occur."""
    return list(dict.fromkeys(name for form in forms for name in form if name != ONE))


def variable_count(form: Form) -> int:
    return len(form) - (ONE in form)


def primitive_form(form: Form) -> Sparse:
    """The positive multiple whose entries, the constant included, are coprime integers."""
    return sparse(form, primitive(form.values()))


def beyond(start: Sparse, vector: Sparse, form: Form) -> Sparse:
    """A point at which `form` is negative, from a point or direction on which it is."""
    if vector.get(ONE):
        return scaled(ratio(1, vector[ONE]), vector)
    steps = max(0, dot(form, start) // -dot(form, vector) + 1)
    return combine([(1, start), (steps, vector)])


def connected_blocks(forms: Sequence[AnyForm], linking: set[str]) -> list[list[AnyForm]]:
    """The connected components of the forms, where two are adjacent if they share a `linking` variable."""
    users: dict[str, list[int]] = {name: [] for name in linking}
    for index, form in enumerate(forms):
        for name in linking & form.keys():
            users[name].append(index)
    blocks, placed = [], set()
    for start in range(len(forms)):
        block, waiting = [], [start]
        while waiting:
            if (index := waiting.pop()) not in placed:
                placed.add(index)
                block.append(forms[index])
                waiting += [other for name in forms[index] for other in users.pop(name, [])]
        if block:
            blocks.append(block)
    return blocks
