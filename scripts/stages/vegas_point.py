"""One Monte Carlo integral."""

from intrinsicb.monte_carlo.integration import vegas_point
from stages.job import logged_job

with logged_job() as job:
    recombination, transfer, green = job.load("recombination", "transfer", "green_points")
    ell, m = int(job.wildcards.ell), int(job.wildcards.m)
    job.save(vegas_point(job.settings, recombination, transfer, green, ell, m))
