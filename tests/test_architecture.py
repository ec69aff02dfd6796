import ast
import subprocess
import sys

import pytest

import polyverify
from tests.support import ROOT

# Each layer may import those before it, and no other.
LAYERS = """
    checker errors runtime arithmetic display engines lp integer symmetry polyhedra paper.orbitopes formats
    answers certificates programs comparisons integrality classification hulls lists closures
    families questions paper plots
""".split()  # noqa: SIM905


def imports(folder):
    for path in (ROOT / "polyverify" / folder.replace(".", "/")).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (
                    "." * node.level + f"{node.module or ''}.{alias.name}".lstrip(".") for alias in node.names
                )


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    allowed = tuple(f"polyverify.{earlier}." for earlier in LAYERS[: LAYERS.index(layer) + 1])
    ours = {f"{name}." for name in imports(layer) if name.startswith("polyverify.")}
    assert {name for name in ours if not name.startswith(allowed)} == set()


def test_the_checker_imports_only_itself_and_the_standard_library():
    outside = {name for name in imports("checker") if not name.startswith(".") or name.startswith("..")}
    assert outside
    assert {name.split(".")[0] for name in outside} <= sys.stdlib_module_names - {
        "importlib",
        "subprocess",
        "pickle",
    }


def test_the_gallery_uses_the_public_interface_alone():
    ours = [name.split(".")[1] for name in imports("gallery") if name.startswith("polyverify.")]
    assert ours and set(ours) <= set(polyverify.__all__)


def test_help_imports_nothing_heavy():
    code = "import sys, polyverify.cli as c; c.build_parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"numpy", "sympy", "flint", "matplotlib", "highspy", "cdd"} & set(loaded)
