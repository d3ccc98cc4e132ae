"""The E mode that reionization screens."""

from intrinsicb.reionization.e_mode import recombination_e_mode
from stages.job import logged_job

with logged_job() as job:
    job.save(recombination_e_mode(job.settings, job.threads))
