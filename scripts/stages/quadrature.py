"""The projection onto multipoles."""

from intrinsicb.quadrature.projection import project
from stages.job import logged_job

with logged_job() as job:
    recombination, covariance = job.load("recombination", "covariance")
    job.save(project(job.settings, recombination, covariance, job.threads))
