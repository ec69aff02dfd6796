"""`help()` and docs/api.md tell a user the same, and enough. After changing a docstring, run `make docs`."""

import inspect
import re

import pytest

import polyverify as pv
from docs import write_api
from tests.support import ROOT


def test_the_page_is_what_the_docstrings_say():
    assert (ROOT / "docs" / "api.md").read_text(encoding="utf-8") == write_api.page()


def test_the_page_names_everything_public():
    assert {name.split(".")[0] for name in write_api.documented()} == set(pv.__all__)


@pytest.mark.parametrize("name", [name for name in write_api.documented() if name[0].islower()])
def test_a_function_has_its_parameters_its_result_and_an_example(name):
    function = write_api.lookup(name)
    parts = write_api.docstring_parts(function)
    described = ", ".join(re.findall(r"^    (\w[\w, ]*):", parts.get("Args", ""), flags=re.M))
    assert re.findall(r"\w+", described) == list(inspect.signature(function).parameters)
    assert parts["Returns"].strip() and ">>>" in parts["Example"]
    assert all(item.kind != item.VAR_KEYWORD for item in inspect.signature(function).parameters.values())
