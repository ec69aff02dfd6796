"""The engines that enumerate the extreme rays of a cone, and which of them is installed."""

from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec

from polyverify.engines.worker import cddexec_path
from polyverify.errors import InputError

ENGINES = {"auto": "cddlib", "cdd": "cddlib", "cddexec": "cddlib", "ppl": "PPL"}


def _has_exact_pycddlib() -> bool:
    # pycddlib-standalone installs `cdd` as well, but only its floating-point half.
    package = find_spec("cdd")
    folders = package and package.submodule_search_locations
    return bool(folders and PathFinder.find_spec("gmp", list(folders)))


@cache
def backend(engine: str) -> str:
    """The worker routine that serves `engine` in this installation."""
    if engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r}: choose from {', '.join(ENGINES)}")
    if engine == "ppl":
        if find_spec("ppl") is None:
            raise InputError("the PPL engine is not installed: run `pip install passagemath-ppl`")
        return "ppl"
    if engine in ("auto", "cdd") and _has_exact_pycddlib():
        return "pycddlib"
    if cddexec_path() is None:
        raise InputError("cddlib is not installed: run `pip install passagemath-cddlib`")
    return "cddexec"


def completeness(engine: str) -> str:
    """What a verdict trusts when it uses an enumeration. Each listed ray is checked by us."""
    return f"that {ENGINES[engine]}'s exact enumeration is complete"


def second_engine(engine: str) -> str:
    return "cdd" if engine == "ppl" else "ppl"


def by_engine(engine: str) -> str:
    return f"by exact enumeration with {ENGINES[engine]}, trusting it to be complete"
