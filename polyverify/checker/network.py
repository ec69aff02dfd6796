"""The network rule: a system is integral if, once scaled, its columns or its rows are paths in a tree."""

from collections import defaultdict
from collections.abc import Container, Mapping
from typing import Any

from .linear import ONE, Fact, Form
from .reading import Number, Rejected, array, flag, integer, number, quoted, record, require, text


def _scales(value: Any, names: list[str]) -> dict[str, Number]:
    scales = dict(zip(names, map(number, record(value, *names))))
    require(all(scales.values()), "a scale is zero")
    return scales


def _arcs(tree: Any) -> dict[str, tuple[int, int]]:
    """The k-th arc leads to node k from an earlier node, so together they form a tree."""
    arcs = {}
    for head, item in enumerate(array(tree), start=1):
        name, tail = array(item, 2)
        require(text(name) not in arcs, f"the tree has {quoted(name)} twice")
        arcs[name] = integer(tail, 0, head - 1), head
    return arcs


def _is_path(vector: Form, arcs: Mapping[str, tuple[int, int]]) -> bool:
    """As a flow on the tree's arcs, it sends one unit from some node to another, or is zero."""
    excess: dict[int, Number] = defaultdict(int)
    for name, amount in vector.items():
        tail, head = arcs[name]
        excess[tail] -= amount
        excess[head] += amount
    return sorted(filter(None, excess.values())) in ([], [-1, 1])


def check_network(variables: list[str], rows: Mapping[str, Fact], marked: Container[str], proof: Any) -> None:
    transposed, raw_factors, raw_units, tree = record(proof, "transposed", "factors", "units", "tree")
    factors, units, arcs = _scales(raw_factors, list(rows)), _scales(raw_units, variables), _arcs(tree)
    require(all(units[name].denominator == 1 for name in variables if name in marked), "a unit is no integer")
    scaled: dict[str, Form] = {}
    for label, (form, _) in rows.items():
        factor = factors[label]
        row = {name: factor * value * units[name] for name, value in form.items() if name != ONE}
        if (factor * form.get(ONE, 0)).denominator != 1:
            raise Rejected(f"row {quoted(label)} has a fractional constant")
        if list(row.values()) not in ([1], [-1]):  # A bound needs no place in the tree.
            scaled[label] = row
    if flag(transposed):
        require(arcs.keys() == set(variables), "the tree must have an arc for each variable")
        paths = scaled
    else:
        require(arcs.keys() == scaled.keys(), "the tree must have an arc for each row that is no bound")
        paths = defaultdict(dict)
        for label, row in scaled.items():
            for name, value in row.items():
                paths[name][label] = value
    for name, path in paths.items():
        if not _is_path(path, arcs):
            raise Rejected(f"{quoted(name)} is no path in the tree")
