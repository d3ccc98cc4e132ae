"""What every script needs from Snakemake: its settings, its files and its log."""

import json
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
from intrinsicb.studies.staleness import is_dataset, points_digest, write_receipt


class Job:
    """The job that runs this script. Inputs are named after the kind of dataset that they hold."""

    def __init__(self, snakemake: Any) -> None:
        self.input, self.output, self.params = snakemake.input, snakemake.output, snakemake.params
        self.wildcards, self.threads = snakemake.wildcards, snakemake.threads
        self.settings = settings_from(self.params.get("settings", {}))
        self.options = self.params.get("options", {})
        self._points: list[xr.Dataset] | None = None

    def load(self, *kinds: str) -> list[xr.Dataset]:
        """Inputs that must have been made with this job's settings."""
        return [datasets.load_checked(self.input[kind], kind, self.settings) for kind in kinds]

    def read(self, name: str, kind: str | None = None) -> xr.Dataset:
        """An input with settings of its own."""
        return datasets.load_checked(self.input[name], kind or name, None)

    def read_all(self, name: str, kind: str) -> list[xr.Dataset]:
        """A list of such inputs."""
        return [datasets.load_checked(path, kind, None) for path in self.input[name]]

    def points(self, kind: str) -> list[xr.Dataset]:
        """The datasets that this job collects. Its own will record which they were."""
        self._points = self.read_all("points", kind)
        return self._points

    def save(self, dataset: xr.Dataset) -> None:
        if self._points is not None:
            parameters = (json.loads(point.parameters) for point in self._points)
            dataset = dataset.assign_attrs(points_digest=points_digest(parameters, self.options))
        datasets.save(dataset, self.output[0])
        print(f"Wrote {self.output[0]}: {', '.join(map(str, dataset.data_vars))} over {dict(dataset.sizes)}")
        if failure := dataset.attrs.get("camb_failure"):
            for stream in (sys.stdout, sys.__stderr__):
                print(f"WARNING: {self.output[0]}: {failure}. What needs it goes without.", file=stream, flush=True)

    def write_receipts(self) -> None:
        """For the outputs that cannot hold a record themselves."""
        sources = [path for path in (*self.input, *filter(is_dataset, self.output)) if path.startswith("results/")]
        for path in self.output:
            if path.startswith("results/") and not is_dataset(path):
                write_receipt(path, sources, self.params.get("stamp", ""))


@contextmanager
def logged_job() -> Iterator[Job]:
    """Send output to the job's log. Errors, like progress bars, also reach the terminal."""
    snakemake = sys.modules["__main__"].snakemake
    log = Path(snakemake.log[0]).open("w", buffering=1, encoding="utf-8")  # noqa: SIM115
    os.dup2(log.fileno(), sys.stdout.fileno())  # CAMB's Fortran prints there
    sys.stdout = sys.stderr = log
    try:
        yield (job := Job(snakemake))
        job.write_receipts()
    except Exception as error:
        cause = error if isinstance(error, IntrinsicbError | OSError) else repr(error)
        print(f"\nERROR in {snakemake.rule}: {cause}\nIts log is {snakemake.log[0]}\n", file=sys.__stderr__, flush=True)
        traceback.print_exc()
        sys.exit(1)
