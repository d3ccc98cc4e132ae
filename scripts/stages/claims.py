"""The paper's claims against our numbers."""

from intrinsicb.paper.reports import claims_report
from intrinsicb.storage.files import write_text
from stages.job import logged_job

with logged_job() as job:
    recombination, spectrum, comparison, budget = job.load("recombination", "quadrature", "comparison", "error_budget")
    dipole, table = job.read("velocity_dipole", "spectrum"), job.read("equal_time")
    write_text(job.output[0], claims_report(job.settings, dipole, recombination, spectrum, comparison, table, budget))
