"""All the second-order spectra that the model's sources have."""

from figures.style import BLACK, ELL, HELICITY, dl_label, figure_job

with figure_job(10.5) as (job, figure):
    spectrum = job.read("spectrum")
    names = [name for name in ("TT", "TE", "EE", "BB") if f"dl_{name.lower()}" in spectrum]
    figure.set_figheight(0.6 + 1.6 * len(names))
    grid = figure.subplots(len(names) // 2, 2, sharex=True, squeeze=False)
    for axes, name in zip(grid.flat, names, strict=True):
        dl = spectrum[f"dl_{name.lower()}"]
        axes.plot(dl.ell, dl.sum("m"), color=BLACK, label="sum")
        for m, style in HELICITY.items():
            axes.plot(dl.ell, dl.sel(m=m), **style)
        axes.set_ylabel(dl_label(name))
    for axes in grid[-1]:
        axes.set_xlabel(ELL)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
