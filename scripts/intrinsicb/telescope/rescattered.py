"""The bispectrum of the second-order quadrupole that scatters again.

Let theta be the angle of k to the ray, and psi the azimuth of k1 about k, from the direction of growing theta. Then

    K = -(sqrt(6) / 10) integral of g exp(i k_z (eta - eta_rec)) [Pi_1 sin theta sin psi - Pi_2 cos theta sin 2 psi],
    b^BXY = integral of dk1_z dk2_z / (2 pi chi^2)^2  2 P_Phi(k1) P_Phi(k2) K X*(k1) Y*(k2).

Pi_m is tabulated against the shorter leg and its angle to k. Without the m-th power of that sine it is smooth.
"""

import numpy as np
import xarray as xr
from scipy.interpolate import make_interp_spline

from intrinsicb.first_order.primordial import unit_power
from intrinsicb.quadrature.triangles import ConvolutionRule
from intrinsicb.second_order.components import HELICITIES
from intrinsicb.second_order.emitted import INTO_E2
from intrinsicb.second_order.sources import Triangles
from intrinsicb.settings.keys import Numerics
from intrinsicb.settings.sampling import wave_number_measure
from intrinsicb.telescope.along_the_ray import VALUES, Sampling, double_integrals, half_line, spline_coefficients
from intrinsicb.telescope.flat_sky import FlatTriangles, rooted_grid
from intrinsicb.telescope.maps import Maps
from intrinsicb.telescope.parts import TEMPERATURE
from intrinsicb.telescope.quadrupole import Quadrupole, stored_quadrupoles
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import stencil
from intrinsicb.tools.parallel import for_each

LEGS, COSINES = 16, 5.5  # densities of `rooted_grid` that size the table, at a triangle_boost of 1
WIDEST_STEP, LATE_TAIL = 1.4, 0.5  # in k r_s: the step along the ray, and the width of what late scattering adds
NARROWEST_STEP = 0.17  # in k r_s: the least that the widest step becomes; it suits sides of l = 30
WEIGHT_FALLS = 5.0  # in k r_s
SPLINE_DEGREE, SMALLEST_SHARE = 5, 1e-3  # in k, where a step is up to a quarter of an acoustic period


class RescatteredBispectrum:
    """The quadrupoles of each k on one grid of the shorter leg and its cosine, and their integral along the ray."""

    def __init__(
        self, history: History, numerics: Numerics, quadrupole: xr.Dataset, maps: Maps, density: float, threads: int
    ) -> None:
        self.history, self.numerics, self.maps = history, numerics, maps
        self.rule = ConvolutionRule(history, numerics, unit_power)
        density *= numerics.triangle_boost**0.5
        legs, cosines = (rooted_grid(history, numerics, n * density) for n in (LEGS, COSINES))
        self.legs, self.cosines = legs.clip(legs[1] / 100), np.linspace(-1, 1, cosines.size)
        self.to_splines = spline_coefficients(legs.size), spline_coefficients(cosines.size)
        self.tables = for_each(self._resampled, list(stored_quadrupoles(quadrupole)), threads, "quadrupoles")
        k = quadrupole.k.values
        self.shares = make_interp_spline(self._measure(k), np.eye(k.size), SPLINE_DEGREE)
        self.weighted = np.ascontiguousarray(maps.weighted.transpose(1, 2, 0)).view(float).reshape(maps.across.size, -1)
        steps = np.array([WIDEST_STEP, NARROWEST_STEP, LATE_TAIL]) / history.sound_horizon
        self.sampling = Sampling(numerics.k_max, density * numerics.bessel_boost, *steps.tolist())

    def _measure(self, k: Array) -> Array:
        return np.array([wave_number_measure(one, self.history.scales, self.numerics.eta_fs) for one in k.tolist()])

    def _weight(self, leg: Array) -> Array:
        """A polynomial spreads its errors evenly, so it is fitted to Pi times about the weight that Pi will get."""
        return np.hypot(1, leg * self.history.sound_horizon / WEIGHT_FALLS).astype(np.float32) ** -4

    def _resampled(self, quadrupole: Quadrupole) -> Quadrupole:
        """With the coefficients of splines as its values, (leg and cosine and part and m, time)."""
        k, m, own = quadrupole.k, np.array(HELICITIES), self.rule(quadrupole.k)[0]
        smooth = quadrupole.values / (np.sin(-own.angles()[1]) ** m[:, None])[..., None].astype(np.float32)
        leg = np.repeat(self.legs, self.cosines.size)
        other = np.sqrt((k - leg) ** 2 + 2 * k * leg * np.tile(1 - self.cosines, self.legs.size)).clip(self.legs[0])
        matrix = self.rule.interpolation(Triangles(k, np.maximum(leg, other), np.minimum(leg, other)))
        matrix *= self._weight(own.k2) / self._weight(np.minimum(leg, other))[:, None]
        values = matrix @ smooth.transpose(2, 0, 1, 3).reshape(own.k1.size, -1)
        values = values.reshape(leg.size, -1, m.size, quadrupole.times.size)
        # Where the leg is the longer one, it lies at the opposite azimuth, and has the smaller sine.
        values *= (np.where(leg > other, -leg / other, 1.0)[:, None] ** m)[:, None, :, None].astype(np.float32)
        along_legs = self.to_splines[0] @ values.reshape(self.legs.size, -1)
        values = self.to_splines[1] @ along_legs.reshape(len(along_legs), self.cosines.size, -1)
        return quadrupole._replace(values=values.reshape(-1, quadrupole.times.size))

    def _tables_at(self, k: Array, cosine: Array) -> Array:
        """The integral over time as (k, leg, cosine and `VALUES`), interpolated in k at a fixed theta."""
        shares = self.shares(self._measure(k)).reshape(k.size, len(self.tables))
        shares[abs(shares) < SMALLEST_SHARE] = 0
        shares /= shares.sum(axis=1, keepdims=True)
        tables = np.zeros((len(self.tables[0].values), k.size, 2), np.float32)
        for (own, times, values), share in zip(self.tables, shares.T, strict=True):
            if (found := np.flatnonzero(share)).size:
                used = slice(found[0], found[-1] + 1)
                phases = share[used] * np.exp(1j * own * np.outer(times - self.history.eta_rec, cosine[used]))
                tables[:, used] += (values @ phases.astype(np.complex64).view(np.float32)).reshape(len(values), -1, 2)
        by_k = np.ascontiguousarray(tables.view(np.complex64)[..., 0].T).view(np.float32)
        return by_k.reshape(k.size, len(self.to_splines[0]), len(self.to_splines[1]) * VALUES)

    def __call__(self, triangles: FlatTriangles) -> Array:
        """As (triangle, part, X, Y)."""
        across, (k_z, weights) = triangles.across, half_line(self.sampling, triangles.across, np.inf)
        k = np.hypot(across, k_z)
        outer = np.array([k_z, weights, across / k, k_z / k])[:, k <= self.numerics.k_max].copy()
        tables = self._tables_at(k[k <= self.numerics.k_max], outer[3])

        sides, swapped = np.sort(triangles[1:], axis=0).T, triangles.two < triangles.one
        azimuth = np.where(swapped, *triangles.azimuths()[::-1])
        short = sides[:, :1] * np.column_stack([np.cos(azimuth), np.sin(azimuth)])
        first, shares = stencil(np.sqrt(self.maps.across), np.sqrt(sides.ravel()))
        result = double_integrals(self.sampling, tables, outer, across, short, self.weighted, first, shares)
        result[swapped] = result[swapped].mT
        return -2 * 2 * TEMPERATURE * INTO_E2 * result  # two contractions, two signs of k_z, the short leg at psi + pi
