"""Snakemake as a user runs it."""

import re
import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
TINY = yaml.safe_load((ROOT / "config/tiny.yaml").read_text())


def merged(base, changes):
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: merged(base.get(key), value) for key, value in changes.items()}


def command(folder, *arguments, config=TINY, root=ROOT):
    """The command line that runs the workflow in `folder`."""
    (folder / "test.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    options = ["--snakefile", root / "Snakefile", "--directory", folder, "--configfile", folder / "test.yaml"]
    return [sys.executable, "-m", "snakemake", *map(str, options), "--cores", "2", *arguments]


def snakemake(folder, *arguments, succeeds=True, **options):
    """What the run prints."""
    done = subprocess.run(command(folder, *arguments, **options), capture_output=True, text=True, timeout=900)
    output = done.stdout + done.stderr
    assert (done.returncode == 0) == succeeds, output
    return output


def rules_in(output):
    """The rule of each job that was run or planned."""
    return sorted(re.findall(r"^(?:local)?rule (\w+):", output, flags=re.MULTILINE))
