"""Background and recombination."""

from intrinsicb.thermal.recombination import recombination_history
from stages.job import logged_job

with logged_job() as job:
    job.save(recombination_history(job.settings))
