"""A whole spectrum in one job, without stored intermediates."""

from intrinsicb.inputs.x_e.table import table_of
from intrinsicb.products.spectrum import finish_spectrum
from intrinsicb.quadrature.pipeline import quadrature_spectrum
from intrinsicb.thermal.recombination import recombination_history
from stages.job import logged_job

with logged_job() as job:
    integrated = quadrature_spectrum(
        job.settings, recombination_history(job.settings, table_of(job.settings)), job.threads
    )
    job.save(finish_spectrum(job.settings, integrated))
