"""Green functions as point values."""

from intrinsicb.monte_carlo.green_points import green_point_table
from stages.job import logged_job

with logged_job() as job:
    (recombination,) = job.load("recombination")
    job.save(green_point_table(job.settings, recombination, job.threads))
