"""The perturbed ionization fraction, and what it does to the spectrum."""

import numpy as np

from figures.style import BLACK, ELL, GREY, HELICITY, figure_job
from intrinsicb.storage.datasets import recorded_settings

with figure_job(10.5, 4.3) as (job, figure):
    ionization = job.read("transfer").delta_x_e
    without, complete = job.read("without", "spectrum"), job.read("complete", "spectrum")
    left, right = figure.subplots(1, 2)
    for k in np.unique(ionization.k.sel(k=[0.001, 0.02, 0.05, 0.1], method="nearest")):
        left.plot(ionization.eta, ionization.sel(k=k), label=f"$k={k:.2g}$/Mpc")
    left.set_xlim(0, recorded_settings(without).numerics.eta_fs)  # an intrinsic model goes on for far longer
    left.set(xlabel=r"$\eta$ [Mpc]", ylabel=r"$\delta x_e/x_e$ per unit $\Phi$")
    right.plot(without.ell, 100 * (complete.cl_bb_total / without.cl_bb_total - 1), color=BLACK, label="sum")
    for m, style in HELICITY.items():
        right.plot(without.ell, 100 * (complete.cl_bb / without.cl_bb - 1).sel(m=m), **style)
    right.axhline(0, color=GREY, linewidth=0.6)
    right.set(xlabel=ELL, ylabel=r"change of $C_\ell^{BB}$ [%]")
    for axes in (left, right):
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
