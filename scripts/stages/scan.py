"""The points of a convergence scan in one dataset."""

from intrinsicb.studies.collect import collect_scan
from stages.job import logged_job

with logged_job() as job:
    job.save(collect_scan(job.settings, job.wildcards.parameter, job.points("spectrum")))
