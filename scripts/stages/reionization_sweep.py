"""The spectra of reionization over the sweep, in one dataset."""

from intrinsicb.studies.collect import collect_sweep
from stages.job import logged_job

with logged_job() as job:
    points = job.read_all("points", "reionization")
    job.save(collect_sweep(job.settings, dict(job.params.axes), points, "reionization_sweep"))
