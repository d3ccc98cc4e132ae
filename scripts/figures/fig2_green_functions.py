"""Figure 2: quadrupole Green functions times the scattering rate."""

from figures.style import BLACK, GREY, ORANGE, SOURCE_TIME, figure_job

with figure_job(height=4.4) as (job, figure):
    data = job.read("illustrations")
    g = data.scattering_rate * data.G.sel(k_green=0.03, column="E2")
    axes = figure.subplots()
    axes.plot(g.eta, g.sel(m=2, row="E2"), "-", color=BLACK, label=r"$G_{(E,22),(E,22)}$")
    axes.plot(g.eta, 10 * g.sel(m=2, row="I2"), "--", color=BLACK, label=r"$10\,G_{(I,22),(E,22)}$")
    axes.plot(g.eta, g.sel(m=1, row="I2"), ":", color=ORANGE, linewidth=2, label=r"$G_{(I,21),(E,21)}$")
    axes.fill_between(g.eta, data.visibility / 2, color=GREY, alpha=0.4, linewidth=0, label="visibility / 2")
    axes.set(xlabel=SOURCE_TIME, xlim=(0, 500))
    axes.set_ylabel(r"$|\dot\kappa(\eta')|\,G(500\,\mathrm{Mpc},\eta')$ at $k=0.03$/Mpc [1/Mpc]")
    figure.legend(loc="outside upper center", ncols=2)
