"""A model's spectrum of reionization."""

from intrinsicb.reionization.spectrum import reionization_spectrum
from stages.job import logged_job

with logged_job() as job:
    job.save(reionization_spectrum(job.settings, *job.load("late_power", "e_mode")))
