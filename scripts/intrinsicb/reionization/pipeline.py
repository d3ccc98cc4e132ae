"""The stages of reionization in a row."""

import xarray as xr

from intrinsicb.reionization.e_mode import recombination_e_mode
from intrinsicb.reionization.fields import late_fields
from intrinsicb.reionization.power import late_power
from intrinsicb.reionization.spectrum import reionization_spectrum
from intrinsicb.settings.keys import Settings


def late_stages(settings: Settings, threads: int = 1) -> tuple[xr.Dataset, xr.Dataset]:
    """The datasets `late_power` and `e_mode`."""
    return late_power(settings, late_fields(settings, threads), threads), recombination_e_mode(settings, threads)


def reionization_from(settings: Settings, threads: int = 1) -> xr.Dataset:
    """The spectrum of reionization."""
    return reionization_spectrum(settings, *late_stages(settings, threads))
