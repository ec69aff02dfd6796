import random
from itertools import product

import polyverify as pv
from tests.benchmarks.harness import bare, polyverify, report


def birkhoff(n, disguised):
    """The disguised one drops a redundant equation, adds up others, and adds them to its bounds."""
    model, items = pv.Model(), range(n)
    x = model.variables("x", items, items)
    rows = [pv.total(x[i, j] for j in items) - 1 for i in items]
    columns = [pv.total(x[j, i] for j in items) - 1 for i in items]
    for k, equation in enumerate(rows + columns[disguised:]):
        model.add(equation + disguised * pv.total(rows[:k]) == 0)
    for i, j in product(items, items):
        model.add(3 * x[i, j] + disguised * (rows[i] - 2 * columns[j]) >= 0)
        if disguised:
            model.add(x[i, j] <= 1)
    return model.polyhedron()


def random_system(rows, variables):
    rng = random.Random(0)
    matrix = [[rng.randint(-9, 9) for _ in range(variables)] for _ in range(rows)]
    return pv.Polyhedron.from_matrices(matrix, [50] * rows)


def hard_inputs():
    return {
        "random-38-8.ine": random_system(38, 8),
        "random-36-9.ine": random_system(36, 9),
        "birkhoff-6.ine": birkhoff(6, False),
        "orbitope-6-6.ext": pv.orbitope(6, 6),
    }


def run():
    for path, polyhedron in hard_inputs().items():
        pv.write_polyhedron(polyhedron, path)
        # On cddlib too, so that this measures what polyverify adds. The suite `engines` measures `auto`.
        if path.endswith("ine"):
            commands = [f"convert {path} out.ext --engine cdd", f"integral {path} --engine cdd"]
        else:
            commands = [f"convert {path} out.ine --engine cdd"]
        # Taking turns, and the best of five, since the ratio is finer than a shared machine's noise.
        rounds = [[bare("cdd", path), *(polyverify(c, statuses=(0, 1)) for c in commands)] for _ in range(5)]
        peer, *ours = map(min, zip(*rounds))
        report(f"bare cddlib on {path}", peer)
        for command, best in zip(commands, ours):
            ratio = best.seconds / peer.seconds
            report(
                f"  {command}",
                f"{ratio:.2f} times that",
                "1.2 times" if peer.seconds > 2 else None,
                ratio <= 1.2,
            )
    for name, disguised in (("plain.lp", False), ("disguised.lp", True)):
        pv.write_polyhedron(birkhoff(12, disguised), name)
    ours = polyverify("equal plain.lp disguised.lp -o equal.json", repeats=3)
    report("equal, on two 12×12 Birkhoff systems, with certificate", ours, "10 s", ours.seconds <= 10)
    report("  check", polyverify("check equal.json"))
