"""Writes everything else in this folder. Run it with `make results`."""

import json
import runpy
import shutil
import tempfile
from pathlib import Path

import matplotlib

import polyverify as pv
from polyverify import gallery, plots
from polyverify.display.documents import PREAMBLE
from polyverify.display.tables import Table, csv_line
from polyverify.runtime.files import write_lines

INSIDE = [["3/4"], ["1/8", "1/2"], ["1/4", "1/4", "1/4"], [0, "1/4", "1/2"]]
OUTSIDE = [["1/4"], ["1/2", "1/4"], [0, "1/2", "1/4"], [0, "1/4", "1/8", "1/4"], [0, 0, "1/4", "1/2"]]
ORBITOPES = {"packing": False, "partitioning": True}
ERRATA = [f"{name}-as-printed" for name in ("compact", "path-arcs", "cuts", "size")]
FIGURES = {
    "digraph": (plots.digraph, "Figure 1: the digraph, and a vertex with its path"),
    "path-sets": (plots.path_sets, "Figure 2: S(Γ) and T(Γ)"),
    "sci": (plots.sci, "Figure 3: two SCIs on one bar"),
    "cuts": (plots.cuts, "Figure 4: the cuts of Lemma 2"),
    "coefficients": (plots.coefficients, "Figure 5: the coefficients of (5) and (6)"),
    "flow": (lambda: plots.flow(INSIDE), "A rerouted flow"),
    "rerouting": (lambda: plots.rerouting(INSIDE), "The rerouting, step by step"),
    "trace": (lambda: plots.trace(OUTSIDE), "A traced path with its violated SCI"),
    "orbitope": (lambda: plots.polytope(pv.orbitope(2, 2)), "The packing orbitope for p = q = 2"),
    "growth": (plots.growth, "Facets against the size of the compact formulation"),
}
INDEX = """\
# Results

`make results` writes this folder anew, byte for byte; the figures, with the version of matplotlib in
`figures/matplotlib.txt`. The tests regenerate the small sizes and fail on any difference.

| file | content |
|---|---|
| [verdicts-all-sizes.csv](verdicts-all-sizes.csv) | every claim for all p >= q >= 1, with its Coq theorem |
| [verdicts-enumeration.csv](verdicts-enumeration.csv) | every claim for all q <= p <= 7, with exact cddlib |
| [verdicts-certificate.csv](verdicts-certificate.csv) | the same for all q <= p <= 30, by certificate |
| [counts.csv](counts.csv) | vertices by their recurrence and facets by the rule, for p <= 12 |
| [facets/](facets) | the named facets of both orbitopes for p <= 7; each table says how it was obtained |
| [facets.tex](facets.tex) | those for p <= 5, as one LaTeX document |
| [errata.txt](errata.txt), [errata.json](errata.json) | the smallest counterexample to each erratum |
| [certificates/](certificates) | examples for `polyverify check`, each with its proof in words |
| [theorems.md](theorems.md) | the gallery's theorems, each with the largest size checked |

[The claims](../docs/paper.md#the-claims-for-one-size) says what each verdict for one size trusts, and
[the page on all sizes](../docs/paper.md#the-proofs-for-all-sizes) what the Coq proofs do.
"""


def sizes(max_p):
    return [(p, q) for p in range(1, max_p + 1) for q in range(1, p + 1)]


def write_verdicts(folder, method, max_p):
    result = pv.sweep(max_p, method=method, progress=max_p > 5)
    lines = [["p", "q", *(claim.id for claim in result.cases[0])]]
    for case in result:
        if not case:
            raise SystemExit(f"nothing was written, because of this case:\n{case}")
        lines.append([case.p, case.q, *(claim.verdict for claim in case)])
    write_lines(folder / f"verdicts-{method}.csv", map(csv_line, lines))
    return result.by_claim()


def write_all_sizes(folder):
    result = pv.verify_all_sizes(progress=True)
    if not result:
        raise SystemExit(f"nothing was written, because of this:\n{result}")
    table = result.table()
    write_lines(folder / "verdicts-all-sizes.csv", table.csv())
    return table


def write_counts(folder):
    counts = [
        (name, count, flag) for name, flag in ORBITOPES.items() for count in (pv.vertex_count, pv.facet_count)
    ]
    header = ["p", "q", *(f"{name}_{count.__name__}" for name, count, _ in counts)]
    rows = ([p, q, *(count(p, q, flag) for _, count, flag in counts)] for p, q in sizes(12))
    write_lines(folder / "counts.csv", map(csv_line, [header, *rows]))


def write_facets(folder, max_p):
    (folder / "facets").mkdir()
    document = list(PREAMBLE)
    for name, flag in ORBITOPES.items():
        for p, q in sizes(max_p):
            table = pv.facets(p, q, partitioning=flag)
            table.save(folder / "facets" / f"{name}-{p}-{q}.csv")
            document += table.table().latex_fragment() if p <= 5 else []
    write_lines(folder / "facets.tex", [*document, r"\end{document}"])


def write_errata(folder):
    found = [pv.verify(2 - name.startswith("size"), 1, name) for name in ERRATA]
    write_lines(
        folder / "errata.txt", [f"p = {case.p}, q = {case.q}: {case.claims[0]!r}\n" for case in found]
    )
    write_lines(folder / "errata.json", [json.dumps([case.to_json() for case in found], indent=1)])


def write_certificates(folder):
    (folder / "certificates").mkdir()
    for name, certificate in {
        "member": pv.lift(INSIDE).certificate(),
        "non-member": pv.lift(OUTSIDE).certificate(),
        "optimum": pv.optimize([[-1], [2, 3], [1, -2, 4], [0, "5/2", 1]]).certificate(),
        "theorems-4-3": pv.prove(4, 3),
        "facets-3-3": pv.certify_facets(3, 3),
        "five-cycle": pv.is_integral(gallery.cycle_stable_sets(5)[0]).certificate(),
    }.items():
        for ending in ("json", "txt"):
            certificate.save(folder / "certificates" / f"{name}.{ending}")


def write_figures(folder):
    (folder / "figures").mkdir()
    write_lines(folder / "figures" / "matplotlib.txt", [matplotlib.__version__])
    for name, (draw, _) in FIGURES.items():
        plots.save(draw(), folder / "figures" / f"{name}.svg")


def write_index(folder, all_sizes, summaries):
    lines = [
        INDEX,
        "## For all sizes, in Coq",
        "",
        *Table("", all_sizes.columns, all_sizes.rows).markdown(),
        "",
    ]
    for method, table in summaries.items():
        counts = Table("", table.columns, table.rows).markdown()
        lines += [f"## By {method}", "", "Each cell counts sizes.", "", *counts, ""]
    lines += ["## Figures", "", "| file | shows |", "|---|---|"]
    lines += [f"| [{name}.svg](figures/{name}.svg) | {caption} |" for name, (_, caption) in FIGURES.items()]
    write_lines(folder / "README.md", lines)


def main():
    here = Path(__file__).resolve().parent
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        bounds = {"enumeration": 7, "certificate": 30}
        all_sizes = write_all_sizes(folder)
        summaries = {method: write_verdicts(folder, method, p) for method, p in bounds.items()}
        write_index(folder, all_sizes, summaries)
        write_facets(folder, 7)
        for write in (write_counts, write_errata, write_certificates, write_figures):
            write(folder)
        runpy.run_path(str(here / "theorems.py"))["write_theorems"](folder)
        for made in folder.iterdir():
            shutil.rmtree(here / made.name, ignore_errors=True)
            shutil.move(made, here / made.name)


if __name__ == "__main__":
    main()
