"""A model's spectrum as a text table, and its summary."""

from intrinsicb.products.spectrum import text_table
from intrinsicb.products.summary import summary
from intrinsicb.storage.files import write_text
from stages.job import logged_job

with logged_job() as job:
    recombination, spectrum = job.load("recombination", "spectrum")
    write_text(job.output.table, text_table(spectrum))
    write_text(job.output.summary, summary(job.wildcards.model, job.settings, recombination, spectrum))
