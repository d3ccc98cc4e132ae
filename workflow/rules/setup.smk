# Finds the package, and loads and validates the configuration.

import atexit
import gc
import os
import sys
import threading
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.settings.types import DAGSettings
from snakemake.utils import min_version

min_version("9.27")

# Python would spend over half a second collecting garbage among Snakemake's imports, most of it on the way out.
gc.freeze()
atexit.register(gc.freeze)

ROOT = Path(workflow.basedir)
SCRIPTS = ROOT / "scripts"

# In a checkout the jobs run the package beside this file, whatever else is installed.
sys.path.insert(0, str(SCRIPTS))
os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(SCRIPTS), os.getenv("PYTHONPATH")])))
# HDF5's file locks fail on some network file systems, and files are written atomically anyway.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

# Always --rerun-incomplete: redo the jobs that a kill interrupted. Snakemake seeks no default profile in workflow/,
# and attaches its DAGSettings only after it has read this file, so the value is fixed on their class.
DAGSettings.force_incomplete = property(lambda self: True, lambda self, value: None)

from stages.warm.client import ADDRESS
from stages.warm.host import start_warm_process

# Local jobs start from one warm process, which does its imports while Snakemake plans. Not so those that get an
# environment of their own, nor cluster jobs: they inherit its address, but must work within their own allocation.
os.environ.pop(ADDRESS, None)
if workflow.is_main_process and not (workflow.output_settings.dryrun or workflow.deployment_settings.deployment_method):
    start_warm_process()

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.study import Study, load_yaml, resolve_study
from intrinsicb.settings.dependencies import parameters_of
from intrinsicb.tools.memory import available_megabytes

# On one machine, start only the jobs that fit in its memory together. A cluster run has a number of nodes.
if workflow.is_main_process and workflow.nodes is None and "mem_mb" not in workflow.global_resources:
    workflow.register_resource("mem_mb", available_megabytes())


def leave_without_delay() -> None:
    """Snakemake's limit on jobs per second leaves a timer behind, and Python would wait that second for it."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer) and not thread.daemon:
            thread.cancel()


def load_study(overrides: dict) -> Study:
    """The user's keys as a layer over config/config.yaml.

    `configfile:` would merge the two, and the user's `h` would meet the default's `H0`.
    """
    local = Path("config/config.yaml")
    try:
        for path in workflow.config_settings.configfiles:
            load_yaml(path)  # Snakemake keeps the last of two equal keys; this refuses them
        study = resolve_study(load_yaml(local if local.exists() else ROOT / local), overrides)
    except ConfigError as error:
        raise WorkflowError(f"Invalid configuration. {error}") from None
    if workflow.is_main_process:
        for name, settings in study.models.items():
            logger.info(f"Model {name}")
            for key, value in parameters_of("spectrum", settings).items():
                if isinstance(value, dict):
                    value = ", ".join(f"{k} = {v}" for k, v in value.items() if v is not None)
                logger.info(f"  {key}: {value}")
        for note in study.notes:
            logger.warning(f"{'WARNING' if note.warning else 'Note'}: {note.text}")
    return study
