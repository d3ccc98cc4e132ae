"""The stage of reionization's B mode at the telescope's frequency, which is never the brightness."""

from dataclasses import replace

import xarray as xr

from intrinsicb.reionization.spectrum import reionization_spectrum, without_reionization
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import stamped


def late_observed(settings: Settings, *stages: xr.Dataset) -> xr.Dataset:
    """From `late_power` and `e_mode`, or from nothing in a universe that is not reionized."""
    at = replace(settings, reionization=replace(settings.reionization, frequency=settings.telescope.gigahertz))
    return stamped(
        reionization_spectrum(at, *stages) if stages else without_reionization(at), "late_observed", settings
    )
