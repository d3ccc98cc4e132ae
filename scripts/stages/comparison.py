"""The spectrum of lensing from CAMB, beside that of primordial tensors."""

from intrinsicb.products.comparison import comparison_spectra
from stages.job import logged_job

with logged_job() as job:
    job.save(comparison_spectra(job.settings, *job.load("tensors")))
