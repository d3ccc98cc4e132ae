"""The stage of the E mode that reionization screens."""

import camb
import numpy as np
import xarray as xr

from intrinsicb.reionization.history import running_camb, scalar_parameters
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset

DAMPING_LENGTHS = 2.6  # the reach in l, over that of photon diffusion; l = 5000 for Planck's cosmology
K_PER_L = 1.5  # the highest k eta_0 over the highest l; polarization has little power from further along the ray


def recombination_e_mode(settings: Settings, threads: int = 1) -> xr.Dataset:
    """CAMB's unlensed C_l^EE without reionization, for A_s = 1, through its damping tail."""
    parameters = scalar_parameters(settings)
    parameters.Reion.Reionization = False
    with running_camb("e_mode", threads):
        derived = camb.get_background(parameters).get_derived_params()
        l_damping = derived["kd"] * 1e3 * derived["DAstar"]  # the distance is in Gpc
        reach = round(round(DAMPING_LENGTHS * l_damping * settings.reionization.camb_boost**0.5, -2))
        parameters.max_l, parameters.max_eta_k = reach, K_PER_L * reach
        cl = camb.get_results(parameters).get_unlensed_scalar_cls(reach, raw_cl=True)[2:, 1]
    return make_dataset(
        "e_mode",
        settings,
        {"cl_ee": ("ell", cl, "1", "unlensed C_l^EE of recombination, for A_s = 1")},
        {"ell": (np.arange(2, reach + 1), "1", "multipole")},
    )
