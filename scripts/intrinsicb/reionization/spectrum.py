"""The last stage of reionization: the terms at one frequency and amplitude, at every multipole."""

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from intrinsicb.reionization.screening import screened_b_mode
from intrinsicb.reionization.terms import TERMS, amplitudes
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.tools.arrays import Array

PARTS = ("scattering", "screening", "kinetic", "remainder")


def _filled_in(sampled: Array, cl: Array, highest: int) -> Array:
    """A positive spectrum from l = 0, where it starts with two zeros."""
    return np.pad(np.exp(CubicSpline(np.log(sampled), np.log(cl))(np.log(np.arange(2, highest + 1)))), (2, 0))


def reionization_spectrum(settings: Settings, power: xr.Dataset, e_mode: xr.Dataset) -> xr.Dataset:
    """C_l^BB of reionization, its parts, and apart from them the cross term of screening with lensing."""
    cosmology, l_max, sampled = settings.cosmology, settings.numerics.l_max, power.ell.values
    amplitude = amplitudes(settings.reionization.frequency, cosmology.T_cmb)
    pairs = power.cl_bb.values * np.outer(amplitude, amplitude)
    alone = dict(zip(TERMS, np.einsum("laa->al", pairs), strict=True))
    scattering, kinetic, coherent = (
        cosmology.A_s**2 * _filled_in(sampled, cl, l_max)[2:]
        for cl in (alone["scattering"], alone["kinetic"], pairs.sum(axis=(1, 2)) + power.cl_bb_late_screening.values)
    )

    cl_ee = cosmology.A_s * np.exp(-2 * cosmology.tau_reio) * np.pad(e_mode.cl_ee.values, (2, 0))
    tau_tau, phi_tau = (
        cosmology.A_s * _filled_in(sampled, cl.values, l_max + cl_ee.size)
        for cl in (power.cl_tau_tau, power.cl_phi_tau)
    )
    screening, lensing_cross = screened_b_mode(cl_ee, tau_tau, phi_tau, l_max)

    ell, total = np.arange(2, l_max + 1), coherent + screening
    parts = [scattering, screening, kinetic, coherent - scattering - kinetic]
    to_dl = ell * (ell + 1.0) / (2 * np.pi) * (1e6 * cosmology.T_cmb) ** 2
    variables = {}
    for name, dimensions, cl, text in (
        ("total", "ell", total, "of reionization"),
        ("parts", ("term", "ell"), np.array(parts), "of the terms, which add up to the total"),
        ("lensing_cross", "ell", lensing_cross, "of screening times lensing; not in the total"),
    ):
        variables[f"cl_bb_{name}"] = (dimensions, cl, "1", f"C_l^BB {text}")
        variables[f"dl_bb_{name}"] = (dimensions, cl * to_dl, "uK^2", f"D_l^BB {text}")
    return make_dataset(
        "reionization",
        settings,
        variables | {"z_re": ((), float(power.z_re), "1", power.z_re.long_name)},
        {"ell": (ell, "1", "multipole"), "term": (np.array(PARTS), "1", "part of the total")},
    )
