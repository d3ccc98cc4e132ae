"""Background and recombination."""

from intrinsicb.inputs.x_e.table import table_of
from intrinsicb.thermal.recombination import recombination_history
from stages.job import logged_job

with logged_job() as job:
    job.save(recombination_history(job.settings, table_of(job.settings)))
