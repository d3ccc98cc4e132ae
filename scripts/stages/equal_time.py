"""The equal-time spectra of Table 1."""

from intrinsicb.paper.illustrations import table_one
from stages.job import logged_job

with logged_job() as job:
    job.save(table_one(job.settings, *job.load("recombination")))
