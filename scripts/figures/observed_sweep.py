"""The observed spectrum along each swept parameter."""

from figures.style import figure_job
from figures.sweep_panels import draw_sweep

with figure_job() as (job, figure):
    draw_sweep(figure, job.read("observed_sweep"))
