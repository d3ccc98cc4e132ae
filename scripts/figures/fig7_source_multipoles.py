"""Figure 7: the spectrum for each number of source multipoles."""

from figures.style import ELL, HELICITY, dl_label, figure_job

with figure_job(height=7) as (job, figure):
    dl = job.read("scan").dl_bb
    panels = figure.subplots(2, sharex=True)
    for axes, m in zip(panels, (2, 1), strict=True):
        for n_l in dl.n_l.values:
            axes.plot(dl.ell, dl.sel(m=m, n_l=n_l), label=f"$n_l={n_l}$")
        axes.set(ylabel=dl_label(), ylim=(0, None), title=HELICITY[m]["label"])
    panels[1].set_xlabel(ELL)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5, columnspacing=1)
