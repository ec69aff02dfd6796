"""A Dask cluster inside the test's own process, which listens on loopback only."""

import pytest


def loopback_cluster(workers=1):
    distributed = pytest.importorskip("distributed", reason="the Dask extra is not installed")
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        protocol="tcp://",
        processes=False,
    )


def dismiss_workers(local):
    for worker in local.workers.values():
        local.sync(worker.close, executor_wait=False)
