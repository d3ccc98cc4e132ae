"""Snakemake as a user runs it."""

import multiprocessing
import os
import re
import sys
import tempfile
from pathlib import Path

import yaml

from intrinsicb.inputs.config.study import resolve_study
from intrinsicb.settings.dependencies import settings_from
from intrinsicb.storage.datasets import load, save
from intrinsicb.studies.catalogue import Catalogue
from intrinsicb.studies.stages import resumed

ROOT = Path(__file__).resolve().parents[2]
TINY = yaml.safe_load((ROOT / "config/tiny.yaml").read_text())

# Snakemake's own imports take longer than a dry run, so each call is forked from a process that has them.
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload("snakemake.cli snakemake.workflow smart_open nbformat pandas netCDF4 pytest".split())  # noqa: SIM905


def merged(base, changes):
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: merged(base.get(key), value) for key, value in changes.items()}


def catalogue_of(*layers, **config):
    """What the workflow knows of a config."""
    return Catalogue(resolve_study(*layers, config), ROOT / "config/planck.yaml")


def store(folder, catalogue, *paths):
    """Compute these datasets, and those that they start from, in this process: a job takes seconds to start."""
    for path in paths:
        if not (folder / path).exists():
            entry, starts = catalogue[path], catalogue.starting_points(path)
            store(folder, catalogue, *starts.values())
            stored = {kind: load(folder / start) for kind, start in starts.items()}
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            save(resumed(entry.kind, settings_from(entry.parameters), stored), folder / path)


def command(folder, *arguments, config=TINY, root=ROOT):
    """The command line that runs the workflow in `folder`."""
    (folder / "test.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    options = ["--snakefile", root / "Snakefile", "--directory", folder, "--configfile", folder / "test.yaml"]
    return [sys.executable, "-m", "snakemake", *map(str, options), "--cores", "2", *arguments]


def _main(arguments, environment, output):
    from snakemake.cli import main

    os.environ.update(environment)
    with Path(output).open("a") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    sys.argv[1:] = arguments
    main(arguments)


def run_snakemake(arguments, succeeds=True):
    """What a call with this command line prints."""
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as file:
        process = FORKS.Process(target=_main, args=(arguments, dict(os.environ), file.name))
        process.start()
        process.join(900)
        process.kill()
        output = file.read()
    assert process.exitcode is not None and (process.exitcode == 0) == succeeds, output
    return output


def snakemake(folder, *arguments, succeeds=True, **options):
    return run_snakemake(command(folder, *arguments, **options)[3:], succeeds)


def rules_in(output):
    """The rule of each job that a dry run lists, or a run with --verbose."""
    return sorted(re.findall(r"^(?:local)?rule (\w+):", output, flags=re.MULTILINE))
