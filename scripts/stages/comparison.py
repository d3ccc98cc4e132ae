"""The spectrum of lensing from CAMB, beside that of primordial tensors."""

from intrinsicb.products.comparison import comparison_spectra
from stages.job import logged_job

with logged_job() as job:
    comparison = comparison_spectra(job.settings, *job.load("tensors"))
    job.save(comparison)
    if "camb_failure" in comparison.attrs:
        job.warn(f"{job.wildcards.model}: {comparison.camb_failure}. Figures and claims go without.")
