"""Every contribution to the B mode, for one cosmology."""

from pathlib import Path

from figures.style import BLACK, BLUE, ELL, GREEN, GREY, ORANGE, RED, as_dl, dl_label, figure_job
from intrinsicb.storage.datasets import recorded_settings

EXPONENTS_OF_R = (-3, -5, -7)
DECADES = 11

with figure_job(8.0, 6.2) as (job, figure):
    paper, observed = job.read("paper", "spectrum"), job.read("observed")
    reionization, comparison = job.read("late_observed"), job.read("comparison")
    settings, ell, axes = recorded_settings(reionization), reionization.ell, figure.subplots()

    if "cl_bb_lensing" in comparison:
        axes.plot(ell, as_dl(comparison.cl_bb_lensing, comparison), "-", color=GREY, linewidth=2, label="lensing")
    cross = reionization.dl_bb_lensing_cross
    for sign, name, dashes in ((-1, "negative", (0, (5, 2))), (1, "positive", "-")):
        if (shown := sign * cross > 0).any():
            label = rf"screening $\times$ lensing, {name}"
            axes.plot(ell, abs(cross).where(shown), color=ORANGE, linestyle=dashes, label=label)
    if "cl_bb_tensor" in comparison:
        for n, exponent in enumerate(EXPONENTS_OF_R):
            tensor = as_dl(10.0**exponent * comparison.cl_bb_tensor, comparison)
            axes.plot(ell, tensor, ":", color=GREEN, label=None if n else "primordial tensors")
            at = tensor.sel(ell=3, method="nearest")
            place = {"xytext": (0, 5), "textcoords": "offset points", "ha": "center"}
            axes.annotate(f"$r=10^{{{exponent}}}$", (int(at.ell), float(at)), color=GREEN, **place)  # type: ignore[arg-type]

    seen = f"at {settings.telescope.gigahertz:g} GHz"
    axes.plot(ell, reionization.dl_bb_total, "-", color=RED, linewidth=2.5, label=f"reionization, {seen}")
    axes.plot(ell, observed.dl_bb_total, "-.", color=BLUE, linewidth=2, label=f"recombination, {seen}")
    axes.plot(ell, paper.dl_bb_total, "-", color=BLACK, linewidth=1.2, label="the paper's part, in brightness")

    name = "Model fiducial" if Path(job.input.late_observed).parts[1] == "fiducial" else "Planck 2018"
    depth = rf"$\tau={settings.cosmology.tau_reio:.3g}$, $z_\mathrm{{re}}={float(reionization.z_re):.1f}$"
    axes.set(xscale="log", yscale="log", xlabel=ELL, ylabel=dl_label(), title=f"{name}: {depth}")
    top = 3 * axes.dataLim.ymax
    axes.set_ylim(max(top / 10**DECADES, axes.dataLim.ymin / 3), top)
    figure.legend(loc="outside lower center", ncols=3, columnspacing=1.2)
