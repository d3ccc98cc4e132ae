"""The stages in a row, in memory."""

import xarray as xr

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.quadrature.covariance import source_covariance
from intrinsicb.quadrature.green import green_functions
from intrinsicb.quadrature.projection import project
from intrinsicb.settings.keys import Settings


def quadrature_spectrum(settings: Settings, recombination: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """The spectrum by the fast method."""
    transfer = transfer_functions(settings, recombination, threads)
    green = green_functions(settings, recombination, threads)
    covariance = source_covariance(settings, recombination, transfer, green, threads)
    del transfer, green
    return project(settings, recombination, covariance, threads)
