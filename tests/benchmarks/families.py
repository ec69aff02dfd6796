"""`audit` and `describes` on the gallery's theorems, as whole commands, beside `face` and `ideal`."""

from fractions import Fraction

import polyverify as pv
from polyverify import gallery
from tests.benchmarks.harness import polyverify, report

DEMANDS = [3, 5, 2, 7, 4, 6, 1, 8, 5, 3]
DESCRIBED = {
    "Edmonds on K8": lambda: gallery.edmonds_matching(8),
    "(l,S) at 8 periods": lambda: gallery.lot_sizing_l_s(DEMANDS[:8]),
    "mixing with 9 rows": lambda: gallery.mixing_set([t + Fraction(7 * t % 10, 10) for t in range(1, 10)]),
    "an orbisack with 6 rows": lambda: gallery.orbisack(6),
}


def written(model, families):
    rows = [row for family in families for row in family]
    pv.write_polyhedron(model, "model.lp")
    pv.write_polyhedron(pv.Polyhedron(model.variables, rows), "rows.lp")
    pv.write_polyhedron(model.add_rows(rows), "both.lp")
    return rows


def against(what, run, seconds):
    met = not run.capped and run.seconds <= seconds and run.megabytes <= 1024
    report(what, f"{run.seconds:.1f} s, {run.megabytes:.0f} MB", f"{seconds} s, 1 GB", met)


def run():
    rows = written(*gallery.lot_sizing_l_s(DEMANDS))
    against(
        f"audit: {len(rows):,} (l,S) rows at 10 periods", polyverify("audit model.lp rows.lp", cap=120), 60
    )
    sample = rows[200::600]
    texts = (str(row).replace(" ", "") for row in sample)
    singly = sum(polyverify(f"face model.lp {text}", cap=30, statuses=(0, 1)).seconds for text in texts)
    report(f"  face, on {len(sample)} of them", f"{singly / len(sample):.1f} s each")
    for name, theorem in DESCRIBED.items():
        written(*theorem())
        against(f"describes: {name}", polyverify("describes model.lp rows.lp", cap=60), 30)
        peer = polyverify("ideal both.lp", cap=30)
        report("  ideal alone, which proves no row valid", f"{'over ' * peer.capped}{peer.seconds:.1f} s")
