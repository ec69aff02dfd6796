import compileall
import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    # Tests start hundreds of processes. Under PYTHONDONTWRITEBYTECODE each would compile the package anew.
    if not hasattr(config, "workerinput"):
        compileall.compile_dir(config.rootpath / "polyverify", quiet=2)


def pytest_addoption(parser):
    parser.addoption("--max-p", type=int, default=6, help="sweep the paper's claims over all q <= p <= this")


def pytest_generate_tests(metafunc):
    if "size" in metafunc.fixturenames:
        sizes = [(p, q) for p in range(1, metafunc.config.getoption("--max-p") + 1) for q in range(1, p + 1)]
        metafunc.parametrize("size", sizes, ids="{0[0]}x{0[1]}".format)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
