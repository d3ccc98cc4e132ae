"""What the second-order B modes mean for one telescope: its error on r, their bias on r, and their signal to noise.

With T_l the tensor spectrum at r = 1, Fisher's estimate at r = 0 is

    sigma(r)^-2 = sum of w_l T_l^2,     Delta r = sigma(r)^2 sum of w_l T_l C_l^extra,
    w_l = f_sky (l + 1/2) / (a C_l^lensing + N_l)^2.

If the amplitude of lensing is free too, only the part of T_l that is orthogonal to C_l^lensing counts.
"""

from typing import Any

import numpy as np
import xarray as xr

from intrinsicb.errors import NumericalError
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.survey import measured_range
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.telescope.detection import fisher_matrix
from intrinsicb.telescope.noise import b_mode_variance
from intrinsicb.telescope.parts import PART_AXIS, amplitudes, frequency_variables
from intrinsicb.tools.arrays import Array

CONTRIBUTIONS = ("recombination", "reionization", "lensing_cross")


def _estimate(weights: Array, template: Array, extra: Array) -> tuple[float, Array]:
    """sigma(r), and the bias from each row of `extra`."""
    information = weights @ template**2
    return information**-0.5, extra @ (weights * template) / information


def forecast(
    settings: Settings,
    observed: xr.Dataset,
    late_observed: xr.Dataset,
    tensors: xr.Dataset,
    lattice: xr.Dataset,
    lensed: xr.Dataset,
) -> xr.Dataset:
    """The cheap stage that alone knows the noise, the beam, the sky, the range of l and the delensing."""
    if "camb_failure" in tensors.attrs:
        raise NumericalError(f"forecast: it needs the primordial tensors, but {tensors.camb_failure}")
    own, (l_min, l_max, leg_max) = settings.telescope, measured_range(settings)
    ell = np.arange(l_min, l_max + 1)
    spectra = (tensors.cl_bb_tensor, lensed.cl_bb, observed.cl_bb_total, late_observed.cl_bb_total)
    tensor, lensing, early, late, cross = (
        cl.sel(ell=ell).values for cl in (*spectra, late_observed.cl_bb_lensing_cross)
    )
    extra = np.array(
        [early, late, own.residual_lensing * cross]
    )  # the cross term is linear in the lensing that is left
    weights = own.f_sky * (ell + 0.5) / b_mode_variance(settings, ell, lensing) ** 2
    orthogonal = tensor - lensing * (weights @ (tensor * lensing)) / (weights @ lensing**2)

    variables: dict[str, Any] = frequency_variables(settings)
    for ending, template, text in (("", tensor, ""), ("_marginal", orthogonal, ", with the lensing amplitude free")):
        sigma, bias = _estimate(weights, template, extra)
        variables[f"sigma_r{ending}"] = ((), sigma, "1", f"error of r at r = 0{text}")
        variables[f"r_bias{ending}"] = ("contribution", bias, "1", f"shift of r{text}")
        variables[f"r_bias_total{ending}"] = ((), bias.sum(), "1", f"sum of the shifts of r{text}")
    fisher, factors = fisher_matrix(settings, lattice, lensed), amplitudes(settings)
    variables |= {
        "signal_to_noise": ((), max(factors @ fisher @ factors, 0.0) ** 0.5, "1", "of the bispectrum at the frequency"),
        "fisher": (("part", "other_part"), fisher, "1", "its square between two parts, without factors of frequency"),
        "l_max_b": ((), l_max, "1", "highest multipole of B that is used"),
        "l_max_te": ((), leg_max, "1", "highest multipole of T and E that is used"),
    }
    coordinates = {
        "contribution": (np.array(CONTRIBUTIONS), "1", "B mode that is taken for r"),
        "part": PART_AXIS,
        "other_part": PART_AXIS,
    }
    return make_dataset("forecast", settings, variables, coordinates)
