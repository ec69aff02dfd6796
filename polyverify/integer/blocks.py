"""The independent blocks of a system: the parts that no row connects."""

from collections import defaultdict
from typing import Any

from polyverify.arithmetic.sparse import connected_blocks, variables_in, variables_of
from polyverify.arithmetic.systems import System


def independent_blocks(system: System[Any]) -> list[System[Any]]:
    """Empty unless two of them may need branching. The parts that cannot are put in one block.

    >>> forms = {"a": {"x": 1, "y": 1}, "b": {"z": 1, "w": 2}, "c": {"v": 1}}
    >>> [block.variables for block in independent_blocks(System("uvwxyz", forms, integer="vxz"))]
    [['u', 'v'], ['w', 'z'], ['x', 'y']]
    """
    integer = set(system.integer)
    parts = map(variables_of, connected_blocks(list(system.forms.values()), set(system.variables)))
    hard = [part for part in parts if len(part) > 1 and not integer.isdisjoint(part)]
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
