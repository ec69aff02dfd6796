"""Checks the gallery's theorems on growing instances, and writes theorems.md. `make results` runs it too."""

from fractions import Fraction
from pathlib import Path

import polyverify as pv
from polyverify import gallery
from polyverify.display.tables import Table
from polyverify.runtime.files import write_lines

DATA = (3, 5, 2, 7, 4, 6, 1, 8, 9)
# For each theorem: its source, what n counts, the least and the largest n, and the instance of size n.
THEOREMS = {
    "shifted_columns": ("Kaibel and Pfetsch (2008)", "rows and columns", 2, 6, lambda n: (n, n)),
    "edmonds_matching": ("Edmonds (1965)", "nodes", 3, 8, lambda n: (n,)),
    "lot_sizing_l_s": ("Barany, Van Roy and Wolsey (1984)", "periods", 2, 7, lambda n: (DATA[:n],)),
    "up_and_down_times": ("Rajan and Takriti (2005)", "periods", 3, 12, lambda n: (n, 3, 2)),
    "mixing_set": (
        "Günlük and Pochet (2001)",
        "rows",
        2,
        8,
        lambda n: ([t + Fraction(DATA[t], 10) for t in range(n)],),
    ),
    "orbisack": ("Kaibel and Loos (2012)", "rows", 2, 6, lambda n: (n,)),
    "relu": (
        "Anderson and others (2020)",
        "inputs",
        2,
        7,
        lambda n: ([(-1) ** i * DATA[i] for i in range(n)], 1),
    ),
}
COLUMNS = ["theorem", "source", "n counts", "least n", "largest n", "rows there", "facets among them"]
INTRODUCTION = """\
# The gallery's theorems

For each n from the least to the largest, [`describes`](../docs/families.md) holds on one instance of
[the theorem](../polyverify/gallery/theorems.py), and `audit` finds no wrong claim.
[theorems.py](theorems.py) has the instances.
**They are evidence, and no proof for all sizes, or for other data of these sizes.**
"""


def checked(name, n):
    """The numbers of rows and facets in the families."""
    model, families = getattr(gallery, name)(*THEOREMS[name][-1](n))
    pv.testing.assert_describes(model, families)
    table = pv.testing.assert_family(model, families)
    return sum(family.rows for family in table), sum(family.facets for family in table)


def line(name, counts):
    return [name, *THEOREMS[name][:-1], *counts]


def markdown(lines):
    return list(Table("", COLUMNS, lambda: lines).markdown())


def write_theorems(folder):
    lines = []
    for name, (_, _, least, largest, _) in THEOREMS.items():
        counts = [checked(name, n) for n in range(least, largest + 1)]
        lines.append(line(name, counts[-1]))
    write_lines(folder / "theorems.md", [INTRODUCTION, *markdown(lines)])


if __name__ == "__main__":
    write_theorems(Path(__file__).resolve().parent)
