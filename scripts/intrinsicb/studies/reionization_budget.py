"""The measured error of the spectrum of reionization."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset, recorded_settings
from intrinsicb.tools.arrays import Array

SPECTRA = ("total", "scattering", "screening", "kinetic", "lensing_cross")


def _spectra(run: xr.Dataset) -> Array:
    return np.array([run.dl_bb_total, *run.dl_bb_parts.sel(term=list(SPECTRA[1:-1])), run.dl_bb_lensing_cross])


def reionization_budget(settings: Settings, base: xr.Dataset, runs: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """The relative change in each run, by the key that it raises. The cross term's is relative to its largest D_l."""
    scale = _spectra(base)
    scale[-1] = abs(scale[-1]).max()
    change = np.array([(_spectra(run) - _spectra(base)) / scale for run in runs.values()])
    values = [float(getattr(recorded_settings(run).reionization, key)) for key, run in runs.items()]
    return make_dataset(
        "reionization_budget",
        settings,
        {
            "relative_change": (("setting", "spectrum", "ell"), change, "1", "change when the setting is raised"),
            "raised_to": ("setting", values, "that of the setting", "raised value"),
            "relative_error": (("spectrum", "ell"), np.linalg.norm(change, axis=0), "1", "the changes in quadrature"),
        },
        {
            "setting": (np.array(list(runs)), "1", "key of reionization"),
            "spectrum": (np.array(SPECTRA), "1", "what changes"),
            "ell": (base.ell.values, "1", "multipole"),
        },
    )


def budget_summary(name: str, budget: xr.Dataset) -> str:
    """The largest error of the total, and where most of it comes from."""
    total = budget.sel(spectrum="total")
    worst = total.sel(ell=total.relative_error.idxmax())
    return (
        f"{name}: the numerical error of reionization's total is at most {float(worst.relative_error):.2%}, "
        f"at l = {int(worst.ell)} and mostly from {abs(worst.relative_change).idxmax().item()}.\n"
    )
