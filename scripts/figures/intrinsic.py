"""The whole B mode of recombination, beside the paper's part of it and the complete collision term."""

from typing import Any

from figures.style import BLACK, ELL, GREEN, HELICITY, ORANGE, dl_label, figure_job

CURVES: dict[str, dict[str, Any]] = {
    "all": {"color": GREEN, "linestyle": ":", "linewidth": 2, "label": "the paper's scattering sources"},
    "complete_collision": {"color": ORANGE, "linestyle": "--", "label": "the complete collision term"},
    "intrinsic": {"color": BLACK, "linestyle": "-", "linewidth": 2, "label": "the whole intrinsic B mode"},
}

with figure_job(12, 4.3) as (job, figure):
    *parts, both = panels = figure.subplots(1, 3, sharex=True, sharey=True)
    for name, style in CURVES.items():
        dl = job.read(name, "spectrum").dl_bb
        both.plot(dl.ell, dl.sum("m"), **style)
        for axes, m in zip(parts, HELICITY, strict=True):
            axes.plot(dl.ell, dl.sel(m=m), **style)
    for axes, title in zip(panels, [*(style["label"] for style in HELICITY.values()), "sum"], strict=True):
        axes.set(title=title, xlabel=ELL)
    panels[0].set(ylabel=dl_label(), xlim=(0, None), ylim=(0, None))
    figure.legend(*both.get_legend_handles_labels(), loc="outside upper center", ncols=3)
