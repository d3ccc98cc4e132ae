"""Electrons that clump more than the linear baryons, and what that adds to the spectra."""

from math import ceil

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline
from scipy.special import expit

from intrinsicb.reionization import grids
from intrinsicb.reionization.bubbles import Bubbles
from intrinsicb.reionization.density import density_spectra, linear_powers
from intrinsicb.reionization.gas import gas_bias, nonlinear_ratio
from intrinsicb.settings.keys import Settings
from intrinsicb.thermal.background import Background
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import interpolate

WAVE_NUMBERS, MULTIPOLES = 60, 40  # per ln k and ln l, for the ripples of bubbles of one size


def ionized_share(z: Array, z_re: float, width: float) -> Array:
    """CAMB's tanh of hydrogen, from 0 to 1. It is one in (1 + z)^(3/2)."""
    return expit(2 * ((1 + z_re) ** 1.5 - (1 + z) ** 1.5) / (1.5 * np.sqrt(1 + z_re) * width))


def electron_powers(
    settings: Settings, shells: xr.Dataset, k: Array, power: Array, with_weyl: Array
) -> tuple[Array, Array]:
    """P_ee and P_e,Weyl as (k, eta), from those of the linear baryons."""
    own, z = settings.reionization, shells.z.values
    if own.gas == "nonlinear":
        ratio, bias = nonlinear_ratio(settings, k, z), gas_bias(k, own.k_gas)[:, None]
        power, with_weyl = ratio * bias**2 * power, ratio * bias * with_weyl
    if own.bubble_radius is not None:
        bubbles = Bubbles(k, own.bubble_radius, own.bubble_scatter, own.projection_boost)
        ionized = ionized_share(z, float(shells.z_re), own.width)
        # A bubble frees the electron of hydrogen and one of helium.
        contrast = (1 + Background(settings.cosmology).helium_ratio) / shells.x_e.values
        bias = 1 + contrast * bubbles.response(ionized, own.bubble_bias)
        power, with_weyl = bias**2 * power + contrast**2 * bubbles.shot_noise(ionized, power), bias * with_weyl
    return power, with_weyl


def excess_spectra(settings: Settings, shells: xr.Dataset, highest: int) -> dict[str, Array]:
    """What gas and bubbles add to each of the `density_spectra`, from l = 0 to `highest`.

    `shells` is the dataset `late_power`, whose quadrupole has A_s = 1.
    """
    cosmology, boost, own_k = settings.cosmology, settings.reionization.projection_boost, shells.k.values
    k = np.geomspace(own_k[0], grids.K_END, ceil(boost * WAVE_NUMBERS * np.log(grids.K_END / own_k[0])))
    fields = (interpolate(np.log(own_k), shells[name].values, np.log(k)) for name in ("delta_b", "weyl"))
    power, with_weyl = cosmology.A_s * np.array(linear_powers(cosmology, k, *fields))
    clumped, clumped_with_weyl = electron_powers(settings, shells, k, power, with_weyl)

    ell = grids.multipoles(grids.L_END, boost * MULTIPOLES)
    spectra = density_spectra(shells, k, clumped - power, clumped_with_weyl - with_weyl, ell)
    log_ell = np.log(np.arange(2, highest + 1).clip(max=ell[-1]))
    return {name: np.pad(CubicSpline(np.log(ell), cl)(log_ell), (2, 0)) for name, cl in spectra.items()}
