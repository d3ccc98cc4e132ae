"""The spectrum split by groups of sources."""

from intrinsicb.products.groups import split_by_group
from stages.job import logged_job

with logged_job() as job:
    recombination, transfer, green = job.load("recombination", "transfer", "green")
    job.save(split_by_group(job.settings, recombination, transfer, green, job.threads))
