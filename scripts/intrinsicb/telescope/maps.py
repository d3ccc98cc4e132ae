"""The stage of the first-order T and E on the flat sky, and the part M that is their product."""

from dataclasses import replace

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from intrinsicb.angular.couplings import rotation
from intrinsicb.first_order.primordial import Power
from intrinsicb.first_order.today import line_of_sight_sources
from intrinsicb.settings.keys import Numerics, Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.telescope.flat_sky import FlatTriangles, both_signs, distance, rooted_grid
from intrinsicb.telescope.parts import TEMPERATURE
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import POINTS, interpolate, stencil
from intrinsicb.tools.radau import Panels

FIELDS = ("T", "E")
SOURCES = (("T", 0, 0), ("T", 1, 0), ("T", 2, 0), ("E", 2, 2))  # of `line_of_sight_sources`: field, l and spin
ACROSS, ALONG = 18, 54  # densities of the two `rooted_grid`s. The second is interpolated linearly.
TIME_STEP = 0.012  # in eta_rec
FADES_FROM, FADES_BY = 4.0, 6.0  # in eta_rec. Later sources are too close to us for one flat sky.


def first_order_maps(settings: Settings, recombination: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """T and E per unit potential and without reionization, for k_z >= 0. At -k_z they are the conjugates."""
    history, n = History(recombination), settings.numerics
    edges, k, table = line_of_sight_sources(history, replace(n, n_l=Numerics.n_l), n.k_max, threads)
    step, end = min(TIME_STEP * history.eta_rec, 1.5 / n.k_max), min(FADES_BY * history.eta_rec, history.eta_0)
    eta = np.arange(history.time_at_depth(grids.OPAQUE), end, step)
    progress = ((eta / history.eta_rec - FADES_FROM) / (FADES_BY - FADES_FROM)).clip(0, 1)
    sources = CubicSpline(Panels(edges).nodes, table, axis=2)(eta) * step * (1 + np.cos(np.pi * progress)) / 2

    across, along = (rooted_grid(history, n, density * n.bessel_boost) for density in (ACROSS, ALONG))
    across = across[1:]
    integrals = sources @ np.exp(1j * np.outer(eta - history.eta_rec, along))
    length, theta = np.hypot(across[:, None], along), np.arctan2(across[:, None], along)
    first, weights = stencil(k, length.clip(max=n.k_max).ravel())
    near, weights = first.reshape(length.shape), weights.reshape(*length.shape, POINTS) * (length <= n.k_max)[..., None]
    maps = np.zeros((len(FIELDS), *length.shape), complex)
    for s, (field, l, spin) in enumerate(SOURCES):
        source = sum(weights[..., i] * integrals[near + i, s, np.arange(along.size)] for i in range(POINTS))
        maps[FIELDS.index(field)] += TEMPERATURE * (-1j) ** l * rotation(l, spin, theta) * source
    dimensions = ("field", "k_perp", "k_z")
    return make_dataset(
        "maps",
        settings,
        {
            "real": (dimensions, maps.real, "1", "real part of the field today, per unit primordial potential"),
            "imaginary": (dimensions, maps.imag, "1", "its imaginary part"),
        },
        {
            "field": (np.array(FIELDS), "1", "first-order field"),
            "k_perp": (across, "1/Mpc", "wave number across the ray"),
            "k_z": (along, "1/Mpc", "wave number along the ray"),
        },
    )


class Maps:
    """The maps of a primordial spectrum. `weighted` is P_Phi k^3 X* / (2 pi chi^2), which each leg integrates."""

    def __init__(self, history: History, maps: xr.Dataset, power: Power) -> None:
        self.across, self.along = maps.k_perp.values, maps.k_z.values
        values, length = maps["real"].values + 1j * maps.imaginary.values, np.hypot(self.across[:, None], self.along)
        self.weighted = power(length) * length**3 * values.conj() / (2 * np.pi * distance(history) ** 2)
        spectra = np.einsum("xlz,ylz,lz->lxy", self.weighted, values, both_signs(self.along) / length**3).real
        self._scaled_spectra = spectra * self.across[:, None, None] ** 2

    def at(self, scaled: Array, across: Array) -> Array:
        """A table over `across` first, which is smooth as it has been multiplied by k_perp^2, at other values."""
        return (interpolate(np.sqrt(self.across), scaled, np.sqrt(across)).T / across**2).T

    def spectra(self, across: Array) -> Array:
        """C_l as (l, field, field)."""
        return self.at(self._scaled_spectra, across)

    def bispectrum(self, triangles: FlatTriangles) -> Array:
        """Of M, as (triangle, X, Y):  C^XT_l1 C^YE_l2 sin 2 phi_2 + C^XE_l1 C^YT_l2 sin 2 phi_1."""
        (t1, e1), (t2, e2) = (self.spectra(side).transpose(2, 0, 1) for side in triangles[1:])
        sine1, sine2 = np.sin(2 * np.array(triangles.azimuths()))
        return np.einsum("tx,ty,t->txy", t1, e2, sine2) + np.einsum("tx,ty,t->txy", e1, t2, sine1)
