"""Figure 5: where in k1 the source correlator has its weight."""

from figures.style import figure_job

with figure_job() as (job, figure):
    integrand = job.read("illustrations").source_integrand
    axes = figure.subplots()
    for k in integrand.k.values:
        axes.semilogy(integrand.k1, integrand.sel(k=k), label=f"$k={k:g}$/Mpc")
    axes.set(xlabel="$k_1$ [1/Mpc]", xlim=(0, None), ylim=(1e-4 * integrand.max(), 2 * integrand.max()))
    axes.set_ylabel(r"$\mathrm{d}\langle S_{E,22}\,S^*_{E,22}\rangle/\mathrm{d}k_1$ at $\eta=290$ Mpc [Mpc$^4$]")
    axes.legend(loc="upper right")
