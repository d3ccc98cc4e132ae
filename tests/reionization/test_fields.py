"""The late quadrupole makes the largest scales of CAMB's first-order sky."""

import camb
import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.special import spherical_jn

from support.camb_runs import camb_for
from support.checks import assert_within, assert_within_envelope
from support.reionized import EARLY, PLANCK, fields_of, primordial, reionized_camb_for

MODELS = pytest.mark.parametrize("settings", [PLANCK, EARLY], ids=["Planck", "early"])


def large_scales(parameters):
    parameters.max_l, parameters.max_eta_k, parameters.Want_CMB_lensing = 100, 500, False
    parameters.Accuracy.lAccuracyBoost = 2
    return camb.get_results(parameters)


@MODELS
def test_the_quadrupole_gives_cambs_tt_and_ee(settings):
    fields = fields_of(settings)
    fields = fields.sel(k=slice(None, float(fields.k_photon)))
    expected = large_scales(reionized_camb_for(settings)).get_unlensed_scalar_cls(10, raw_cl=True)
    k = fields.k.values

    def spectrum(transfer):
        return 4 * np.pi * np.trapezoid(primordial(settings, k) * transfer**2, np.log(k))

    today = fields.isel(eta=-1)
    assert_within(spectrum(today.quadrupole - 0.6 * today.e_quadrupole), expected[2, 0], 3e-3, what="TT")
    assert_within(spectrum(today.e_quadrupole * 6**0.5 / 10), expected[2, 1], 3e-3, what="local E")

    early = large_scales(camb_for(settings.cosmology)).get_cmb_transfer_data()
    eta = np.linspace(float(fields.eta[0]), float(fields.eta[-1]) - 1e-3, 1500)
    source = CubicSpline(fields.eta, fields.quadrupole * fields.scattering_rate * np.exp(-fields.optical_depth), 1)(eta)
    x = np.outer(k, float(fields.eta[-1]) - eta)
    for l in (2, 3, 5, 8):
        left = np.exp(-settings.cosmology.tau_reio) * np.interp(k, early.q, early.delta_p_l_k[1, l - 2])
        transfer = left + 0.75 * np.trapezoid(source * spherical_jn(l, x) / x**2, eta)
        assert_within((l - 1) * l * (l + 1) * (l + 2) * spectrum(transfer), expected[l, 1], 5e-3, what=f"EE, l = {l}")


@MODELS
def test_the_photons_follow_a_long_hierarchy(settings):
    fields = fields_of(settings).sel(k=[3e-4, 1e-3, 2.5e-3], method="nearest").isel(eta=slice(0, -1, 8))
    background = camb.get_background(reionized_camb_for(settings, DoLateRadTruncation=False))
    names = ["pi_photon", "E_2", "v_photon", "v_newtonian_cdm", "H"]
    intensity, e_mode, heat_flux, frame, hubble = background.get_time_evolution(fields.k, fields.eta, names, 7).T
    assert_within_envelope(fields.quadrupole.T, intensity / 4 + 1.5 * e_mode, 1e-3, axis=0, what="quadrupole")
    assert_within_envelope(fields.e_quadrupole.T, 2.5 * e_mode, 1e-3, axis=0, what="E")
    newtonian = 0.75 * heat_flux - frame * hubble / fields.k.values
    assert_within_envelope(fields.v_photon.T, newtonian, 1e-3, axis=0, what="dipole")
