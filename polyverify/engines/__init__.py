"""The engines that enumerate the extreme rays of a cone: which are installed, and what using one trusts."""

import sys
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec

from polyverify.engines.routines import cddexec_path
from polyverify.errors import InputError

# What a verdict calls each. The words for `auto` are true whichever library is installed, and whichever wins.
ENGINES = {
    "auto": "cddlib, PPL or Normaliz",
    "cdd": "cddlib",
    "cddexec": "cddlib",
    "ppl": "PPL",
    "normaliz": "Normaliz",
    "python": "polyverify",
}
SHARED_CODE = "the engine python shares its code with the checker, so neither checks the other"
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
    routines = {"python": "python"}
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


def resolved(engine: str) -> str:
    """The engine itself, except that `auto` is our own routine where no library is installed."""
    return "python" if engine == "auto" and not installed() else engine


def paper_engine(engine: str | None) -> str:
    """The paper's tables say which engine made them, so the default is cddlib wherever that is installed."""
    if engine is None:
        return "cdd" if "cdd" in installed() else next(iter(installed()), "python")
    return resolved(engine)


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
        engine = next(iter(installed()), "python")
    if engine not in _routines():
        raise InputError(_not_installed(engine))
    return _routines()[engine]


def confirming_engines(engine: str) -> tuple[str, str]:
    """Two engines that share no code. Neither is `auto`, whose winner might be the other.

    The second is never `python`, since the checker would repeat any mistake of that one.
    """
    backend(engine)
    first = installed()[0] if resolved(engine) == "auto" else resolved(engine)
    for second in installed():
        if ENGINES[second] != ENGINES[first]:
            return first, second
    missing = _not_installed("cdd" if first in ("ppl", "python") else "ppl")
    raise InputError(f"confirming needs a second engine that shares no code with the checker, and {missing}")


def completeness(engine: str) -> str:
    """What a verdict trusts when it uses an enumeration. Each listed ray is checked by us."""
    if resolved(engine) == "python":
        return f"that our own exact enumeration is complete ({SHARED_CODE})"
    if engine == "auto":
        return f"that the exact enumeration is complete (by {_AUTO})"
    return f"that {ENGINES[engine]}'s exact enumeration is complete"


def by_engine(engine: str) -> str:
    if resolved(engine) == "python":
        return "by exact enumeration with the engine python"
    if engine == "auto":
        return f"by exact enumeration (with {_AUTO})"
    return f"by exact enumeration with {ENGINES[engine]}"


def faster_engines(engine: str) -> str:
    """Advice for an enumeration that ran out of time."""
    if engine != "auto" and len(installed()) > (engine != "python"):
        return "the engine auto, which races all that are installed"
    if "normaliz" not in installed() and sys.platform != "win32":
        return "`pip install PyNormaliz`, an engine that is often ten times faster"
    return ""
