"""The spectrum of primordial tensors, from CAMB."""

from intrinsicb.products.comparison import tensor_spectrum
from stages.job import logged_job

with logged_job() as job:
    tensors = tensor_spectrum(job.settings)
    job.save(tensors)
    if "camb_failure" in tensors.attrs:
        job.warn(f"{job.wildcards.model}: {tensors.camb_failure}. The spectrum will have no equivalent r.")
