"""The scripts, the examples and the benchmark, at small sizes. ELLOG names the binary."""

import importlib.util
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
ELLOG = os.environ.get("ELLOG", str(ROOT / "target/debug/ellog"))


def run(folder, script, *arguments, status=0, **variables):
    environment = {**os.environ, "ELLOG": ELLOG, **variables}
    done = subprocess.run([ROOT / script, *arguments], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stdout


def counts(text):
    return [int(count) for count in re.findall(r"^(\d+) solutions", text, re.MULTILINE)]


def test_general_cubic(tmp_path):
    assert counts(run(tmp_path, "examples/general-cubic.sh")) == [11, 11, 8, 9, 9, 9, 25, 24]


def test_s_integral(tmp_path):
    assert counts(run(tmp_path, "examples/s-integral.sh")) == [58, 144]


def test_consecutive_squares(tmp_path):
    text = run(tmp_path, "examples/consecutive-squares.py", "4")
    assert "\n2 (12, 144) (78, 936)\n" in text
    assert "\n1 (24, 70)\n3 (4, 5) (580, 8075) (963, 17267)\n\n" in text
    assert "Proved: 4 of 4" in text and "generates on 2 of 2" in text


def test_the_conjecture_can_fail():
    specification = importlib.util.spec_from_file_location("squares", ROOT / "examples/consecutive-squares.py")
    squares = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(squares)
    assert squares.conjecture_holds(2, ["96", "936"])
    assert not squares.conjecture_holds(3, ["48", "288"])


def test_mordell(tmp_path):
    run(tmp_path, "examples/mordell.sh", "out", "30")
    assert "17,5234,4.26" in (tmp_path / "out/large/hall.csv").read_text(encoding="utf-8")
    assert (tmp_path / "out/small/sha.csv").exists()


def test_slurm_tasks_merge(tmp_path):
    sweep = ["family", "y^2 = x^3 + k", "k=1..5"]
    for task in "12":
        run(tmp_path, "examples/slurm-array.sh", "2", "shards", *sweep, SLURM_ARRAY_TASK_ID=task)
    assert run(tmp_path, ELLOG, "merge", *tmp_path.glob("shards/*")) == run(tmp_path, ELLOG, *sweep)


def test_the_benchmark_checks_its_answers(tmp_path):
    table = run(tmp_path, "bench/run.py", "--no-sage", "--ellog", ELLOG, "single/mordell")
    assert re.search(r"^\| single/mordell\+17 \| 1 \| [\d.]+ m?s \|.* MB", table, re.MULTILINE)
    table = run(tmp_path, "bench/run.py", "--ellog", ELLOG, "--timeout", "0.001", "single/rank7", status=1)
    assert "| no |" in table and "exit status 3" in table


CLICKS = """<script>
const firstCells = (table, column, clicks) => {
  while (clicks--) document.querySelectorAll(`#${table} th`)[column].click();
  return [0, 1].map((row) => document.querySelector(`#${table} tbody`).rows[row].cells[0].textContent);
};
document.title = [firstCells("solutions", 0, 2), firstCells("solutions", 2, 2), firstCells("hall", 1, 1)].join(" ");
</script>"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs a browser")
def test_the_columns_of_a_report_sort(tmp_path):
    run(tmp_path, ELLOG, "family", "y^2 = x^3 + k", "k=-20..120", "--out", "results")
    run(tmp_path, ELLOG, "report", "results", "--out", "report")
    page = tmp_path / "report/index.html"
    page.write_text(page.read_text(encoding="utf-8") + CLICKS, encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update"]
    flags += [f"--user-data-dir={tmp_path / 'profile'}", *["--no-sandbox"] * (os.geteuid() == 0)]
    assert "<title>120,119 17,113 1,17</title>" in run(tmp_path, shutil.which("chromium"), *flags, "--dump-dom", page)


def test_without_apt_get_setup_turns_to_conda(tmp_path):
    """On a machine that has only the shell's tools and a stand-in for micromamba, which notes its arguments."""
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    shutil.copy(ROOT / "Cargo.toml", tmp_path)
    tools = tmp_path / "bin"
    tools.mkdir()
    for name in ["bash", "cat", "chmod", "cut", "dirname", "echo", "mkdir", "sed", "touch", "uname", "xargs"]:
        (tools / name).symlink_to(shutil.which(name))
    bare = {"PATH": str(tools), "HOME": str(tmp_path), "CARGO_HOME": "", "ELLOG_CONDA": "", "CC": ""}
    bare |= {"MAMBA_EXE": "", "CONDA_EXE": ""}
    run(tmp_path, tmp_path / "scripts/setup", status=1, **bare)

    (tools / "micromamba").write_text(
        '#!/bin/sh\necho "$@" > asked; mkdir -p .conda/bin\n'
        "echo 'echo cargo 1.999.0' > .conda/bin/cargo; chmod +x .conda/bin/cargo\n"
    )
    (tools / "micromamba").chmod(0o755)
    run(tmp_path, tmp_path / "scripts/setup", **bare)
    asked = (tmp_path / "asked").read_text()
    assert all(words in asked for words in ["create", f"{tmp_path}/.conda", "conda-forge", "pari", "flint", "rust"])
    assert (tmp_path / ".conda/chosen").exists()


def test_the_citation_names_this_version(tmp_path):
    version = run(tmp_path, ELLOG, "--version").split()[1]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_good_reduction(tmp_path):
    # Ogg counted the first, and Coghlan the last. The curves of conductor 11 and 121 are in Cremona's tables.
    for primes, count in [("2", 24), ("11", 12), ("2,3", 752)]:
        lines = run(tmp_path, "examples/good-reduction.py", primes).splitlines()
        assert lines[-1].startswith(f"Exactly {count} curves") and len(set(lines)) == count + 1
        assert ("[0, -1, 1, -10, -20]" in lines) == (primes == "11")
    assert "At least" in run(tmp_path, "examples/good-reduction.py", "5", "--timeout", "0", status=3)


def test_reach(tmp_path):
    table = run(tmp_path, "bench/reach.py", "--ellog", ELLOG, "--count", "3", "weierstrass-6")
    assert "| weierstrass-6 | 3 | 0 | 0 | 0 |" in table
