"""The examples in the docs run, and what the docs point to exists."""

import os
import re
import shlex
import subprocess
import sys
from importlib import import_module

import pytest

from intrinsicb.inputs.config.study import load_yaml, resolve_study
from support.running import ROOT

PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted((ROOT / "docs").glob("*.md"))]
LAUNCHER = [sys.executable, "-c", "from intrinsicb.launcher import main; main()"]


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), flags=re.DOTALL)


@pytest.mark.parametrize(
    ("page", "results"), [("walkthrough.md", {"total", "sweep", "spectrum"}), ("beyond.md", {"shape"})]
)
def test_the_examples_run(page, results, tmp_path, monkeypatch):
    """As they stand, but that the commands get the tiny configuration on top."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "scripts"), prepend=os.pathsep)
    names = {}
    for language, text in blocks(page):
        if language == "python":
            exec(text, names)
        elif language == "sh":
            subprocess.run([*LAUNCHER, *shlex.split(text)[1:], str(ROOT / "config/tiny.yaml")], check=True)
        else:
            (tmp_path / text.split()[1]).write_text(text, encoding="utf-8")
    assert results <= names.keys()


def test_the_planck_example_is_valid():
    study = resolve_study(load_yaml(ROOT / "config/config.yaml"), load_yaml(ROOT / "config/planck.yaml"))
    assert study.models["fiducial"].cosmology.A_s == pytest.approx(2.1e-9, rel=1e-3)
    assert not study.notes


def test_the_table_of_equations_names_real_code():
    rows = re.findall(r"\| `([\w/]+)\.py` \| (.*) \|", (ROOT / "docs/method.md").read_text(encoding="utf-8"))
    assert len(rows) > 20
    for path, names in rows:
        module = import_module("intrinsicb." + path.replace("/", "."))
        assert all(hasattr(module, name) for name in re.findall(r"`(\w+)`", names)), path


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
