"""All four second-order spectra of the scattering sources."""

from figures.style import BLACK, ELL, HELICITY, dl_label, figure_job

with figure_job(10.5, 7) as (job, figure):
    spectrum = job.read("spectrum")
    grid = figure.subplots(2, 2, sharex=True)
    for axes, name in zip(grid.flat, ("TT", "TE", "EE", "BB"), strict=True):
        dl = spectrum[f"dl_{name.lower()}"]
        axes.plot(dl.ell, dl.sum("m"), color=BLACK, label="sum")
        for m, style in HELICITY.items():
            axes.plot(dl.ell, dl.sel(m=m), **style)
        axes.set_ylabel(dl_label(name))
    for axes in grid[1]:
        axes.set_xlabel(ELL)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
