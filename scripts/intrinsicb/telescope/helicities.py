"""The stage of the power of D and y, helicity by helicity.

|m| = 1 and 2 go as in `quadrature.covariance`, on the full sky. The higher ones never scatter again, so they need no
hierarchy. They vanish for modes along the ray, which make the lowest multipoles, and so the flat sky serves them.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations_with_replacement, product
from math import ceil

import numpy as np
import xarray as xr

from intrinsicb.angular.streaming import streamed
from intrinsicb.first_order.primordial import potential_power
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.covariance import Covariance
from intrinsicb.quadrature.emission import visible_emission
from intrinsicb.quadrature.line_of_sight import nodes_in_use
from intrinsicb.quadrature.projection import k_integrals
from intrinsicb.quadrature.triangles import ConvolutionRule
from intrinsicb.second_order.components import HELICITIES, multipoles
from intrinsicb.second_order.emitted import EMITTED, EMITTED_TERMS, INTO_E2
from intrinsicb.second_order.normalisation import angular_weight
from intrinsicb.second_order.sources import SourceTable, expanded
from intrinsicb.settings.keys import Numerics, Settings
from intrinsicb.settings.sampling import streamed_multipoles
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.telescope.flat_sky import distance, flat_projection
from intrinsicb.telescope.parts import SCATTERED, SCATTERED_AXIS, TEMPERATURE
from intrinsicb.telescope.quadrupole import Quadrupole, stored_quadrupoles
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import POINTS
from intrinsicb.tools.parallel import for_each

FIELDS = ("E", "B")
PAIRS = list(combinations_with_replacement(range(len(SCATTERED)), 2))
# Sources are formed for two helicities at a time. These pairs hold up to 3% and 0.15% of the power, and so get this
# share of the source multipoles and of the density of triangles, and its square of the wave numbers.
HIGHER = {(3, 4): 0.7, (5, 6): 0.5}
FLAT_FROM = 300, 900  # k chi, between which the flat sky takes over the small terms with y
# High source multipoles count at high k only, and cost as their cube. Below this k eta_rec, this share of them is used.
FEWER, FEWEST_MULTIPOLES = {30: 0.6, 50: 0.8}, 9


class Emission:
    """The multipoles at eta_rec that each triangle makes in 4 D and 4 y, for two helicities and A_s = 1."""

    def __init__(self, settings: Settings, history: History, transfer: xr.Dataset, helicities: Sequence[int]) -> None:
        self.history, self.helicities, self.n_l = history, helicities, settings.numerics.n_l
        self.grid = grids.TimeGrid(history, settings.numerics, metric=True)
        self.start = min(
            int(np.searchsorted(self.grid.eta, history.time_at_depth(grids.OPAQUE))), self.grid.eta.size - 2
        )
        lowest = max(min(helicities), 2)
        found = expanded(settings, multipoles(lowest, self.n_l, *EMITTED), EMITTED_TERMS)
        components = list(dict.fromkeys(one.component for one in found))
        table = SourceTable(settings, components, EMITTED_TERMS, helicities)
        self.sources = Sources(table, history, transfer.isel(eta=slice(self.start, None)))
        self.emitted = multipoles(lowest, self.n_l, *FIELDS)
        self.gather = np.zeros((len(SCATTERED), len(self.emitted), len(components)), np.float32)
        for n, (name, l) in enumerate(components):
            self.gather[:, self.emitted.index((EMITTED[name].field, l)), n] = EMITTED[name][1:]
        power = potential_power(replace(settings.cosmology, A_s=1.0))
        self.rule = ConvolutionRule(history, settings.numerics, power)

    def amplitudes(self, k: float, quadrupole: Quadrupole | None = None) -> Array:
        """As `Convolution.amplitudes`, but (part, m, triangle, multipole). The `quadrupole` scatters again."""
        (times, shares), (triangles, weights) = visible_emission(self.history, self.grid, k), self.rule(k)
        nodes = nodes_in_use(shares[:, self.start :])
        shares = shares[:, self.start : self.start + nodes].T.copy()
        x = k * (self.history.eta_rec - times)
        l_top = streamed_multipoles(np.abs(x).max(), self.n_l)
        streaming = [
            streamed(m, self.emitted, x, FIELDS, l_top).reshape(-1, l_top * len(FIELDS)) for m in self.helicities
        ]
        result = np.empty((len(SCATTERED), len(self.helicities), weights.size, l_top * len(FIELDS)), np.float32)
        for piece, sources in self.sources.in_pieces(triangles, nodes):
            at_times = (sources.reshape(-1, nodes) @ shares).reshape(*sources.shape[:3], times.size)
            for p, j in np.ndindex(result.shape[:2]):
                emitted = self.gather[p] @ at_times[j]
                if quadrupole is not None:
                    emitted[:, self.emitted.index(("E", 2))] += np.float32(INTO_E2) * quadrupole.values[p, j, piece]
                result[p, j, piece] = emitted.reshape(len(emitted), -1) @ streaming[j]
        return result * np.sqrt(weights, dtype=np.float32)[:, None]


def emitted_covariance(
    settings: Settings,
    history: History,
    transfer: xr.Dataset,
    helicities: Sequence[int],
    at: Sequence[tuple[float, Quadrupole | None]],
    threads: int = 1,
) -> Covariance:
    """At these k, each with its quadrupole if it has one. The spectra are each of the PAIRS at each helicity."""
    n = settings.numerics
    shares = [next((share for phase, share in FEWER.items() if k * history.eta_rec < phase), 1) for k, _ in at]
    n_l = [max(ceil(share * n.n_l), min(n.n_l, FEWEST_MULTIPOLES)) for share in shares]
    emissions = {
        own: Emission(replace(settings, numerics=replace(n, n_l=own)), history, transfer, helicities)
        for own in set(n_l)
    }

    def power(i: int) -> Array:
        amplitudes = emissions[n_l[i]].amplitudes(*at[i])
        return np.concatenate([amplitudes[one].mT @ amplitudes[other] for one, other in PAIRS])

    powers = for_each(power, range(len(at))[::-1], threads, f"helicities {helicities}")[::-1]
    return Covariance.padded(len(PAIRS) * list(helicities), np.array([k for k, _ in at]), FIELDS, powers)


def _coarser(n: Numerics, share: float) -> Numerics:
    n_k = max(ceil(share**2 * n.n_k), POINTS)
    return replace(n, n_l=ceil(share * n.n_l), triangle_boost=share * n.triangle_boost, n_k=n_k)


def _full_sky(settings: Settings, history: History, covariance: Covariance, ell: Array, threads: int) -> Array:
    integrals = k_integrals(replace(settings, spectra=("BB",)), history, covariance, ell, threads)[0]
    return angular_weight(replace(settings.cosmology, tau_reio=0.0), ell) * integrals


def _full_for_long_modes(settings: Settings, history: History, covariance: Covariance, ell: Array) -> Array:
    """The flat sky, mended by what it misses of the long modes. Short ones make a high l, or lie along the ray."""
    n, (first, last) = settings.numerics, np.array(FLAT_FROM) / distance(history)
    kept = max(int(np.searchsorted(covariance.k, last)) + 1, POINTS)
    k, l_top = covariance.k[:kept], covariance.l_top[:kept]
    share = (1 + np.cos(np.pi * ((k - first) / (last - first)).clip(0, 1))) / 2
    power = covariance.power[:, :kept, : l_top.max(), :, : l_top.max()] * share.reshape(-1, 1, 1, 1, 1)
    long, short_range = covariance._replace(k=k, power=power, l_top=l_top), replace(n, k_max=k[-1])
    flat = flat_projection(history, n, covariance, ell) - flat_projection(history, short_range, long, ell)
    return TEMPERATURE**2 * flat + _full_sky(replace(settings, numerics=short_range), history, long, ell, 1)


def helicity_power(
    settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, quadrupole: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """C_l^BB between D and y at each helicity, for A_s = 1 and without reionization, as far as k_max gives any."""
    history, numerics = History(recombination), settings.numerics
    ell = grids.multipoles(history, replace(numerics, l_max=ceil(numerics.k_max * history.eta_0)))
    spectra = np.zeros((max(HIGHER)[-1], len(SCATTERED), len(SCATTERED), ell.size))

    def keep(helicities: Sequence[int], found: Array) -> None:
        for ((one, other), m), cl in zip(product(PAIRS, helicities), found, strict=True):
            spectra[m - 1, one, other] = spectra[m - 1, other, one] = cl

    scattering = [(one.k, one) for one in stored_quadrupoles(quadrupole)]
    covariance = emitted_covariance(settings, history, transfer, HELICITIES, scattering, threads)
    of_degree, with_y = (covariance.only(own) for own in (slice(len(HELICITIES)), slice(len(HELICITIES), None)))
    found = _full_sky(settings, history, of_degree, ell, threads), _full_for_long_modes(settings, history, with_y, ell)
    keep(HELICITIES, np.concatenate(found))
    for helicities, share in HIGHER.items():
        coarse = _coarser(numerics, share)
        if coarse.n_l >= helicities[0]:
            at = [(k, None) for k in grids.wave_numbers(history, coarse).tolist()]
            covariance = emitted_covariance(
                replace(settings, numerics=coarse), history, transfer, helicities, at, threads
            )
            keep(helicities, TEMPERATURE**2 * flat_projection(history, numerics, covariance, ell))
    return make_dataset(
        "helicity_power",
        settings,
        {"cl_bb": (("m", "part", "other_part", "ell"), spectra, "1", "C_l^BB for A_s = 1 and no reionization")},
        {
            "m": (np.arange(1, len(spectra) + 1), "1", "helicity |m|"),
            **dict.fromkeys(("part", "other_part"), SCATTERED_AXIS),
            "ell": (ell, "1", "multipole"),
        },
    )
