"""Lensing and primordial tensors, for a floor whose cosmology is not that of a model."""

from intrinsicb.products.comparison import comparison_spectra
from stages.job import logged_job

with logged_job() as job:
    job.save(comparison := comparison_spectra(job.settings))
    if "camb_failure" in comparison.attrs:
        job.warn(f"{comparison.camb_failure}. The floor goes without.")
