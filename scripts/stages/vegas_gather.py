"""The Monte Carlo integrals of a model in one dataset."""

from intrinsicb.monte_carlo.integration import gather_points
from stages.job import logged_job

with logged_job() as job:
    job.save(gather_points(job.settings, job.points("vegas_point")))
