"""The stages of reionization in a row."""

import xarray as xr

from intrinsicb.reionization.e_mode import recombination_e_mode
from intrinsicb.reionization.fields import late_fields
from intrinsicb.reionization.power import late_power
from intrinsicb.reionization.spectrum import reionization_spectrum
from intrinsicb.settings.keys import Settings


def reionization_from(settings: Settings, threads: int = 1, **stored: xr.Dataset) -> xr.Dataset:
    """The spectrum of reionization, computing only the stages that are not `stored` under their kind."""
    if "late_power" in stored:
        power = stored["late_power"]
    else:
        fields = stored["late_fields"] if "late_fields" in stored else late_fields(settings, threads)
        power = late_power(settings, fields, threads)
    e_mode = stored["e_mode"] if "e_mode" in stored else recombination_e_mode(settings, threads)
    return reionization_spectrum(settings, power, e_mode)
