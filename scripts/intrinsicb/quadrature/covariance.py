"""The covariance stage: the two-point function (3.12) of BFK, but for the long way from last scattering to us.

All that is emitted is streamed freely to one time, eta_rec. The power spectrum of the multipoles there is smooth in
k, and holds all that the line of sight needs.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
import xarray as xr

from intrinsicb.angular.streaming import streamed
from intrinsicb.first_order.primordial import potential_power
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.line_of_sight import LineOfSight
from intrinsicb.quadrature.triangles import ConvolutionRule
from intrinsicb.second_order.components import HELICITIES
from intrinsicb.second_order.sources import SourceTable
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.sampling import streamed_multipoles
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.parallel import for_each


class Covariance(NamedTuple):
    """Power spectra at eta_rec, each with its helicity, as (spectrum, k, l - 1, field, l - 1, field)."""

    helicities: list[int]
    k: Array
    fields: list[str]
    power: Array
    l_top: Array  # at each k

    @classmethod
    def padded(cls, helicities: Sequence[int], k: Array, fields: Sequence[str], powers: Sequence[Array]) -> Self:
        """From one array (spectrum, multipole, multipole) for each k."""
        sizes = np.array([power.shape[1] for power in powers])
        padded = np.zeros((len(helicities), sizes.size, sizes.max(), sizes.max()), np.float32)
        for i, (size, power) in enumerate(zip(sizes, powers, strict=True)):
            padded[:, i, :size, :size] = power
        shape = (*padded.shape[:2], *2 * (sizes.max() // len(fields), len(fields)))
        return cls(list(helicities), k, list(fields), padded.reshape(shape), sizes // len(fields))

    def only(self, spectra: slice) -> Self:
        return self._replace(helicities=self.helicities[spectra], power=self.power[spectra])

    @classmethod
    def stored(cls, dataset: xr.Dataset) -> Self:
        helicities, fields = dataset.m.values.tolist(), dataset.field.values.tolist()
        return cls(helicities, dataset.k.values, fields, dataset.power.values, dataset.l_top.values)


class Convolution:
    """The multipoles at eta_rec that each triangle makes, for A_s = 1. `chosen` may keep fewer of the sources."""

    def __init__(
        self,
        settings: Settings,
        recombination: xr.Dataset,
        transfer: xr.Dataset,
        green: xr.Dataset,
        chosen: Settings | None = None,
    ) -> None:
        self.settings, self.history, self.k = settings, History(recombination), green.k.values
        self.fields = ("E", "B", "I") if {"TT", "TE"} & set(settings.spectra) else ("E", "B")
        self.sight = LineOfSight(settings, self.history, green, self.fields)
        self.sources = Sources(SourceTable(chosen or settings, self.sight.components), self.history, transfer)
        power = potential_power(replace(settings.cosmology, A_s=1.0))
        self.rule = ConvolutionRule(self.history, settings.numerics, power)

    def amplitudes(self, k_index: int) -> Array:
        """U as (m, triangle, multipole), with the weights of the triangles in it: U^T U is the power spectrum."""
        k, emitter = self.k[k_index], self.sight.at(k_index)
        triangles, weights = self.rule(k)
        x = k * (self.history.eta_rec - emitter.times)
        l_top = streamed_multipoles(np.abs(x).max(), self.settings.numerics.n_l)
        streaming = [streamed(m, self.sight.emitted, x, self.fields, l_top) for m in HELICITIES]
        result = np.empty((len(HELICITIES), weights.size, l_top * len(self.fields)), np.float32)
        for piece, sources in self.sources.in_pieces(triangles, emitter.nodes):
            for j, m in enumerate(HELICITIES):
                emitted = self.sight(emitter, m, sources[j]).reshape(len(sources[j]), -1)
                result[j, piece] = emitted @ streaming[j].reshape(emitted.shape[1], -1)
        return result * np.sqrt(weights, dtype=np.float32)[:, None]

    def dataset(self, powers: Sequence[Array]) -> xr.Dataset:
        """From one power spectrum (m, multipole, multipole) for each k."""
        *_, power, l_top = Covariance.padded(HELICITIES, self.k, self.fields, powers)
        ell, fields = np.arange(1, l_top.max() + 1), np.array(self.fields)
        return make_dataset(
            "covariance",
            self.settings,
            {
                "power": (
                    ("m", "k", "l", "field", "other_l", "other_field"),
                    power,
                    "Mpc^3",
                    "power spectrum at A_s = 1 of all that is emitted, streamed to eta_rec",
                ),
                "l_top": ("k", l_top, "1", "highest multipole that is used"),
            },
            {
                "m": (np.array(HELICITIES), "1", "helicity"),
                "k": (self.k, "1/Mpc", "wave number"),
                **dict.fromkeys(("l", "other_l"), (ell, "1", "multipole")),
                **dict.fromkeys(("field", "other_field"), (fields, "1", "field")),
            },
        )


def source_covariance(
    settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, green: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """The power spectrum between all multipoles at eta_rec. It is for A_s = 1; the projection scales it."""
    convolution = Convolution(settings, recombination, transfer, green)

    def power(k_index: int) -> Array:
        amplitudes = convolution.amplitudes(k_index)
        return amplitudes.mT @ amplitudes

    return convolution.dataset(for_each(power, range(convolution.k.size), threads, "convolution"))
