"""Table 1 as Markdown."""

from intrinsicb.paper.reports import table_one_report
from intrinsicb.storage.files import write_text
from stages.job import logged_job

with logged_job() as job:
    write_text(job.output[0], table_one_report(job.read("equal_time")))
