"""The projection of the late fields."""

from intrinsicb.reionization.power import late_power
from stages.job import logged_job

with logged_job() as job:
    (fields,) = job.load("late_fields")
    job.save(late_power(job.settings, fields, job.threads))
