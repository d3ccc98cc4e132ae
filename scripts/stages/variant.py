"""One more spectrum, or a stage that points of the sweep share, from the stages that are stored."""

from intrinsicb.studies.resume import resumed
from stages.job import logged_job

with logged_job() as job:
    kinds = [kind for kind in job.input.keys() if kind != "records"]  # noqa: SIM118
    stored = dict(zip(kinds, job.load(*kinds), strict=True))
    job.save(resumed(job.params.kind, job.settings, stored, job.threads))
