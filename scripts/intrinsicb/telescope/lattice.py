"""The stage of the bispectrum on all triangles, as integrals over d^2 l1 need it, and the power that follows from it.

The sides are l1, l2 = l (cosh xi +- cos nu) / 2, where d^2 l1 = l1 l2 d xi d nu. Integrands are even and smooth in both
angles, so a midpoint rule suits them.
"""

from math import ceil
from typing import NamedTuple

import numpy as np
import xarray as xr

from intrinsicb.settings.keys import Settings
from intrinsicb.settings.survey import reach
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.telescope.bispectrum import FIELDS_AXIS, Bispectrum
from intrinsicb.telescope.flat_sky import FlatTriangles, distance
from intrinsicb.telescope.parts import PART_AXIS, PARTS
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import POINTS
from intrinsicb.tools.parallel import for_each

STEP = 0.55  # of (l1 + l2) / 2 and (l1 - l2) / 2 in k r_s, at a triangle_boost of 1. A square has the period pi / 4.
DENSITY = 0.75  # of each triangle's own sampling, whose errors average out in a sum over triangles
PER_ANGLE = 3.0  # further nodes in a unit of xi or nu
L_STEP, L_STEP_GROWS = 0.8, 14.0  # in k r_s: the step of l, and from where it widens
L_RATIO = 1.7  # of successive l, until that step is reached


class Cells(NamedTuple):
    """Of a quarter of the plane, with weights for d^2 l1 / (2 pi)^2 over the whole. `width` is a side's range."""

    triangles: FlatTriangles
    weight: Array
    width: Array


def cells(history: History, across: float, top: float, boost: float) -> Cells:
    """For the wave number `across` the ray, and sides up to `top`."""
    half, step = across / 2, STEP / history.sound_horizon
    fine = np.linspace(0, np.arccosh(max(top / half, 1.0) + 1e-6), 2000)
    count = boost * (half * np.sinh(fine) / step + PER_ANGLE * fine)
    xi = np.interp(np.arange(0.5, count[-1]), count, fine)[:, None]
    d_xi = 1 / (boost * (half * np.cosh(xi) / step + PER_ANGLE))
    d_nu = np.pi / 2 / (angles := ceil(boost * np.pi / 2 * (half / step + PER_ANGLE)))
    nu = d_nu * (np.arange(angles) + 0.5)
    one, two = half * (np.cosh(xi) + np.cos(nu)), half * (np.cosh(xi) - np.cos(nu))
    weight = 4 * one * two * d_xi * d_nu * (distance(history) / (2 * np.pi)) ** 2
    width, kept = half * np.hypot(np.sinh(xi) * d_xi, np.sin(nu) * d_nu), one <= top
    return Cells(FlatTriangles(across, one[kept], two[kept]), weight[kept], width[kept])


def power_with_maps(own: Cells, bispectrum: Array) -> Array:
    """The cross power with M of whatever has this bispectrum (..., fields, triangle): that of b^BTE sin 2 phi_2."""
    sine1, sine2 = np.sin(2 * np.array(own.triangles.azimuths()))
    _, b_te, b_et, _ = np.moveaxis(bispectrum, -2, 0)
    return (b_te * sine2 + b_et * sine1) @ own.weight / 2


def _multipoles(history: History, settings: Settings) -> Array:
    """Of B. They are fewer than those of `grids.multipoles`, as what they give is smoother and smaller."""
    n, ell, per_phase = settings.numerics, [2], distance(history) / history.sound_horizon
    while len(ell) < POINTS or ell[-2] < min(n.l_max, n.k_max * distance(history)):
        step = L_STEP * np.hypot(per_phase, ell[-1] / L_STEP_GROWS)
        ell.append(ell[-1] + max(1, round(min((L_RATIO - 1) * ell[-1] + 3, step) / n.l_boost)))
    return np.array(ell)


def triangle_lattice(
    settings: Settings, recombination: xr.Dataset, quadrupole: xr.Dataset, maps: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """For A_s = 1 and without reionization, with T and E up to the `reach` of the grids."""
    bispectrum, n = Bispectrum(settings, recombination, quadrupole, maps, threads, DENSITY), settings.numerics
    history = bispectrum.history
    chi, sampled, dense = distance(history), _multipoles(history, settings), grids.multipoles(history, n)
    top = min(reach(settings) / chi + STEP / history.sound_horizon / n.triangle_boost, n.k_max)
    every = [cells(history, across, top, n.triangle_boost) for across in bispectrum.wave_number(sampled).tolist()]
    parts = for_each(lambda own: bispectrum(own.triangles), every[::-1], threads, "all triangles")[::-1]
    cross = np.array([power_with_maps(own, values) for own, values in zip(every, parts, strict=True)])

    def maps_alone(across: float) -> Array:
        own = cells(history, across, n.k_max, n.triangle_boost)
        return power_with_maps(own, bispectrum.maps.bispectrum(own.triangles).reshape(-1, len(FIELDS_AXIS[0])).T)

    one, two, weight, width = np.hstack([[*own.triangles[1:], own.weight, own.width] for own in every])
    return make_dataset(
        "lattice",
        settings,
        {
            "bispectrum_parts": (("part", "fields", "cell"), np.concatenate(parts, axis=-1), "1", "b^BXY"),
            "l_1": ("cell", one * chi - 0.5, "1", "multipole of X"),
            "l_2": ("cell", two * chi - 0.5, "1", "multipole of Y"),
            "weight": ("cell", weight, "1", "d^2 l_1 / (2 pi)^2, with the cell's three images"),
            "width": ("cell", width * chi, "1", "range of a multipole in the cell"),
            "cell_count": ("l_b", [own.weight.size for own in every], "1", "cells, for one l_b after the other"),
            "cl_bb_cross": (("l_b", "part"), cross.reshape(-1, len(PARTS)), "1", "C_l^BB between each part and M"),
            "cl_bb_maps": ("ell", [maps_alone(k) for k in bispectrum.wave_number(dense).tolist()], "1", "that of M"),
        },
        {
            "part": PART_AXIS,
            "fields": FIELDS_AXIS,
            "l_b": (sampled, "1", "multipole of B"),
            "ell": (dense, "1", "multipole"),
        },
    )
