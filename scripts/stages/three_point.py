"""The three-point function."""

from intrinsicb.products.three_point import three_point_function
from stages.job import logged_job

with logged_job() as job:
    recombination, transfer = job.load("recombination", "transfer")
    job.save(three_point_function(job.settings, recombination, transfer, job.threads))
