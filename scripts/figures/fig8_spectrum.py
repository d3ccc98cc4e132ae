"""Figure 8: the result, beside primordial tensors and lensing."""

from figures.style import (
    BLACK,
    ELL,
    GREEN,
    GREY,
    HELICITY,
    as_dl,
    dl_label,
    figure_job,
    note_camb_failure,
    source_label,
)

R, CLEANING = 1e-6, 40

with figure_job(10.5, 4.3) as (job, figure):
    spectrum, comparison = job.read("spectrum"), job.read("comparison")
    error = spectrum.get("dl_bb_error")
    points = {} if error is None else {"marker": "o", "markersize": 4, "linestyle": "none"}
    logarithmic, linear = figure.subplots(1, 2)
    for axes in (logarithmic, linear):
        total = {"color": BLACK, "linestyle": "-", "linewidth": 2, "label": source_label(spectrum)}
        axes.errorbar(
            spectrum.ell,
            spectrum.dl_bb_total,
            None if error is None else (error**2).sum("m") ** 0.5,
            **total | points,
        )
        for m, style in HELICITY.items():
            axes.errorbar(
                spectrum.ell,
                spectrum.dl_bb.sel(m=m),
                None if error is None else error.sel(m=m),
                **style | points,
            )
        if "cl_bb_tensor" in comparison:
            tensor = as_dl(R * comparison.cl_bb_tensor, comparison)
            axes.plot(tensor.ell, tensor, color=GREEN, linestyle=(0, (2, 1)), label="primordial tensors, $r=10^{-6}$")
        axes.set(xlabel=ELL, ylabel=dl_label())
    if "cl_bb_lensing" in comparison:
        lensing = as_dl(comparison.cl_bb_lensing / CLEANING, comparison)
        logarithmic.plot(lensing.ell, lensing, "-", color=GREY, label=f"lensing / {CLEANING}")
    logarithmic.set(xscale="log", yscale="log", ylim=(1e-7 * float(spectrum.dl_bb_total.max()), None))
    linear.set(xlim=(0, None), ylim=(0, None))
    figure.legend(*logarithmic.get_legend_handles_labels(), loc="outside upper center", ncols=5, columnspacing=1.2)
    note_camb_failure(figure, comparison)
