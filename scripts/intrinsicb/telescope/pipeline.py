"""The telescope's stages in a row, in memory."""

from collections.abc import Callable

import xarray as xr

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.settings.keys import Settings
from intrinsicb.telescope.bispectrum import fine_quadrupoles, observed_bispectrum, triangle_parts
from intrinsicb.telescope.helicities import helicity_power
from intrinsicb.telescope.lattice import triangle_lattice
from intrinsicb.telescope.maps import first_order_maps
from intrinsicb.telescope.observed import observed_spectrum
from intrinsicb.telescope.quadrupole import scattered_quadrupoles


def spectrum_and_lattice(
    settings: Settings, recombination: xr.Dataset, free_threads: Callable[[], int]
) -> tuple[xr.Dataset, xr.Dataset]:
    """The datasets `observed` and `lattice`. Each stage takes the threads that are free when it starts."""
    transfer = transfer_functions(settings, recombination, free_threads())
    quadrupole = scattered_quadrupoles(settings, recombination, transfer, free_threads())
    power = helicity_power(settings, recombination, transfer, quadrupole, free_threads())
    maps = first_order_maps(settings, recombination, free_threads())
    lattice = triangle_lattice(settings, recombination, quadrupole, maps, free_threads())
    return observed_spectrum(settings, power, lattice), lattice


def bispectrum_of_triangles(settings: Settings, recombination: xr.Dataset, threads: int) -> xr.Dataset:
    """The dataset `bispectrum`."""
    transfer = transfer_functions(settings, recombination, threads)
    quadrupole = fine_quadrupoles(settings, recombination, transfer, threads)
    maps = first_order_maps(settings, recombination, threads)
    return observed_bispectrum(settings, triangle_parts(settings, recombination, quadrupole, maps, threads))
