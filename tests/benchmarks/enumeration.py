import polyverify as pv
from tests.benchmarks.harness import bare, normaliz, polyverify, report

CAP = 300


def run():
    for arguments, limit, repeats in (("--help", 0.2, 5), ("verify 6 6", 5, 3), ("sweep --max-p 6", 30, 1)):
        ours = polyverify(arguments, repeats=repeats)
        report(arguments, ours, f"{limit} s", ours.seconds <= limit)
    systems = {f"{kind}.ine": pv.formulation(kind, 7, 7) for kind in ("flow", "compact", "sci")}
    for path, system in systems.items():
        pv.write_polyhedron(system, path)
    plain, ours = bare("cdd", *systems, cap=CAP), polyverify("verify 7 7", repeats=3)
    report("plain pycddlib script on P, Pcomp and Q at (7,7)", plain)
    report(
        "verify 7 7",
        ours,
        "10 times faster, under 1 GB",
        10 * ours.seconds <= plain.seconds and ours.megabytes < 1024,
    )
    report("verify 7 7 --engine cddexec", polyverify("verify 7 7 --engine cddexec"))
    peers = [normaliz(system, cap=CAP, repeats=3).seconds for system in systems.values()]
    ours = polyverify("verify 7 7 --engine ppl", repeats=3)
    report(
        "Normaliz on the same three",
        " + ".join(f"{seconds:.2f}" for seconds in peers) + f" = {sum(peers):.2f} s",
    )
    report("verify 7 7 --engine ppl", ours, "no slower than Normaliz", ours.seconds <= sum(peers))
