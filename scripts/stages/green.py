"""Green functions, panel by panel."""

from intrinsicb.quadrature.green import green_functions
from stages.job import logged_job

with logged_job() as job:
    (recombination,) = job.load("recombination")
    job.save(green_functions(job.settings, recombination, job.threads))
