"""The spectrum of reionization along each swept parameter."""

from figures.style import figure_job
from figures.sweep_panels import draw_sweep

with figure_job() as (job, figure):
    draw_sweep(figure, job.read("reionization_sweep"))
    for axes in figure.axes:
        axes.set_xscale("log")
        axes.tick_params("x", which="minor", labelbottom=False)
