"""A spectrum of reionization, from the stages that are stored."""

from intrinsicb.reionization.pipeline import reionization_from
from intrinsicb.reionization.spectrum import without_reionization
from stages.job import logged_job

with logged_job() as job:
    kinds = [kind for kind in job.input.keys() if kind != "records"]  # noqa: SIM118
    stored = dict(zip(kinds, job.load(*kinds), strict=True))
    if job.settings.cosmology.tau_reio > 0:
        job.save(reionization_from(job.settings, job.threads, **stored))
    else:  # only a point of a sweep gets here
        job.save(without_reionization(job.settings))
