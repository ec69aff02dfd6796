"""The shell commands and the links in the docs. Their Python examples run as doctests."""

import os
import re
import subprocess
import sys

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "results" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def script_of(page):
    return "".join(block for block in blocks(page, "sh") if not block.startswith(("make", "pip")))


@pytest.mark.parametrize("page", [page for page in PAGES if script_of(page)], ids=lambda page: page.name)
def test_the_shell_commands_succeed(page):
    script = script_of(page)
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    run = subprocess.run(
        ["sh", "-exc", script], capture_output=True, text=True, env=os.environ | {"PATH": path}
    )
    assert "polyverify" in script and run.returncode == 0, run.stderr[-1000:]


def test_the_ten_line_sweep_fails_for_odd_cycles_only():
    [code] = (
        block for block in blocks(ROOT / "docs" / "formulations.md", "python") if "import pytest" in block
    )
    with open("test_conjecture.py", "w") as file:
        file.write(code)
    output = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True).stdout
    assert "3 failed, 3 passed" in output and "x_5 = 1/2" in output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_links_lead_somewhere(page):
    targets = re.findall(r'(?:\]\(|src=")([^)"#]+)', re.sub("`[^`]*`", "", page.read_text(encoding="utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_a_link_to_a_section_names_one_heading(page):
    for target, anchor in re.findall(r"\]\(([^)#\s]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
        text = (page.parent / target if target else page).read_text(encoding="utf-8")
        headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", text, flags=re.DOTALL), re.MULTILINE)
        slugs = [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]
        assert slugs.count(anchor) == 1, (target, anchor)
