"""The independent blocks of a system: the parts that no row connects."""

from collections import defaultdict
from typing import Any

from polyverify.arithmetic.sparse import variables_in
from polyverify.arithmetic.systems import System


def _components(system: System[Any]) -> list[set[str]]:
    part_of = {name: {name} for name in system.variables}
    for form in system.forms.values():
        parts = [part_of[name] for name in variables_in(form)]
        largest = max(parts, key=len, default=set())
        for part in parts:
            if part_of[next(iter(part))] is not largest:
                largest |= part
                part_of.update(dict.fromkeys(part, largest))
    return list({id(part): part for part in part_of.values()}.values())


def independent_blocks(system: System[Any]) -> list[System[Any]]:
    """Empty unless two of them may need branching. The parts that cannot are put in one block.

    >>> forms = {"a": {"x": 1, "y": 1}, "b": {"z": 1, "w": 2}, "c": {"v": 1}}
    >>> [block.variables for block in independent_blocks(System("uvwxyz", forms, integer="vxz"))]
    [['u', 'v'], ['w', 'z'], ['x', 'y']]
    """
    integer = set(system.integer)
    hard = [part for part in _components(system) if len(part) > 1 and not part.isdisjoint(integer)]
    if len(hard) < 2:
        return []
    block_of = {name: k for k, part in enumerate(hard) for name in part}
    variables: defaultdict[int | None, list[str]] = defaultdict(list)
    forms: defaultdict[int | None, dict[Any, Any]] = defaultdict(dict)
    for name in system.variables:
        variables[block_of.get(name)].append(name)
    for label, form in system.forms.items():
        if names := variables_in(form):
            forms[block_of.get(names[0])][label] = form
    equations = set(system.equations)
    return [
        System(names, forms[k], forms[k].keys() & equations, [name for name in names if name in integer])
        for k, names in variables.items()
    ]
