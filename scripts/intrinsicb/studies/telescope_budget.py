"""The measured errors of a telescope's results."""

from collections.abc import Callable, Mapping

import numpy as np
import xarray as xr

from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset, recorded_settings


def _of_spectrum(base: xr.Dataset, run: xr.Dataset) -> xr.DataArray:
    return ((run.cl_bb_total - base.cl_bb_total) / base.cl_bb_total.where(base.cl_bb_total > 0)).fillna(0)


def _of_bispectrum(base: xr.Dataset, run: xr.Dataset) -> xr.DataArray:
    """The four fields of a triangle count together, each over the rms of its legs. One alone may pass through zero."""
    change, size = (
        np.sqrt((b**2 / base.leg_power).sum("fields")) for b in (run.bispectrum - base.bispectrum, base.bispectrum)
    )
    return (change / size.where(size > 0)).fillna(0)


def _of_forecast(base: xr.Dataset, run: xr.Dataset) -> xr.DataArray:
    """The sum of the biases may vanish, so its change is over the sum of their sizes."""
    sizes = {f"sigma_r{ending}": base[f"sigma_r{ending}"] for ending in ("", "_marginal")}
    sizes |= {f"r_bias_total{ending}": abs(base[f"r_bias{ending}"]).sum() for ending in ("", "_marginal")}
    sizes |= {"signal_to_noise": base.signal_to_noise}
    change = [float(run[name] - base[name]) / (float(size) or 1) for name, size in sizes.items()]
    return xr.DataArray(change, {"quantity": ("quantity", list(sizes), {"units": "1", "long_name": "what changes"})})


CHANGES: dict[str, Callable[[xr.Dataset, xr.Dataset], xr.DataArray]] = {
    "observed": _of_spectrum,
    "bispectrum": _of_bispectrum,
    "forecast": _of_forecast,
}


def _value(run: xr.Dataset, key: str) -> float:
    section, _, name = key.rpartition(".")
    return float(getattr(getattr(recorded_settings(run), section or "numerics"), name))


def telescope_budget(settings: Settings, base: xr.Dataset, runs: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """The relative change in each of the runs of `variants.raised_telescope`, by the key that it raises."""
    change = xr.concat([CHANGES[base.kind](base, run) for run in runs.values()], "setting")
    error, values = (change**2).sum("setting") ** 0.5, [_value(run, key) for key, run in runs.items()]
    variables = {
        "relative_change": (change.dims, change.values, "1", "change when the setting is raised"),
        "relative_error": (error.dims, error.values, "1", "the changes in quadrature"),
        "raised_to": ("setting", values, "that of the setting", "raised value"),
    }
    setting = {"setting": (np.array(list(runs)), "1", "key of numerics, or of reionization")}
    return make_dataset(f"{base.kind}_budget", settings, variables, setting).assign_coords(change.coords)


def budget_summary(name: str, budget: xr.Dataset) -> str:
    """The largest error, and where most of it comes from."""
    (dimension,) = budget.relative_error.dims
    worst = budget.isel({dimension: int(np.argmax(budget.relative_error.values))})
    return (
        f"{name}: the numerical error of {budget.kind.removesuffix('_budget')} is at most "
        f"{float(worst.relative_error):.2%}, at {dimension} = {worst[dimension].item()} and mostly from "
        f"{abs(worst.relative_change).idxmax().item()}.\n"
    )
