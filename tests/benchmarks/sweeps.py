from tests.benchmarks.harness import polyverify, report


def run():
    one, two = (polyverify(f"sweep --max-p 7 --jobs {jobs}", repeats=3).seconds for jobs in (1, 2))
    figure = f"{one:.1f} s and {two:.1f} s: {one / two:.2f} times"
    report("sweep --max-p 7, with one job and with two", figure, "1.7 times", one >= 1.7 * two)
