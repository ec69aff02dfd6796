import ast
import subprocess
import sys

import pytest

import polyverify
from tests.support import ROOT

BASE = {"errors", "files", "limits", "rationals"}
BELOW = {
    "polyhedra": set(),
    "formats": {"polyhedra"},
    "orbitopes": {"polyhedra"},
    "certificates": {"orbitopes", "polyhedra", "formats", "checker"},
    "claims": {"certificates", "orbitopes", "polyhedra", "formats", "checker"},
    "plots": {"orbitopes", "polyhedra"},
}


def imports(folder):
    for path in (ROOT / "polyverify" / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (
                    "." * node.level + f"{node.module or ''}.{alias.name}".lstrip(".") for alias in node.names
                )


@pytest.mark.parametrize("layer", BELOW)
def test_imports_run_one_way(layer):
    used = {name.split(".")[1] for name in imports(layer) if name.startswith("polyverify.")}
    assert used <= BASE | BELOW[layer] | {layer}


def test_the_checker_imports_only_itself_and_the_standard_library():
    outside = {name for name in imports("checker") if not name.startswith(".") or name.startswith("..")}
    assert outside
    assert {name.split(".")[0] for name in outside} <= sys.stdlib_module_names - {
        "importlib",
        "subprocess",
        "pickle",
    }


def test_the_gallery_uses_the_public_interface_alone():
    lines = (ROOT / "polyverify" / "gallery.py").read_text().splitlines()
    assert [line for line in lines if line.startswith("from polyverify")] == [
        "from polyverify import Model, Polyhedron, total"
    ]


def test_every_public_name_resolves_and_is_in_the_reference():
    reference = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    for name in polyverify.__all__:
        assert getattr(polyverify, name).__doc__
        assert f"`{name}" in reference


def test_help_imports_nothing_heavy():
    code = "import sys, polyverify.cli as c; c.build_parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"numpy", "sympy", "flint", "matplotlib", "highspy", "cdd"} & set(loaded)
