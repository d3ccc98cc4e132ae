"""Figure 1: the dipole's Green function, and its combination with that of the electron velocity."""

from figures.style import RED, SOURCE_TIME, figure_job

with figure_job() as (job, figure):
    g = job.read("illustrations").G.sel(m=1, k_green=0.02, row="E2")
    axes = figure.subplots()
    axes.plot(g.eta, g.sel(column="I1 - v_e/4R"), label=r"$G_{(E,21),(I,11)} - G_{(E,21),(v_e,11)}/4R$")
    axes.plot(g.eta, g.sel(column="I1"), "--", color=RED, label=r"$G_{(E,21),(I,11)}$")
    axes.set(xlabel=SOURCE_TIME, ylabel=r"$G(500\,\mathrm{Mpc},\eta')$ at $k=0.02$/Mpc", xlim=(0, 500))
    figure.legend(loc="outside upper center", ncols=2)
