"""The telescope's noise, and with it the variance of what it measures."""

import numpy as np
from scipy import constants

from intrinsicb.settings.keys import Settings
from intrinsicb.tools.arrays import Array

BLIND = 150.0  # the exponent of the beam from which nothing is measured. Its square must not overflow.
OF_T_AND_E = np.diag([1 / 2, 1])  # T takes the light of both polarizations


def noise_power(settings: Settings, ell: Array) -> Array:
    """N_l = w^2 exp[l (l + 1) theta^2 / (8 ln 2)] of E and of B, raw and dimensionless."""
    own = settings.telescope
    depth = own.noise * constants.arcmin * constants.micro / settings.cosmology.T_cmb
    return depth**2 * np.exp(
        np.minimum(ell * (ell + 1.0) * (own.beam * constants.arcmin) ** 2 / (8 * np.log(2)), BLIND)
    )


def b_mode_variance(settings: Settings, ell: Array, cl_lensing: Array) -> Array:
    """a C_l^lensing + N_l, where a is the share that delensing leaves."""
    return settings.telescope.residual_lensing * cl_lensing + noise_power(settings, ell)
