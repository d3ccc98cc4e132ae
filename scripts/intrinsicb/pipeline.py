"""The stages in a row, in memory."""

import xarray as xr

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.second_order.covariance import source_covariance
from intrinsicb.second_order.green import green_functions
from intrinsicb.second_order.projection import project
from intrinsicb.settings import Settings


def quadrature_spectrum(settings: Settings, recombination: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """The spectrum by the fast method."""
    transfer = transfer_functions(settings, recombination, threads)
    green = green_functions(settings, recombination, threads)
    covariance = source_covariance(settings, recombination, transfer, green, threads)
    del transfer, green
    return project(settings, recombination, covariance, threads)
