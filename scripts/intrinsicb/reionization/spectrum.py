"""The last stage of reionization: the terms for one frequency, amplitude and kind of electrons, at every multipole."""

from typing import Any

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from intrinsicb.reionization.electrons import excess_spectra
from intrinsicb.reionization.screening import screened_b_mode
from intrinsicb.reionization.terms import TERMS, amplitudes
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.tools.arrays import Array

PARTS = ("scattering", "screening", "kinetic", "remainder")


def _filled_in(sampled: Array, cl: Array, highest: int) -> Array:
    """A positive spectrum from l = 0, where it starts with two zeros.

    Without dark matter its tail is damped by fifteen decades, to noise of either sign.
    """
    log_ell = np.log(np.arange(2, highest + 1).clip(max=sampled[-1]))
    return np.pad(np.exp(CubicSpline(np.log(sampled), np.log(abs(cl)))(log_ell)), (2, 0))


def _dataset(settings: Settings, parts: Array, lensing_cross: Array, z_re: float) -> xr.Dataset:
    ell = np.arange(2, settings.numerics.l_max + 1)
    to_dl = ell * (ell + 1.0) / (2 * np.pi) * (1e6 * settings.cosmology.T_cmb) ** 2
    variables: dict[str, Any] = {}
    for name, dimensions, cl, text in (
        ("total", "ell", parts.sum(axis=0), "of reionization"),
        ("parts", ("term", "ell"), parts, "of the terms, which add up to the total"),
        ("lensing_cross", "ell", lensing_cross, "of screening times lensing; not in the total"),
    ):
        variables[f"cl_bb_{name}"] = (dimensions, cl, "1", f"C_l^BB {text}")
        variables[f"dl_bb_{name}"] = (dimensions, cl * to_dl, "uK^2", f"D_l^BB {text}")
    variables["z_re"] = ((), z_re, "1", "middle of the reionization of hydrogen")
    coordinates = {"ell": (ell, "1", "multipole"), "term": (np.array(PARTS), "1", "part of the total")}
    return make_dataset("reionization", settings, variables, coordinates)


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
    highest = l_max + cl_ee.size
    tau_tau, phi_tau = (
        cosmology.A_s * _filled_in(sampled, cl.values, highest) for cl in (power.cl_tau_tau, power.cl_phi_tau)
    )
    if settings.reionization.is_clumped:
        excess = excess_spectra(settings, power, highest)
        scattered, screened = (cosmology.A_s * excess[name][2 : l_max + 1] for name in ("scattering", "late_screening"))
        scattering, coherent = scattering + scattered, coherent + scattered + screened
        tau_tau, phi_tau = tau_tau + excess["tau_tau"], phi_tau + excess["phi_tau"]
    screening, lensing_cross = screened_b_mode(cl_ee, tau_tau, phi_tau, l_max)

    parts = np.array([scattering, screening, kinetic, coherent - scattering - kinetic])
    return _dataset(settings, parts, lensing_cross, float(power.z_re))


def without_reionization(settings: Settings) -> xr.Dataset:
    """The limit of no optical depth, where all vanishes and z_re is 0."""
    nothing = np.zeros(settings.numerics.l_max - 1)
    return _dataset(settings, np.tile(nothing, (len(PARTS), 1)), nothing, z_re=0.0)
