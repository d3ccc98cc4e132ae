"""The first-order transfer functions and their line of sight to today, against CAMB."""

import camb
import numpy as np
import pytest

from intrinsicb.first_order.primordial import potential_power
from intrinsicb.first_order.today import multipoles_today
from intrinsicb.first_order.transfer import transfer_functions
from support.camb_runs import by_name, camb_for, potential_per_curvature
from support.checks import assert_spectra_within, assert_within, assert_within_envelope
from support.models import COSMOLOGIES, history_of, model, recombination_of


def in_camb_variables(table, history):
    """CAMB's densities and most of its velocities are those in the frame of the dark matter."""
    k, intensity = table.k, table.Delta_I
    hubble = table.eta.copy(data=history.rates(table.eta.values)[1])
    shift = 3 * hubble * table.v_c / k
    return {
        "Weyl": k**2 * (table.A - table.D) / 2,
        "v_newtonian_baryon": -k * table.v_e / hubble,
        "v_newtonian_cdm": -k * table.v_c / hubble,
        "v_photon": intensity.sel(l=1) / 3 - 4 / 3 * table.v_c,
        "v_neutrino": table.Delta_nu.sel(l=1) / 3 - 4 / 3 * table.v_c,
        "delta_baryon": table.delta_b + shift,
        "delta_cdm": table.delta_c + shift,
        "delta_photon": intensity.sel(l=0) + 4 / 3 * shift,
        "pi_photon": intensity.sel(l=2) / 5,
        "E_2": -table.Delta_E.sel(l=2) / (5 * 6**0.5),
        "slip": intensity.sel(l=1) / 4 - table.v_e,
    }


def ours_and_camb(settings):
    """Both by name, over (k, eta). CAMB's modes start from a negative potential."""
    table = transfer_functions(settings, recombination_of(settings))
    table = table.sel(k=[0.004, 0.02, 0.06, 0.15, 0.3], method="nearest").sel(eta=slice(20, None))
    ours = {
        name: -potential_per_curvature(settings.cosmology) * value.transpose("k", "eta")
        for name, value in in_camb_variables(table, history_of(settings)).items()
    }
    names = [*list(ours)[:-1], "v_baryon_cdm"]
    background = camb.get_background(camb_for(settings.cosmology, AccuracyBoost=2))
    evolved = background.get_time_evolution(table.k.values, table.eta.values, names, lAccuracyBoost=4)
    theirs = {name: table.A.copy(data=evolved[..., n]) for n, name in enumerate(names)}
    return ours, theirs | {"slip": 0.75 * theirs["v_photon"] - theirs["v_baryon_cdm"]}


@pytest.mark.parametrize("name", COSMOLOGIES)
def test_the_transfer_functions_are_those_of_camb(name):
    ours, theirs = ours_and_camb(model(cosmology=COSMOLOGIES[name]))
    # CAMB's E_2 is good only once it has left tight coupling. Its neutrino hierarchy, at the longest that it
    # allows, still moves their velocity by 0.1% at k = 0.3/Mpc.
    compared = {"E_2": {"eta": slice(220, None)}, "v_neutrino": {"k": slice(0, 0.2)}}
    for field in ours:
        found, expected = (side[field].sel(compared.get(field, {})) for side in (ours, theirs))
        assert_within_envelope(found, expected, 1e-3, axis=1, what=field)


@pytest.mark.parametrize(("m_nu", "tolerance"), [(0.06, 1e-3), (0.3, 5e-3)])
def test_light_neutrinos_stream_as_if_massless(m_nu, tolerance):
    """One massive species is the worst case, and 0.3 eV the largest mass that is accepted."""
    ours, theirs = ours_and_camb(model(cosmology={"m_nu": m_nu, "N_massive": 1, "N_eff": 3.044}))
    for field in ("Weyl", "v_newtonian_baryon", "delta_baryon", "pi_photon"):
        assert_within_envelope(ours[field], theirs[field], tolerance, axis=1, what=field)


def test_slip_and_quadrupoles_have_their_tight_coupling_values(paper, history):
    """They are tiny there, but the sources multiply them by the scattering rate."""
    table = paper.transfer.sel(k=0.02, method="nearest").sel(eta=slice(0, 60))
    k, (rate, hubble, loading) = table.k.item(), history.rates(table.eta.values)
    quadrupole = 8 / 9 * k * table.Delta_I.sel(l=1) / rate
    slip = loading / (1 + loading) * (hubble * table.v_e + k * table.Delta_I.sel(l=0) / 4) / rate
    assert_within(table.Delta_I.sel(l=2), quadrupole, 2e-2, what="I_2")
    assert_within(table.Delta_E.sel(l=2), -(6**0.5) / 4 * quadrupole, 2e-2, what="E_2")
    late = table.eta.values > 10
    assert_within_envelope((table.Delta_I.sel(l=1) / 4 - table.v_e)[late], slip[late], 2e-2, what="slip")


@pytest.mark.parametrize("name", COSMOLOGIES)
def test_the_primordial_power_is_that_of_camb(name):
    cosmology, k = model(cosmology=COSMOLOGIES[name]).cosmology, np.geomspace(1e-4, 1, 5)
    expected = 2 * np.pi**2 / k**3 * camb_for(cosmology).scalar_power(k) * potential_per_curvature(cosmology) ** 2
    assert_within(potential_power(cosmology)(k), expected, 1e-12)


def test_the_line_of_sight_gives_the_unlensed_spectra_of_camb(paper, history):
    cosmology, ell = paper.settings.cosmology, np.array([50, 100, 150, 220, 400, 600, 900, 1200, 1600, 2000])
    step = 2.5 / history.eta_0
    k = np.arange(step / 2, 0.35, step)
    t, e = multipoles_today(history, paper.settings.numerics, k, ell)
    weights = step * k**2 * potential_power(cosmology)(k) / (8 * np.pi)
    e = -e  # CAMB's E has the opposite sign to that of BFK
    found = {name: weights @ p / (2 * ell + 1) ** 2 for name, p in {"TT": t * t, "EE": e * e, "TE": t * e}.items()}
    results = camb.get_results(camb_for(cosmology, lmax=2300, max_eta_k=6000, lSampleBoost=2))
    assert_spectra_within(found, by_name(results.get_unlensed_scalar_cls(raw_cl=True)[ell]), 1e-2)
