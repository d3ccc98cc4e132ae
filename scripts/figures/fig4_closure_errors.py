"""Figure 4: the errors that plain truncation and the closing relations leave."""

from figures.style import BLACK, ORANGE, figure_job

with figure_job(height=4.4) as (job, figure):
    multipoles = job.read("illustrations").Delta_I.sel(eta=slice(250, None))
    error = abs(multipoles - multipoles.sel(closure="long_hierarchy"))
    axes = figure.subplots()
    for l, colour in ((8, BLACK), (2, ORANGE)):
        for closure, dashes in (("closing_relations", "-"), ("truncation", "--")):
            label = rf"$\Delta^{{(1)}}_{{I,{l}0}}$, {closure.replace('_', ' ')}"
            axes.semilogy(error.eta, error.sel(l=l, closure=closure), dashes, color=colour, label=label)
    axes.set(xlabel=r"$\eta$ [Mpc]", ylabel=r"absolute error at $k=0.1$/Mpc, $\ell_\mathrm{cut}=9$")
    axes.set_ylim(1e-6 * error.max(), 3 * error.max())
    figure.legend(loc="outside upper center", ncols=2)
