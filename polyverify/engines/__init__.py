"""The engines that enumerate the extreme rays of a cone: which are installed, and what using one trusts."""

import sys
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec

from polyverify.engines.routines import cddexec_path
from polyverify.errors import InputError

# What a verdict calls each. The words for `auto` are true whichever is installed, and whichever wins.
ENGINES = {
    "auto": "cddlib, PPL or Normaliz",
    "cdd": "cddlib",
    "cddexec": "cddlib",
    "ppl": "PPL",
    "normaliz": "Normaliz",
}
_AUTO = f"{ENGINES['auto']}, split by symmetry where that pays"
_PACKAGES = {"ppl": "passagemath-ppl", "normaliz": "PyNormaliz"}


def _has_exact_pycddlib() -> bool:
    # pycddlib-standalone installs `cdd` as well, but only its floating-point half.
    package = find_spec("cdd")
    folders = package and package.submodule_search_locations
    return bool(folders and PathFinder.find_spec("gmp", list(folders)))


@cache
def _routines() -> dict[str, str]:
    """For each engine that is installed, the worker's routine that serves it."""
    routines = {}
    if find_spec("ppl"):
        routines["ppl"] = "ppl"
    if find_spec("PyNormaliz_cpp"):
        routines["normaliz"] = "normaliz"
    if cddexec_path():
        routines["cdd"] = routines["cddexec"] = "cddexec"
    if _has_exact_pycddlib():
        routines["cdd"] = "pycddlib"
    return routines


def installed() -> list[str]:
    """One engine for each library that is installed. No two of them share any enumeration code."""
    return [engine for engine in ("ppl", "normaliz", "cdd") if engine in _routines()]


def _not_installed(engine: str) -> str:
    windows = sys.platform == "win32"
    if engine in _PACKAGES:
        remedy = f"run `pip install {_PACKAGES[engine]}`"
        if windows:
            remedy = f"{_PACKAGES[engine]} has no wheels for Windows, so use WSL or another engine"
        return f"the {ENGINES[engine]} engine is not installed: {remedy}"
    if engine == "cddexec" and windows:
        return "the cddlib program is not built for Windows: use the engine cdd, which calls pycddlib"
    return f"cddlib is not installed: run `pip install {'pycddlib' if windows else 'passagemath-cddlib'}`"


def backend(engine: str) -> str:
    """The worker's routine that serves `engine`, or that `auto` starts with. Refuses one that is missing."""
    if not isinstance(engine, str) or engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r}: choose from {', '.join(ENGINES)}")
    if engine == "auto":
        engine = next(iter(installed()), "cdd")
    if engine not in _routines():
        raise InputError(_not_installed(engine))
    return _routines()[engine]


def confirming_engines(engine: str) -> tuple[str, str]:
    """Two engines of different libraries. Neither is `auto`, whose winner might be the other."""
    backend(engine)
    first = installed()[0] if engine == "auto" else engine
    for second in installed():
        if ENGINES[second] != ENGINES[first]:
            return first, second
    raise InputError(
        f"confirming needs a second engine, and {_not_installed('cdd' if first == 'ppl' else 'ppl')}"
    )


def completeness(engine: str) -> str:
    """What a verdict trusts when it uses an enumeration. Each listed ray is checked by us."""
    if engine == "auto":
        return f"that the exact enumeration is complete (by {_AUTO})"
    return f"that {ENGINES[engine]}'s exact enumeration is complete"


def by_engine(engine: str) -> str:
    if engine == "auto":
        return f"by exact enumeration (with {_AUTO}), trusting it to be complete"
    return f"by exact enumeration with {ENGINES[engine]}, trusting it to be complete"


def faster_engines(engine: str) -> str:
    """Advice for an enumeration that ran out of time."""
    if engine != "auto" and len(installed()) > 1:
        return "the engine auto, which races all that are installed"
    if "normaliz" not in installed() and sys.platform != "win32":
        return "`pip install PyNormaliz`, an engine that is often ten times faster"
    return ""
