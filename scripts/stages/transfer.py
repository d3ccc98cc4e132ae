"""First-order transfer functions."""

from intrinsicb.first_order.transfer import transfer_functions
from stages.job import logged_job

with logged_job() as job:
    (recombination,) = job.load("recombination")
    job.save(transfer_functions(job.settings, recombination, job.threads))
