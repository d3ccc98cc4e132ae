"""The normalisation from end to end: a gravitational wave as the source gives CAMB's tensor spectra.

The conventions are those of Hu and White 1997: the wave H adds -H' to the temperature quadrupole of m = 2,
and h_ij h^ij = 6 |H|^2 for each of the two helicities.
"""

from dataclasses import replace

import camb
import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.products.comparison import comparison_spectra
from intrinsicb.quadrature.covariance import Convolution
from intrinsicb.quadrature.green import green_functions
from intrinsicb.quadrature.projection import band_matrix, project
from intrinsicb.second_order.sources import Triangles
from intrinsicb.settings.keys import NAMED_SOURCES, SPECTRA
from support.camb_runs import by_name, camb_for
from support.checks import assert_spectra_within, assert_within
from support.models import history_of, model, recombination_of, with_numerics

ELL = np.arange(20, 301)
SETTINGS = replace(
    with_numerics(model(), l_max=300, n_l=2, eta_fs=6000.0, k_max=0.1, n_a=300, l_cut=12, l_boost=2.0),
    spectra=SPECTRA,
)


def wave_rate(history, k, eta):
    """H' as (k, eta) for H = 1 at first, damped by the stress of the radiation as in Weinberg 2004.

    Neutrinos and photons are followed along rays. Scattering damps the latter at 3/4 of its rate.
    """
    times = np.concatenate([np.geomspace(0.05, 30, 200), np.arange(31, 600), np.arange(600, eta[-1] + 6, 3)])
    middle, steps = (times[1:] + times[:-1]) / 2, np.diff(times)
    rate, hubble, _ = history.rates(middle)
    a, background = history.a(middle), history.background
    density = np.array([background.neutrinos(a)[0], background.photons(a)]).T
    mu, weights = (x[16:] for x in np.polynomial.legendre.leggauss(32))
    weights = 15 / 8 * weights * (1 - mu**2) ** 2
    h, h_dot, rays, found = np.ones(k.size), np.zeros(k.size), np.zeros((2, k.size, mu.size), complex), []
    for n, dt in enumerate(steps):  # the implicit midpoint rule
        keep = 1 / (1 + dt / 2 * (1j * np.outer(k, mu) + np.array([0, 0.75 * rate[n]])[:, None, None]))
        stress, friction = (8 / 5 * density[n] @ (x.real @ weights) for x in (keep * rays, keep * dt / 2))
        mean = (h_dot + dt / 2 * (stress - k**2 * h)) / (1 + dt / 2 * (2 * hubble[n] + friction + k**2 * dt / 2))
        rays = 2 * keep * (rays - dt / 2 * mean[:, None]) - rays
        h, h_dot = h + dt * mean, 2 * mean - h_dot
        found.append(mean)
    return CubicSpline(middle, found)(eta).T


def spectra_of_wave(settings, component, source):
    """Our spectra for r = 1 and n_t = 0, with source(history, k, eta) in one component as the only triangle."""
    history, recombination = history_of(settings), recombination_of(settings)
    k = settings.numerics.k_max * np.linspace(0.03, 1, 120) ** 2
    green = green_functions(settings, recombination, k=k)
    unused = transfer_functions(with_numerics(settings, n_k=3, k_max=0.001, solver_boost=0.5), recombination)
    convolution, values = Convolution(settings, recombination, unused, green), source(history, k, green.eta.values)
    components = convolution.sight.components

    def in_pieces(triangles, nodes):
        result = np.zeros((2, 1, len(components), nodes), np.float32)
        result[1, 0, components.index(component)] = values[k == triangles.k, :nodes]
        yield slice(None), result

    def rule(side):  # the projection multiplies by A_s^2
        return Triangles(side, np.ones(1), np.ones(1)), np.array([2 * np.pi**2 / side**3 / 12 / settings.cosmology.A_s])

    convolution.sources.in_pieces, convolution.rule = in_pieces, rule
    covariance = convolution.dataset([u.mT @ u for u in map(convolution.amplitudes, range(k.size))])
    spectra = project(settings, recombination, covariance).sel(m=2, ell=ELL)
    return {name: spectra[f"cl_{name.lower()}"].values for name in settings.spectra}


@pytest.fixture(scope="module")
def driven():
    return spectra_of_wave(SETTINGS, ("I", 2), lambda h, k, eta: -4 * wave_rate(h, k, eta) / h.scattering_rate(eta))


@pytest.fixture(scope="module")
def tensors():
    accuracy = {"max_l_tensor": 600, "max_eta_k_tensor": 2500, "lAccuracyBoost": 2, "lSampleBoost": 2}
    parameters = camb_for(SETTINGS.cosmology, r=1, nt=0, WantTensors=True, WantScalars=False, **accuracy)
    return by_name(camb.get_results(parameters).get_tensor_cls(600, raw_cl=True)[ELL])


@pytest.mark.parametrize("name", SPECTRA)
def test_a_gravitational_wave_gives_the_tensor_spectra_of_camb(driven, tensors, name):
    assert_spectra_within({name: driven[name]}, tensors, 0.02)


def test_a_primordial_wave_in_the_system_with_metric_gives_the_tensor_spectra_of_camb(tensors):
    """With h = 1 + strain, a wave that starts at one is the response to Q = -k^2."""
    settings = with_numerics(replace(SETTINGS, sources=NAMED_SOURCES["intrinsic"], spectra=("BB", "EE")), n_a=300)
    found = spectra_of_wave(settings, ("Q", 2), lambda history, k, eta: -np.outer(k**2, np.ones_like(eta)))
    assert_spectra_within(found, tensors, 0.01)


def test_the_band_matrix_is_a_sum_of_shifted_blocks():
    random = np.random.default_rng(0)
    powers, weights, first = random.normal(size=(8, 5, 5)), random.normal(size=(3, 6)), np.array([0, 0, 2])
    blocks = [np.tensordot(w, powers[i : i + 6], 1) for i, w in zip(first, weights, strict=True)]
    expected = sum(np.pad(block, (2 * n, 4 - 2 * n)) for n, block in enumerate(blocks))
    assert_within(band_matrix(powers, first, weights, 2), expected, 1e-14, scale=1)


def test_the_comparison_spectra_are_tensors_with_r_of_one_and_lensing(driven):
    comparison = comparison_spectra(SETTINGS).sel(ell=ELL)
    assert_within(comparison.cl_bb_tensor, driven["BB"], 0.02, what="tensors")
    parameters = camb_for(SETTINGS.cosmology)
    parameters.DoLensing = True
    parameters.set_for_lmax(4000, lens_potential_accuracy=2)
    lensed = by_name(camb.get_results(parameters).get_lensed_scalar_cls(raw_cl=True)[ELL])
    assert_within(comparison.cl_bb_lensing, lensed["BB"], 0.02, what="lensing")
