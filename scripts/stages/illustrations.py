"""The curves of Figures 1 to 5."""

from intrinsicb.paper.illustrations import illustrations
from stages.job import logged_job

with logged_job() as job:
    job.save(illustrations(job.settings, *job.load("recombination")))
