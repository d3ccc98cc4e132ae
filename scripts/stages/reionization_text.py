"""A model's spectrum of reionization as a text table, and its summary."""

from intrinsicb.products.reionization import reionization_summary, reionization_table
from intrinsicb.storage.files import write_text
from stages.job import logged_job

with logged_job() as job:
    spectrum, tensors = job.load("reionization", "tensors")
    write_text(job.output.table, reionization_table(spectrum))
    write_text(job.output.summary, reionization_summary(job.wildcards.model, spectrum, tensors, job.params.has_table))
