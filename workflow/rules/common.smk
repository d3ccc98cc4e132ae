# The configuration, and the helpers that hand the package's decisions to the rules. Each takes the name of a rule.

import os
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from snakemake.common.configfile import load_configfile

ROOT = Path(workflow.basedir)
ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")

# In a checkout the jobs run the package beside the Snakefile, whatever else is installed.
sys.path.insert(0, str(ROOT / "scripts"))
os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [sys.path[0], os.getenv("PYTHONPATH")])))
# HDF5's file locks fail on some network file systems, and files are written atomically anyway.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.names import RESERVED_NAMES
from intrinsicb.inputs.config.study import load_yaml, resolve_study
from intrinsicb.studies import narration, resources as usage, targets
from intrinsicb.studies.catalogue import Catalogue
from intrinsicb.studies.figures import FIGURES, figure_files, figure_inputs
from intrinsicb.studies.staleness import is_dataset, why_stale
from intrinsicb.tools.digests import digest, file_digest
from intrinsicb.tools.memory import available_megabytes


@contextmanager
def refusing(heading: str = "Error:"):
    """End the run. Snakemake passes over an exception in an input function if an old file can stand in."""
    try:
        yield
    except ConfigError as error:
        sys.exit(f"{heading} {error}")


def config_layers() -> list[dict]:
    """config/config.yaml, each --configfile, and --config. Merged, the user's `h` would meet the default's `H0`."""
    local, given = Path("config/config.yaml"), workflow.config_settings
    base = load_yaml(local if local.exists() else ROOT / local)
    if not all(path.is_file() for path in given.configfiles):  # Snakemake has read a pipe to its end
        return [base, config]
    for path in given.configfiles:
        load_yaml(path)  # Snakemake keeps the last of two equal keys; this refuses them
    return [base, *map(load_configfile, given.configfiles), dict(given.config)]


with refusing("Invalid configuration."):
    CATALOGUE = Catalogue(resolve_study(*config_layers()), ROOT / "config" / "planck.yaml")

START = Path(".snakemake/intrinsicb-start")  # newer than every result
CHECKED, STALE = {}, {}  # by file: the stamp that it must have, and why it is not current

if workflow.is_main_process:
    START.parent.mkdir(exist_ok=True)
    START.write_text(str(time.time_ns()))
    logger.info("\n".join(narration.model_lines(CATALOGUE.study)))
    for line in narration.note_lines(CATALOGUE.study):
        logger.warning(line)
    # On one machine, start only the jobs that fit in its memory together. A cluster run has a number of nodes.
    if workflow.nodes is None and "mem_mb" not in workflow.global_resources:
        workflow.register_resource("mem_mb", available_megabytes())
    # One line of progress for each job. `--quiet rules` would also hide the report of a job that fails.
    if not (workflow.output_settings.dryrun or workflow.output_settings.verbose):
        CHATTER = ("job_info", "group_info", "job_started", "job_finished", "resources_info", "run_info")
        logger.addFilter(lambda line: getattr(line, "event", "") not in CHATTER and "Select jobs" not in str(line.msg))


wildcard_constraints:
    model=rf"(?!(?:{'|'.join(name for name in RESERVED_NAMES if name != 'fiducial')})/)[^/]+",
    parameter=r"\w+",
    ell=r"\d+",
    m="1|2",


def outputs_of(rule: str, wildcards) -> list[str]:
    return [str(pattern).format(**wildcards) for pattern in getattr(rules, rule).output]


def planned(decide, rule: str | None = None):
    """A function of the wildcards, from one of the catalogue and, with a rule, of the path of its first output."""

    def function(wildcards):
        with refusing():
            return decide(CATALOGUE, *(outputs_of(rule, wildcards)[:1] if rule else []))

    return function


def check_output(path: str, stamp: str) -> None:
    """Refuse its settings, whether or not it exists, and note why it is stale if it is."""
    if is_dataset(path):
        with refusing():
            CATALOGUE.check(path)
    CHECKED[path] = stamp
    if reason := why_stale(CATALOGUE, path, stamp):
        STALE[path] = reason
        if Path(path).stat().st_mtime >= START.stat().st_mtime:
            sys.exit(f"Error: {reason}, and is dated in the future. Delete it and run again.")
        if any(word.partition("=")[0] in ("--report", "--reporter") for word in sys.argv):
            sys.exit(f"Error: {reason}. Run the same command without --report first.")
        if workflow.output_settings.dryrun:
            logger.info(f"Stale: {reason}.")


def if_stale(rule: str, stamp=lambda wildcards: ""):
    """An input that is new if the records of the rule's outputs are not of this config and code, and else ancient."""

    def start(wildcards):
        outputs = outputs_of(rule, wildcards) if workflow.is_main_process else []
        for path in outputs:
            if path not in CHECKED:
                check_output(path, stamp(wildcards))
        return START if STALE.keys() & outputs else ancient(START)

    return start


def of_each_model(name: str) -> list[str]:
    return [f"results/{model}/{name}" for model in CATALOGUE.study.models]


def settings_of(rule: str):
    """Just the settings that the rule's dataset depends on."""
    return planned(lambda catalogue, path: catalogue[path].parameters, rule)


def kind_of(rule: str):
    return planned(lambda catalogue, path: catalogue[path].kind, rule)


def points_of(rule: str):
    """The datasets that a scan, sweep or budget collects."""
    return planned(lambda catalogue, path: catalogue[path].points(), rule)


def options_of(rule: str):
    return planned(lambda catalogue, path: catalogue[path].options, rule)


def threads_of(rule: str):
    return planned(usage.threads_for, rule)


def resources_of(rule: str) -> dict:
    return {
        "mem_mb": lambda wildcards, threads: usage.megabytes_for(CATALOGUE, outputs_of(rule, wildcards)[0], threads),
        "runtime": planned(usage.minutes_for, rule),
    }


def figure_datasets(figure: str):
    def datasets(wildcards):
        with refusing(f"There is no figure {figure}:"):
            return figure_inputs(CATALOGUE, figure)

    return datasets


def figure_stamp(figure: str):
    """Of a figure's script, of the modules that the figures share, and of the list of its datasets."""
    scripts = [
        path for path in (ROOT / "scripts/figures").glob("[a-z]*.py") if path.stem not in FIGURES.keys() - {figure}
    ]
    return lambda wildcards: digest([sorted(map(file_digest, scripts)), figure_datasets(figure)(wildcards)])


def files_of(jobs) -> list[str]:
    return [str(path) for job in jobs for path in job.output]


def announce_stale_files() -> None:
    files = files_of(workflow.dag.needrun_jobs())
    stale = [STALE[path] for path in files if path in STALE]
    if workflow.touch and (missing := [path for path in files if not Path(path).exists()]):
        sys.exit(f"Error: {missing[0]} does not exist, so it cannot be touched. Run without --touch.")
    if stale and workflow.touch:
        sys.exit(f"Error: {stale[0]}, and a new date does not mend that. Run without --touch.")
    if stale:
        logger.info(f"Stale files to rebuild: {len(stale)}. For one, {stale[0]}.")


def close_run() -> None:
    """The records have the last word here too, whatever flags have kept a job from running."""
    files = files_of(workflow.dag.jobs)
    for path in filter(CHECKED.__contains__, files):
        if reason := why_stale(CATALOGUE, path, CHECKED[path]):
            sys.exit(f"Error: {reason}. Run again without flags that skip jobs, or delete it.")
    lines = narration.closing_lines(CATALOGUE, files, {job.rule.name for job in workflow.dag.jobs})
    print("", *lines, sep="\n", file=sys.stderr)
