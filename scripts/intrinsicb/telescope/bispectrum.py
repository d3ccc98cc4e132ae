"""The bispectrum of one second-order B and two first-order fields X and Y, each T or E, on the flat sky.

    <B(l) X(-l1) Y(-l2)> = (2 pi)^2 delta(l - l1 - l2) b^BXY,   for l1 x l2 > 0.

It is odd under parity: a mirror image has the other sign, and so has the exchange of the legs with their fields.
"""

from dataclasses import replace
from itertools import product
from math import ceil

import numpy as np
import xarray as xr

from intrinsicb.first_order.primordial import potential_power
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.survey import chosen_triangles
from intrinsicb.storage.datasets import make_dataset, stamped
from intrinsicb.telescope.direct import DirectBispectrum
from intrinsicb.telescope.flat_sky import FlatTriangles, distance
from intrinsicb.telescope.maps import FIELDS, Maps
from intrinsicb.telescope.parts import PART_AXIS, PARTS, amplitudes, frequency_variables, screened_amplitude
from intrinsicb.telescope.quadrupole import scattered_quadrupoles
from intrinsicb.telescope.rescattered import RescatteredBispectrum
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.parallel import for_each

FIELDS_AXIS = (np.array([f"B{x}{y}" for x, y in product(FIELDS, FIELDS)]), "1", "fields at l_b, l_1 and l_2")
SIDES = ("l_b", "l_1", "l_2")
FINER = 1.3  # times triangle_boost. A rule that serves a sum over triangles is 10% off in single ones at l = 2800.
PIECE = 2000  # triangles in memory at once


class Bispectrum:
    """For A_s = 1 and without reionization. A lower `density` thins the tables and the nodes along the ray."""

    def __init__(
        self,
        settings: Settings,
        recombination: xr.Dataset,
        quadrupole: xr.Dataset,
        maps: xr.Dataset,
        threads: int = 1,
        density: float = 1.0,
    ) -> None:
        self.history = History(recombination)
        self.maps = Maps(self.history, maps, potential_power(replace(settings.cosmology, A_s=1.0)))
        self.direct = DirectBispectrum(settings, recombination, self.maps, density, threads)
        self.rescattered = RescatteredBispectrum(
            self.history, settings.numerics, quadrupole, self.maps, density, threads
        )

    def wave_number(self, ell: Array) -> Array:
        return (ell + 0.5) / distance(self.history)

    def __call__(self, triangles: FlatTriangles) -> Array:
        """As (part, fields, triangle)."""
        scattered = self.direct(triangles) + self.rescattered(triangles)
        parts = np.concatenate([scattered, self.maps.bispectrum(triangles)[:, None]], axis=1)
        return parts.reshape(len(parts), len(PARTS), len(FIELDS) ** 2).transpose(1, 2, 0)


def _finer(settings: Settings) -> Settings:
    n = settings.numerics
    return replace(settings, numerics=replace(n, triangle_boost=FINER * n.triangle_boost))


def fine_quadrupoles(
    settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """The stage `quadrupole` for single triangles."""
    return stamped(
        scattered_quadrupoles(_finer(settings), recombination, transfer, threads), "fine_quadrupole", settings
    )


def triangle_parts(
    settings: Settings, recombination: xr.Dataset, fine_quadrupole: xr.Dataset, maps: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """The stage of the chosen triangles, for any amplitude, optical depth and frequency."""
    numbers, names, ell = map(np.array, zip(*chosen_triangles(settings), strict=True))
    bispectrum = Bispectrum(_finer(settings), recombination, fine_quadrupole, maps, threads)
    sides, parts = bispectrum.wave_number(ell), np.zeros((len(PARTS), len(FIELDS) ** 2, len(ell)))
    has_area = 2 * ell.max(axis=1) < ell.sum(axis=1)  # the others are their own mirror image

    def fill(own: Array) -> None:
        parts[..., own] = bispectrum(FlatTriangles(sides[own[0], 0], sides[own, 1], sides[own, 2]))

    with_one_b = (np.flatnonzero(has_area & (ell[:, 0] == l_b)) for l_b in np.unique(ell[has_area, 0]))
    pieces = [piece for own in with_one_b for piece in np.array_split(own, ceil(own.size / PIECE))]
    for_each(fill, pieces, threads, "triangles")
    legs = np.einsum("txx,tyy->xyt", *(bispectrum.maps.spectra(side) for side in sides.T[1:])).reshape(parts.shape[1:])
    return make_dataset(
        "triangle_parts",
        settings,
        {
            "bispectrum_parts": (("part", "fields", "triangle"), parts, "1", "b^BXY for A_s = 1 and no reionization"),
            "leg_power": (("fields", "triangle"), legs, "1", "C^XX at l_1 times C^YY at l_2, likewise"),
            **{name: ("triangle", side, "1", "multipole") for name, side in zip(SIDES, ell.T, strict=True)},
            "series": ("triangle", names, "1", "the slice that the triangle belongs to"),
        },
        {"part": PART_AXIS, "fields": FIELDS_AXIS, "triangle": (numbers, "1", "number of the triangle")},
    ).set_coords([*SIDES, "series"])


def observed_bispectrum(settings: Settings, triangle_parts: xr.Dataset) -> xr.Dataset:
    """At the telescope's frequency."""
    parts = screened_amplitude(settings, 3) * triangle_parts.bispectrum_parts.values
    total, dimensions = np.tensordot(amplitudes(settings), parts, 1), ("fields", "triangle")
    legs = screened_amplitude(settings, 4) * triangle_parts.leg_power.values
    variables = {
        "bispectrum": (dimensions, total, "1", "b^BXY at the frequency, for l_1 x l_2 > 0"),
        "bispectrum_parts": (("part", *dimensions), parts, "1", "b^BXY of each part, without its factor of frequency"),
        "leg_power": (dimensions, legs, "1", "C^XX at l_1 times C^YY at l_2, unlensed"),
        **frequency_variables(settings),
    }
    return make_dataset("bispectrum", settings, variables, {}).assign_coords(triangle_parts.coords)
