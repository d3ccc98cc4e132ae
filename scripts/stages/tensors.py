"""The spectrum of primordial tensors, from CAMB."""

from intrinsicb.products.comparison import tensor_spectrum
from stages.job import logged_job

with logged_job() as job:
    job.save(tensor_spectrum(job.settings))
