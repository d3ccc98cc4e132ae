"""The B mode of recombination at a telescope's frequency, with its parts and their cross terms."""

import numpy as np
import xarray as xr
from scipy.interpolate import make_interp_spline

from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.telescope.parts import PART_AXIS, PARTS, amplitudes, frequency_variables, screened_amplitude
from intrinsicb.tools.arrays import Array


def between_samples(sampled: xr.DataArray, values: Array, ell: Array) -> Array:
    """What is known at the `sampled` multipoles, along the first axis, at `ell`. Past them no power is left."""
    return np.nan_to_num(make_interp_spline(sampled.values, values)(ell, extrapolate=False))


def observed_spectrum(settings: Settings, helicity_power: xr.Dataset, lattice: xr.Dataset) -> xr.Dataset:
    """C_l^BB from l = 2 to l_max."""
    ell = np.arange(2, settings.numerics.l_max + 1)
    parts, scattered = np.zeros((ell.size, len(PARTS), len(PARTS))), helicity_power.cl_bb.sum("m")
    parts[:, :-1, :-1] = between_samples(scattered.ell, scattered.transpose("ell", ...).values, ell)
    parts[:, -1] = parts[:, :, -1] = between_samples(lattice.l_b, lattice.cl_bb_cross.values, ell)
    parts[:, -1, -1] = between_samples(lattice.ell, lattice.cl_bb_maps.values, ell)
    # Where the power has run out, at l = k_max eta_0, interpolation must not make it negative.
    own = np.sqrt(np.einsum("lpp->lp", parts).clip(0))
    bound = own[:, :, None] * own[:, None]
    parts = screened_amplitude(settings, 2) * parts.clip(-bound, bound).transpose(1, 2, 0)

    total = np.einsum("p,q,pql->l", *2 * [amplitudes(settings)], parts).clip(0)
    to_dl = ell * (ell + 1.0) / (2 * np.pi) * (1e6 * settings.cosmology.T_cmb) ** 2
    variables = frequency_variables(settings)
    for name, dimensions, cl, text in (
        ("total", "ell", total, "of recombination at the frequency"),
        ("parts", ("part", "other_part", "ell"), parts, "between two parts, without their factors of frequency"),
    ):
        variables[f"cl_bb_{name}"] = (dimensions, cl, "1", f"C_l^BB {text}")
        variables[f"dl_bb_{name}"] = (dimensions, cl * to_dl, "uK^2", f"D_l^BB {text}")
    coordinates = {"ell": (ell, "1", "multipole"), "part": PART_AXIS, "other_part": PART_AXIS}
    return make_dataset("observed", settings, variables, coordinates)
