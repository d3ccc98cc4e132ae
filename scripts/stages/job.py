"""What every script needs from Snakemake: its settings, its files and its log."""

import gc
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xarray as xr

from intrinsicb.errors import IntrinsicbError
from intrinsicb.settings.dependencies import settings_from
from intrinsicb.storage import datasets


class Job:
    """The job that runs this script. Inputs are named after the kind of dataset that they hold."""

    def __init__(self, snakemake: Any) -> None:
        self.input, self.output, self.params = snakemake.input, snakemake.output, snakemake.params
        self.wildcards, self.threads = snakemake.wildcards, snakemake.threads
        self.settings = settings_from(self.params.get("settings", {}))

    def load(self, *kinds: str) -> list[xr.Dataset]:
        """Inputs that must have been made with this job's settings."""
        return [datasets.load_checked(self.input[kind], kind, self.settings) for kind in kinds]

    def read(self, name: str, kind: str | None = None) -> xr.Dataset:
        """An input with settings of its own."""
        return datasets.load_checked(self.input[name], kind or name, None)

    def read_all(self, name: str, kind: str) -> list[xr.Dataset]:
        """A list of such inputs."""
        return [datasets.load_checked(path, kind, None) for path in self.input[name]]

    def save(self, dataset: xr.Dataset) -> None:
        datasets.save(dataset, self.output[0])
        print(f"Wrote {self.output[0]}: {', '.join(map(str, dataset.data_vars))} over {dict(dataset.sizes)}")

    def warn(self, text: str) -> None:
        """In the log and on the terminal."""
        for stream in (sys.stdout, sys.__stderr__):
            print(f"WARNING: {text}", file=stream, flush=True)


@contextmanager
def logged_job() -> Iterator[Job]:
    """Send output to the job's log. Errors, like progress bars, also reach the terminal."""
    gc.freeze()  # the collector then skips the imported libraries, which saves a tenth of a short job
    snakemake = sys.modules["__main__"].snakemake
    log = Path(snakemake.log[0]).open("w", buffering=1, encoding="utf-8")  # noqa: SIM115
    os.dup2(log.fileno(), sys.stdout.fileno())  # CAMB's Fortran prints there
    sys.stdout = sys.stderr = log
    try:
        yield Job(snakemake)
    except Exception as error:
        cause = error if isinstance(error, IntrinsicbError | OSError) else f"{error!r}; see {snakemake.log[0]}"
        print(f"\nERROR in {snakemake.rule}: {cause}\n", file=sys.__stderr__, flush=True)
        traceback.print_exc()
        sys.exit(1)
