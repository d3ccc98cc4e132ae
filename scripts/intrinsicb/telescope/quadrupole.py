"""The stage of the second-order quadrupoles that scatter again, triangle by triangle: BFK (3.8), for D and for y.

Only |m| = 1 and 2 have one. It does not depend on the primordial spectrum.
"""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np
import xarray as xr

from intrinsicb.angular.hierarchy import PI
from intrinsicb.first_order.primordial import unit_power
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.emission import visible_emission
from intrinsicb.quadrature.green import Response, driving_sources, green_columns
from intrinsicb.quadrature.line_of_sight import nodes_in_use
from intrinsicb.quadrature.triangles import ConvolutionRule
from intrinsicb.second_order.components import HELICITIES
from intrinsicb.second_order.distortion import DISTORTION_TERMS
from intrinsicb.second_order.gravity import GRAVITY_TERMS
from intrinsicb.second_order.sources import SourceTable
from intrinsicb.second_order.system import driving_rates
from intrinsicb.second_order.terms import TERMS
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.telescope.parts import SCATTERED, SCATTERED_AXIS
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.parallel import for_each

BATCH = 5  # wave numbers whose equations are assembled together
DRIVING_TERMS = (*TERMS, *GRAVITY_TERMS["metric"], *GRAVITY_TERMS["propagation"], *DISTORTION_TERMS)


class Quadrupole(NamedTuple):
    """Pi at one wave number, times its weight in the line of sight, as (part, m, triangle, time of emission)."""

    k: float
    times: Array
    values: Array


def stored_quadrupoles(dataset: xr.Dataset) -> Iterator[Quadrupole]:
    """For one k after the other."""
    counts = dataset.emission_count.values
    times = np.split(dataset.emission_time.values, np.cumsum(counts)[:-1])
    values = np.split(dataset.Pi.values, np.cumsum(counts * dataset.triangle_count.values)[:-1], axis=-1)
    for k, when, flat in zip(dataset.k.values.tolist(), times, values, strict=True):
        yield Quadrupole(k, when, flat.reshape(*flat.shape[:2], -1, when.size))


def scattered_quadrupoles(
    settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """Pi = I_2 - sqrt(6) E_2 per Phi(k1) Phi(k2), of the brightness and of Z, on the triangles of `ConvolutionRule`."""
    history, numerics = History(recombination), settings.numerics
    grid, rule = grids.TimeGrid(history, numerics, metric=True), ConvolutionRule(history, numerics, unit_power)
    driven = [driving_sources(settings, history, part == "y") for part in SCATTERED]
    columns = [green_columns(settings, history, part == "y") for part in SCATTERED]
    met = [[own.index(column) for column in sources.values()] for own, sources in zip(columns, driven, strict=True)]
    rates = [driving_rates(history, list(sources), grid.eta).astype(np.float32) for sources in driven]
    own_sources = slice(len(driven[0])), slice(len(driven[0]), None)
    sources = Sources(SourceTable(settings, [*driven[0], *driven[1]], DRIVING_TERMS), history, transfer)

    def at(batch: Array) -> list[Quadrupole]:
        responses = {
            (p, j): Response(settings, history, grid.panels, m, batch, part == "y")
            for p, part in enumerate(SCATTERED)
            for j, m in enumerate(HELICITIES)
        }
        found = []
        for member, k in enumerate(batch.tolist()):
            (times, shares), (triangles, _) = visible_emission(history, grid, k), rule(k)
            nodes = nodes_in_use(shares)
            greens = {
                (p, j): (response(member, [PI], shares)[0, :, :, :nodes][:, met[p]] * rates[p][:, :nodes])
                .astype(np.float32)
                .reshape(times.size, -1)
                for (p, j), response in responses.items()
            }
            values = np.empty((len(SCATTERED), len(HELICITIES), triangles.k1.size, times.size), np.float32)
            for piece, formed in sources.in_pieces(triangles, nodes):
                for (p, j), green in greens.items():
                    values[p, j, piece] = formed[j, :, own_sources[p]].reshape(formed.shape[1], -1) @ green.T
            found.append(Quadrupole(k, times, values))
        return found

    k = grids.wave_numbers(history, numerics)
    batches = np.array_split(k, ceil(k.size / BATCH))[::-1]  # the longest first
    every = [one for batch in for_each(at, batches, threads, "quadrupoles")[::-1] for one in batch]
    flat = np.concatenate([one.values.reshape(*one.values.shape[:2], -1) for one in every], axis=-1)
    return make_dataset(
        "quadrupole",
        settings,
        {
            "Pi": (("part", "m", "entry"), flat, "1", "weighted Pi: for each k, each triangle at each time"),
            "emission_time": ("emission", np.concatenate([one.times for one in every]), "Mpc", "for each k in turn"),
            "emission_count": ("k", [one.times.size for one in every], "1", "number of times of emission"),
            "triangle_count": ("k", [one.values.shape[2] for one in every], "1", "number of triangles"),
        },
        {
            "part": SCATTERED_AXIS,
            "m": (np.array(HELICITIES), "1", "helicity"),
            "k": (k, "1/Mpc", "wave number"),
        },
    )
