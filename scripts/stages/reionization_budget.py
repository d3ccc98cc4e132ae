"""The effect of raising each numerical setting of reionization."""

from intrinsicb.storage.files import write_text
from intrinsicb.studies.reionization_budget import budget_summary, reionization_budget
from stages.job import logged_job

with logged_job() as job:
    (base,) = job.load("reionization")
    runs = dict(zip(job.options["raised"], job.points("reionization"), strict=True))
    job.save(budget := reionization_budget(job.settings, base, runs))
    write_text(job.output.summary, budget_summary(job.wildcards.model, budget))
