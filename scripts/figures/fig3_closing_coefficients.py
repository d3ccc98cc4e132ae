"""Figure 3: the coefficients of the closing relation (4.9) at m = 2."""

from figures.style import figure_job

with figure_job() as (job, figure):
    h = job.read("illustrations").h
    axes = figure.subplots()
    for l in (7, 8):
        axes.plot(h.x, h.sel(l_closing=l), label=rf"$h_{{I,{l}2}}$")
    axes.set(xlabel=r"$k\,(\eta-\eta_\mathrm{rec})$", ylabel="closing coefficient")
    axes.legend(loc="upper right")
