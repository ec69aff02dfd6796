import os

import polyverify as pv
from polyverify import plots
from polyverify.checker.systems import Systems
from polyverify.plots.style import BLUE, GREEN, VERMILION, picture
from tests.benchmarks.harness import HERE, bare, normaliz, polyverify, report

CAP = 60


def prove_and_check(p, q):
    repeats = 3 if p <= 30 else 1
    runs = [
        polyverify(command, repeats=repeats)
        for command in (f"prove {p} {q} -o proof.json.gz", "check proof.json.gz")
    ]
    return *runs, os.path.getsize("proof.json.gz") / 1e6


def enumerate_q(peer, p):
    system = pv.formulation("sci", p, p)
    pv.write_polyhedron(system, "sci.ine")
    return normaliz(system, cap=CAP) if peer == "Normaliz" else bare("ppl", "sci.ine", cap=CAP)


def plot(ours, peers):
    figure = picture(6.4, 4.2)
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="$p = q$", ylabel="seconds")
    axes.plot(list(ours), list(ours.values()), "o-", color=BLUE, label="polyverify: prove and check")
    for (peer, runs), colour, look in zip(peers.items(), (VERMILION, GREEN), ("s--", "^:")):
        axes.plot(
            list(runs),
            [run.seconds for run in runs.values()],
            look,
            color=colour,
            label=f"{peer}: vertices of Q",
        )
    axes.axhline(CAP, color="grey", linewidth=0.8, label="the peers were stopped here")
    axes.set_xticks(ticks := [4, 6, 8, 15, 30, 60, 100, 200], map(str, ticks))
    axes.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
    axes.legend(loc="lower right", frameon=False)
    plots.save(figure, HERE.parent.parent / "docs" / "proof-times.svg")


def run():
    figures = {(p, p): prove_and_check(p, p) for p in (4, 5, 6, 7, 8, 15, 30, 60, 100, 200)}
    ours = {p: proving.seconds + checking.seconds for (p, _), (proving, checking, _) in figures.items()}
    report("(8,8): prove and check", f"{ours[8]:.2f} s", "1 s", ours[8] <= 1)
    *runs, size = figures[100, 100]
    met = all(run.seconds <= 30 and run.megabytes < 2048 for run in runs) and size < 20
    report(
        "(100,100): prove; check; size",
        f"{runs[0]}; {runs[1]}; {size:.1f} MB",
        "30 s and 2 GB each, 20 MB",
        met,
    )
    figures[1000, 10] = prove_and_check(1000, 10)
    for shape in ((30, 30), (100, 100), (200, 200), (1000, 10)):
        proving, checking, size = figures[shape]
        nonzeros = sum(len(fact.form.keys() - {""}) for fact in Systems(*shape).flow_system.values())
        rate = 1e6 * (proving.seconds + checking.seconds) / nonzeros
        report(
            f"{shape}: {nonzeros:,} nonzeros",
            f"{proving}; {checking}; {size:.2f} MB; {rate:.1f} µs a nonzero",
        )
    peers = {"PPL": {}, "Normaliz": {}}
    for peer, found in peers.items():
        for p in range(4, 10):
            found[p] = enumerate_q(peer, p)
            report(f"{peer}: the vertices of Q at ({p},{p})", found[p])
            if found[p].capped:
                break
    plot(ours, peers)
