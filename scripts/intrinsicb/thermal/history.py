"""The recombination dataset as functions of conformal time."""

from functools import cached_property

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from intrinsicb.settings.scales import Scales
from intrinsicb.storage.datasets import recorded_settings
from intrinsicb.thermal.background import Background
from intrinsicb.tools.arrays import Array

A_INI = 1e-6  # BFK section 4.2


class History:
    """Splines in ln(eta). Times are in Mpc."""

    def __init__(self, recombination: xr.Dataset) -> None:
        self._table = table = recombination.isel(z=slice(None, None, -1))
        self.background = Background(recorded_settings(recombination).cosmology)
        self.eta_0, self.eta_rec = float(table.eta_0), float(table.eta_rec)
        self.sound_horizon = float(table.sound_horizon)
        self.scales = Scales(self.eta_rec, self.sound_horizon, self.eta_0)
        self.is_perturbed = "linear_response" in table
        self._log_eta = np.log(table.eta.values)
        self._log_a = CubicSpline(self._log_eta, np.log(table.a.values))
        self._log_x_e = CubicSpline(self._log_eta, np.log(table.x_e.values))
        self._depth = CubicSpline(self._log_eta, table.optical_depth.values)
        self.eta_ini = float(np.exp(np.interp(np.log(A_INI), np.log(table.a.values), self._log_eta)))

    def a(self, eta: Array) -> Array:
        return np.exp(self._log_a(np.log(eta)))

    def scattering_rate(self, eta: Array) -> Array:
        """|kappa'|."""
        return self.background.scattering_rate(self.a(eta), np.exp(self._log_x_e(np.log(eta))))

    def optical_depth(self, eta: Array) -> Array:
        """kappa, from eta to today."""
        return self._depth(np.log(eta))

    def visibility(self, eta: Array) -> Array:
        return self.scattering_rate(eta) * np.exp(-self.optical_depth(eta))

    def time_at_depth(self, depth: float) -> float:
        return float(np.interp(-depth, -self._table.optical_depth.values, self._table.eta.values))

    def rates(self, eta: Array) -> tuple[Array, Array, Array]:
        """|kappa'|, H_C and R, as the photon and electron equations take them."""
        a = self.a(eta)
        return self.scattering_rate(eta), self.background.hubble(a), self.background.baryon_loading(a)

    def densities(self, eta: Array) -> tuple[Array, Array, Array, Array]:
        """(8 pi G / 3) a^2 rho of photons, neutrinos, baryons and dark matter, as the Einstein equations take them.

        Massive neutrinos stream as if massless. Weighting them by rho + p keeps adiabatic modes exact.
        """
        a, background = self.a(eta), self.background
        density, pressure = background.neutrinos(a)
        return background.photons(a), 0.75 * (density + pressure), background.baryons(a), background.dark_matter(a)

    @cached_property
    def _response(self) -> CubicSpline:
        return CubicSpline(self._log_eta, self._table.linear_response.values)

    def linear_response(self, eta: Array) -> Array:
        """See `perturbed.linear_response`."""
        return self._response(np.log(eta))
