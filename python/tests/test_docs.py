"""The examples of the docs run, and their links lead somewhere."""

import doctest
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
ELLOG = Path(os.environ.get("ELLOG", ROOT / "target/debug/ellog"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
#: The commands of these pages are run too, and not only the examples that show their output.
LESSONS = [ROOT / "README.md", ROOT / "docs/tutorial.md", *sorted((ROOT / "docs/how-to").glob("*.md"))]


def examples(page):
    """Each command, with what it prints if the page shows that. Three dots stand for any text."""
    for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL):
        if block.startswith("$ ellog"):
            yield from (example.split("\n", 1) for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:])
        elif kind == "sh" and page in LESSONS:
            yield from ((line, "") for line in block.splitlines())
    if page.name == "README.md":
        table = page.read_text(encoding="utf-8").partition("## What is solved")[2].partition("\n## ")[0]
        for problem in re.findall(r"`([^`]*)`", table):
            yield problem if problem.startswith("ellog") else f"ellog '{problem}'", ""


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    path = os.pathsep.join(map(str, [ELLOG.parent, Path(sys.executable).parent, os.environ["PATH"]]))
    environment = {**os.environ, "PATH": path, "PYTHONPATH": str(ROOT / "python")}
    for command, shown in examples(page):
        done = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{command}: {done.stderr}"
        # Long lines of JSON are broken on the page, and the versions are those of another machine.
        shown = re.sub(r'"versions":\{.*?\}', "...", shown.replace(",\n ", ","))
        assert not shown or doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), done.stdout


def test_the_notebook_shows_what_its_cells_give():
    cells = json.loads((ROOT / "examples/tour.ipynb").read_text(encoding="utf-8"))["cells"]
    names = {}
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        *statements, last = "".join(cell["source"]).splitlines()
        exec("\n".join(statements), names)
        value, shown = eval(last, names), cell["outputs"][0]["data"]
        if "text/html" in shown:
            assert value._repr_html_() == "".join(shown["text/html"])
        else:
            assert value == eval("".join(shown["text/plain"]))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    text = re.sub(r"`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"
