"""Figure 6: the tensor spectrum at two multipoles against each numerical parameter."""

from figures.style import BLUE, GREY, figure_job

SYMBOLS = {
    "n_a": "$n_a$",
    "n_k": "$n_k$",
    "n_l": "$n_l$",
    "eta_fs": r"$\eta_\mathrm{fs}$ [Mpc]",
    "k_max": r"$k_\mathrm{max}$ [1/Mpc]",
    "l_cut": r"$\ell_\mathrm{cut}$",
}

with figure_job() as (job, figure):
    scans = [scan.cl_bb.sel(m=2) for scan in job.read_all("scans", "scan")]
    fiducial = job.read("quadrature").cl_bb.sel(m=2)
    top = min(int(cl.ell.max()) for cl in [fiducial, *scans])
    multipoles = sorted({min(100, top), min(1000, top)})
    figure.set_size_inches(1.5 + 1.8 * len(scans), 0.8 + 2.2 * len(multipoles))
    grid = figure.subplots(len(multipoles), len(scans), sharex="col", sharey="row", squeeze=False)
    for row, ell in zip(grid, multipoles, strict=True):
        row[0].set_ylabel(rf"tensor $C^{{BB}}_{{{ell}}}$")
        for axes, scan in zip(row, scans, strict=True):
            parameter = str(scan.dims[0])
            axes.axhline(fiducial.sel(ell=ell), color=GREY, linestyle="--")
            axes.plot(scan[parameter], scan.sel(ell=ell), "o-", color=BLUE, markersize=4, linewidth=0.8)
            axes.margins(0.12)
            if scan[parameter].dtype.kind == "i":
                axes.locator_params("x", integer=True, nbins=4)
            if ell == multipoles[-1]:
                axes.set_xlabel(SYMBOLS.get(parameter, parameter))
