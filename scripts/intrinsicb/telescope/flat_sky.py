"""The flat sky. Photons travel along z, and a multipole l is the wave number (l + 1/2) / chi across them.

A field is  F(k) = integral of g S(k, z, eta) exp(i k_z (eta - eta_rec)) d eta,  with S its source along z. E and B are
those of Q + iU = (E + iB) exp(2 i phi), with phi the direction of l. That E has the sign of CAMB's TE.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from intrinsicb.angular.couplings import wigner_d
from intrinsicb.quadrature.covariance import Covariance
from intrinsicb.second_order.sources import Triangles
from intrinsicb.settings.keys import Numerics
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import POINTS, interpolate, stencil

COSINES, ALONG_THE_RAY = 9, 20  # nodes of `rooted_grid`, for the power against the direction and for its integral


def distance(history: History) -> float:
    """chi, to last scattering."""
    return history.eta_0 - history.eta_rec


def rooted_grid(history: History, numerics: Numerics, density: float) -> Array:
    """From 0 to k_max, even in sqrt(k), with `density` steps up to k r_s = 1."""
    steps = max(ceil(density * (max(numerics.k_max * history.sound_horizon, 4)) ** 0.5), POINTS)
    return numerics.k_max * np.linspace(0, 1, steps + 1) ** 2


def both_signs(k_z: Array) -> Array:
    """Weights on a `rooted_grid` for the integral of an even function over all k_z. Its first node mends the rule."""
    weights = 2 * np.gradient(k_z)
    weights[0], weights[-1] = k_z[1] / 3, weights[-1] / 2
    return weights


class FlatTriangles(NamedTuple):
    """l = l1 + l2, as wave numbers across the ray. l lies along x, and l1 x l2 > 0."""

    across: float
    one: Array
    two: Array

    def azimuths(self) -> tuple[Array, Array]:
        """Of l1 and l2."""
        one, two = Triangles(*self).angles()
        return -one, -two


def b_mode_toward(m: int, l_top: int, cosine: Array) -> Array:
    """The B that unit multipoles E_lm and B_lm, with their mirror images at -m, send at an angle theta to k.

    It is per sin(m phi), where phi is the azimuth of the ray about k. The result is (cosine, l - 1, E and B).
    """
    l = np.arange(1, l_top + 1)
    plus, minus = ((-1j) ** (l % 4) * wigner_d(l, m, -spin, cosine[:, None]) for spin in (2, -2))
    return np.stack([plus - minus, -1j * (plus + minus)], axis=-1)


def flat_projection(history: History, numerics: Numerics, covariance: Covariance, ell: Array) -> Array:
    """C_l^BB of the brightness as (spectrum, l): the integral of the power along the ray, over dk_z / (2 pi chi^2)."""
    cosines = rooted_grid(history, numerics, COSINES * numerics.bessel_boost) / numerics.k_max
    l_top = covariance.power.shape[2]
    toward = {m: b_mode_toward(m, l_top, cosines).reshape(cosines.size, -1) for m in set(covariance.helicities)}
    power = np.empty((covariance.k.size, cosines.size, len(covariance.helicities)))
    for n, m in enumerate(covariance.helicities):
        both = np.concatenate([toward[m].real, toward[m].imag]).astype(np.float32)
        squares = ((both @ covariance.power[n].reshape(-1, 2 * l_top, 2 * l_top)) * both).sum(axis=-1)
        power[..., n] = (squares[:, : cosines.size] + squares[:, cosines.size :]) / 2  # the mean of sin^2

    k_z = rooted_grid(history, numerics, ALONG_THE_RAY * numerics.bessel_boost)
    result = np.empty((len(covariance.helicities), ell.size))
    for i, across in enumerate((ell + 0.5) / distance(history)):
        k = np.hypot(across, k_z)
        at_k, (first, weights) = interpolate(covariance.k, power, k.clip(max=numerics.k_max)), stencil(cosines, k_z / k)
        on_ray = np.einsum("zi,zin->zn", weights, at_k[np.arange(k.size)[:, None], first[:, None] + np.arange(POINTS)])
        result[:, i] = both_signs(k_z) * (k <= numerics.k_max) @ on_ray
    return result / (2 * np.pi * distance(history) ** 2)
