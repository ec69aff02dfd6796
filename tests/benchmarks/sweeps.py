from tests.benchmarks.harness import polyverify, report


def run():
    # Taking turns, so that a slow spell of the machine does not fall on one side alone.
    rounds = [[polyverify(f"sweep --max-p 7 --jobs {jobs}").seconds for jobs in (1, 2)] for _ in range(3)]
    one, two = map(min, zip(*rounds))
    figure = f"{one:.1f} s and {two:.1f} s: {one / two:.2f} times"
    report("sweep --max-p 7, with one job and with two", figure, "1.7 times", one >= 1.7 * two)
