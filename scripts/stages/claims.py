"""The paper's claims against our numbers."""

from intrinsicb.paper.reports import claims_report
from intrinsicb.storage.datasets import recorded_settings
from intrinsicb.storage.files import write_text
from stages.job import logged_job

with logged_job() as job:
    kinds = "recombination", "quadrature", "comparison", "equal_time", "error_budget"
    found, dipole = {kind: job.read(kind) for kind in kinds}, job.read("velocity_dipole", "spectrum")
    write_text(job.output[0], claims_report(recorded_settings(found["quadrature"]), dipole, *found.values()))
