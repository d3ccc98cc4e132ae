"""The first-order fields from the onset of reionization to today."""

from intrinsicb.reionization.fields import late_fields
from stages.job import logged_job

with logged_job() as job:
    job.save(late_fields(job.settings, job.threads))
