"""The covariance of the line-of-sight sources."""

from intrinsicb.quadrature.covariance import source_covariance
from stages.job import logged_job

with logged_job() as job:
    recombination, transfer, green = job.load("recombination", "transfer", "green")
    job.save(source_covariance(job.settings, recombination, transfer, green, job.threads))
