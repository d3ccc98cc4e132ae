"""The paper's claims against our numbers."""

from intrinsicb.paper.reports import claims_report
from intrinsicb.storage.files import write_text
from stages.job import logged_job

with logged_job() as job:
    own = job.load("recombination", "quadrature", "comparison", "equal_time", "error_budget")
    write_text(job.output[0], claims_report(job.settings, job.read("velocity_dipole", "spectrum"), *own))
