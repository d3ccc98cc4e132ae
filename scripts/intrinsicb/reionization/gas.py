"""Nonlinear gas: the clustering of matter in HMcode 2020 (Mead et al. 2021), smoothed by pressure and feedback."""

from math import ceil

import camb
import numpy as np
from scipy.interpolate import CubicSpline, make_interp_spline

from intrinsicb.errors import NumericalError
from intrinsicb.reionization.history import scalar_parameters
from intrinsicb.settings.keys import Settings
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.isolated import isolated

EARLIEST_Z = 10.0  # before it the ratio to the linear power is held
REDSHIFTS = 16
REACH = 4.0  # of HMcode, in `k_max`; the ratio goes on as a power law


def gas_bias(k: Array, k_gas: float) -> Array:
    """b_g, the contrast of the gas over that of matter: the fit that Gorce et al. use, after Shaw et al. 2012."""
    return np.sqrt((np.exp(-k / k_gas) + 1 / (1 + (k / (2 * k_gas)) ** 2)) / 2)


def _hmcode(settings: Settings, z: Array) -> tuple[Array, Array]:
    """CAMB's wave numbers, and the logarithm of the nonlinear over the linear power as (z, k)."""
    parameters = scalar_parameters(settings)
    parameters.InitPower.As = settings.cosmology.A_s
    parameters.WantCls = parameters.Want_CMB = parameters.Reion.Reionization = False
    parameters.set_matter_power(z[::-1], REACH * settings.reionization.k_max, nonlinear=True, silent=True)
    parameters.NonLinearModel.set_params(halofit_version="mead2020")
    # Errors of the linear power cancel in the ratio.
    parameters.Transfer.high_precision, parameters.Accuracy.lAccuracyBoost = False, 1
    results = camb.get_results(parameters)
    (k, _, linear), (_, _, nonlinear) = (
        results.get_linear_matter_power_spectrum(hubble_units=False, k_hunit=False, nonlinear=choice)
        for choice in (False, True)
    )
    if not (np.isfinite(nonlinear).all() and (nonlinear > 0).all()):
        raise NumericalError("its power is not positive and finite")
    return k, np.log(nonlinear / linear)


def nonlinear_ratio(settings: Settings, k: Array, z: Array) -> Array:
    """B, the nonlinear power of matter over the linear, as (k, z)."""
    log_z = np.linspace(0, np.log1p(EARLIEST_Z), ceil(REDSHIFTS * settings.reionization.field_boost))
    try:  # HMcode ends its process when it fails
        own_k, log_ratio = isolated(lambda: _hmcode(settings, np.expm1(log_z)))
    except NumericalError as error:
        raise NumericalError(
            f"reionization.gas: CAMB's HMcode failed for this cosmology ({error}); set gas: linear"
        ) from None
    at_z = CubicSpline(log_z, log_ratio)(np.log1p(z).clip(0, log_z[-1])).T
    log_k, own = np.log(k.clip(own_k[0])), np.log(own_k)
    within, beyond = CubicSpline(own, at_z)(log_k), make_interp_spline(own, at_z, k=1)(log_k)
    return np.exp(np.where((log_k <= own[-1])[:, None], within, beyond))
