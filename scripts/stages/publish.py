"""Copy the results that are committed."""

from pathlib import Path

from intrinsicb.storage.files import atomic
from stages.job import logged_job

with logged_job() as job:
    for source, target in zip(job.input.files, job.output, strict=True):
        with atomic(target) as scratch:
            scratch.write_bytes(Path(source).read_bytes())
