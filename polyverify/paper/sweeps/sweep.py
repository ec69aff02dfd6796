"""Verifies every size up to a bound."""

from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from polyverify.arithmetic.rationals import positive_integer
from polyverify.certificates.deciding import require_method
from polyverify.engines import backend, paper_engine
from polyverify.errors import InputError, LimitReached
from polyverify.paper.claims.catalogue import chosen_claims
from polyverify.paper.claims.report import Verification
from polyverify.paper.orbitopes.definition import MAX_ENUMERATED_VERTICES, too_many_vertices, vertex_count
from polyverify.paper.orbitopes.grid import Grid
from polyverify.paper.sweeps.case import Case
from polyverify.paper.sweeps.results import Sweep
from polyverify.paper.sweeps.runners import run_locally, run_on_cluster
from polyverify.paper.sweeps.store import Store, read_case
from polyverify.runtime.files import PathLike
from polyverify.runtime.limits import require_seconds
from polyverify.runtime.processes import cores

MAX_P = 300
DEFAULT_TIMEOUT, DEFAULT_MEMORY = 600.0, 4096


def _effort(case: Case) -> tuple[int, int]:
    """Any enumeration near its limit outlasts a certificate, so enumerations go first."""
    small = case.p < 20 and not too_many_vertices(case.p, case.q, MAX_ENUMERATED_VERTICES)
    enumerates = case.method != "certificate" and (small or case.force)
    vertices = vertex_count(case.p, case.q) if enumerates else 0
    return vertices, Grid(case.p, case.q).cell_count


def sweep(
    max_p: int,
    claims: Iterable[str] | str | None = None,
    *,
    jobs: int | None = None,
    out: PathLike | None = None,
    method: str | None = None,
    engine: str | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    memory: int | None = DEFAULT_MEMORY,
    scheduler: str | None = None,
    force: bool = False,
    progress: bool = False,
) -> Sweep:
    """Run `verify` for all 1 <= q <= p <= max_p, each in a process of its own, largest first.

    Args:
        max_p: The largest number of rows, at most 300.
        claims: One claim id or several. The default is all.
        jobs: How many cases run at once on this machine. The default is one for each core.
        out: A folder. Each finished case is stored there at once, and a later call resumes.
        method: "enumeration" or "certificate". The default chooses for each size, as `verify` does.
        engine: What enumerates: "cdd", "ppl", "normaliz", "python" or "auto". Default: "cdd" if installed.
        timeout: Seconds for each case. What it cuts off is undecided.
        memory: Megabytes for each case. Windows and macOS may not enforce it.
        scheduler: The address of a Dask scheduler, whose workers then run the cases. If they all leave
            and none comes within a minute, or within `timeout`, the open cases are undecided.
        force: Enumerate past the limit of size.
        progress: Show a progress bar on standard error.

    Returns:
        A `Sweep`. Index it by (p, q), or iterate over its `cases`, for what `verify` returns. It has
        `verdict` and `only_errata_refuted` as those do, `reused` (the number of cases found stored),
        `table()`, `by_claim()` and `to_json()`.

    Example:
        >>> import polyverify as pv
        >>> result = pv.sweep(2, ["size", "size-as-printed"])
        >>> result.verdict, result[2, 1]["size-as-printed"].verdict
        ('holds', 'refuted')
    """
    from tqdm import tqdm

    if positive_integer(max_p, "the largest p") > MAX_P:
        raise LimitReached(f"a sweep is limited to p <= {MAX_P}")
    jobs = cores() if jobs is None else positive_integer(jobs, "the number of jobs")
    memory = None if memory is None else positive_integer(memory, "the memory limit")
    ids = [claim.id for claim in chosen_claims(claims)]
    require_method(method)
    backend(engine := paper_engine(engine))
    require_seconds(timeout)
    sizes = [(p, q) for p in range(1, max_p + 1) for q in range(1, p + 1)]
    cases = [Case(p, q, ids, method, engine, force, timeout, memory) for p, q in sizes]
    store = None if out is None else Store(out)
    done: dict[tuple[int, int], Verification] = {}
    for case in cases:
        if store and (stored := store.get(case)) is not None:
            done[case.size] = stored
    reused = len(done)
    waiting = sorted((case for case in cases if case.size not in done), key=_effort, reverse=True)
    runner = run_locally(waiting, jobs) if scheduler is None else run_on_cluster(waiting, scheduler)
    with closing(runner), tqdm(total=len(cases), initial=reused, unit="case", disable=not progress) as bar:
        for case, result in runner:
            done[case.size] = result
            if store:
                store.put(case, result)
            bar.update()
    return Sweep(tuple(done[size] for size in sizes), reused)


def load_sweep(folder: PathLike) -> Sweep:
    """Open the cases that `sweep` stored in a folder, whichever version of polyverify made them.

    Args:
        folder: What `sweep` was given as `out`.

    Returns:
        A `Sweep`, as from `sweep`, of the sizes that are stored. They are not checked again, and the sizes
        that an interrupted sweep did not finish are missing.

    Example:
        >>> import polyverify as pv
        >>> _ = pv.sweep(1, "size", out="cases")
        >>> [(case.p, case.q, case.verdict) for case in pv.load_sweep("cases")]
        [(1, 1, 'holds')]
    """
    cases = [read_case(path)[1] for path in Path(folder).glob("case-*.json")]
    if not cases:
        raise InputError(f"{folder} holds no stored case")
    return Sweep(tuple(sorted(cases, key=lambda case: (case.p, case.q))), len(cases))
