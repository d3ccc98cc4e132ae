"""The points of the sweep in one dataset."""

from intrinsicb.studies.collect import collect_sweep
from stages.job import logged_job

with logged_job() as job:
    job.save(collect_sweep(job.settings, dict(job.params.axes), job.read_all("points", "spectrum")))
