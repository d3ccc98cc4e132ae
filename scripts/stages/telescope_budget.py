"""The effect of raising each numerical setting on an observed spectrum, a bispectrum or a forecast."""

from intrinsicb.storage.files import write_text
from intrinsicb.studies.telescope_budget import budget_summary, telescope_budget
from stages.job import logged_job

with logged_job() as job:
    kind = job.wildcards.result
    runs = dict(zip(job.options["raised"], job.points(kind), strict=True))
    job.save(budget := telescope_budget(job.settings, job.read("result", kind), runs))
    write_text(job.output.summary, budget_summary(job.wildcards.model, budget))
