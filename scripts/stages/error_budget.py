"""The effect of raising each setting."""

from intrinsicb.studies.collect import error_budget
from stages.job import logged_job

with logged_job() as job:
    (base,) = job.load("quadrature")
    runs = dict(zip(job.options["raised"], job.points("spectrum"), strict=True))
    job.save(error_budget(job.settings, base, runs))
