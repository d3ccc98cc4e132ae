"""A model's spectrum, from the integrator that it names."""

from intrinsicb.products.spectrum import finish_spectrum
from stages.job import logged_job

with logged_job() as job:
    job.save(finish_spectrum(job.settings, *job.load(job.settings.method, "tensors")))
