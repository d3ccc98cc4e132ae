"""The telescope's stages in a row, in memory."""

import xarray as xr

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.settings.keys import Settings
from intrinsicb.telescope.bispectrum import fine_quadrupoles, observed_bispectrum, triangle_parts
from intrinsicb.telescope.helicities import helicity_power
from intrinsicb.telescope.lattice import triangle_lattice
from intrinsicb.telescope.maps import first_order_maps
from intrinsicb.telescope.observed import observed_spectrum
from intrinsicb.telescope.quadrupole import scattered_quadrupoles


def spectrum_and_lattice(settings: Settings, recombination: xr.Dataset, threads: int) -> tuple[xr.Dataset, xr.Dataset]:
    """The datasets `observed` and `lattice`."""
    transfer = transfer_functions(settings, recombination, threads)
    quadrupole = scattered_quadrupoles(settings, recombination, transfer, threads)
    power = helicity_power(settings, recombination, transfer, quadrupole, threads)
    maps = first_order_maps(settings, recombination, threads)
    lattice = triangle_lattice(settings, recombination, quadrupole, maps, threads)
    return observed_spectrum(settings, power, lattice), lattice


def bispectrum_of_triangles(settings: Settings, recombination: xr.Dataset, threads: int) -> xr.Dataset:
    """The dataset `bispectrum`."""
    transfer = transfer_functions(settings, recombination, threads)
    quadrupole = fine_quadrupoles(settings, recombination, transfer, threads)
    maps = first_order_maps(settings, recombination, threads)
    return observed_bispectrum(settings, triangle_parts(settings, recombination, quadrupole, maps, threads))
