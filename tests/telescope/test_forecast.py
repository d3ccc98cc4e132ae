"""The error and the bias of r, against fits of r to mock skies."""

from types import SimpleNamespace

import numpy as np
import pytest
import xarray as xr

from intrinsicb.errors import NumericalError
from intrinsicb.telescope.forecast import forecast
from support.checks import assert_within
from support.observing import telescope_stages, with_telescope

ELL = np.arange(2, 501)
TELESCOPE = {"noise": 1.5, "beam": 25.0, "f_sky": 0.3, "l_min": 40, "l_max": 320, "residual_lensing": 0.2}


def spectra(**variables):
    return xr.Dataset({name: ("ell", cl) for name, cl in variables.items()}, {"ell": ELL})


@pytest.fixture(scope="module")
def sky():
    """Made-up spectra of different shapes. The extra ones are a few percent of the variance, so that fits show them."""
    tensor, lensing = 1e-17 / (1 + (ELL / 90) ** 5), 2.5e-19 / (1 + (ELL / 600) ** 2)
    early, late, cross = 1.5e-21 + 0 * ELL, 5e-21 * 50 / (50 + ELL), -2e-20 / (1 + (ELL / 150) ** 2)
    run = telescope_stages()
    lensed = xr.Dataset({"cl": (("field", "other_field", "ell"), 1e-16 * np.eye(2)[..., None] + 0 * ELL)}, {"ell": ELL})
    settings = with_telescope(run.settings, **TELESCOPE)
    stages = [spectra(cl_bb_total=early), spectra(cl_bb_total=late, cl_bb_lensing_cross=cross)]
    stages += [spectra(cl_bb_tensor=tensor), run.lattice, lensed.assign(cl_bb=("ell", lensing))]
    return SimpleNamespace(**locals())


def fitted_r(sky, extra, lensing_is_free, count=6000):
    """The most likely r of each of many seeded skies, whose power at each l is a chi^2 of (2 l + 1) f_sky modes."""
    used = slice(40 - 2, 320 - 1)
    ell, tensor, left = ELL[used], sky.tensor[used], 0.2 * sky.lensing[used]
    sigma = np.radians(25 / 60) / 2.35482
    known = left + (np.radians(1.5 / 60) / 2.726e6) ** 2 * np.exp(ell * (ell + 1) * sigma**2)
    modes = 0.3 * (2 * ell + 1)
    measured = (known + extra[used]) * np.random.default_rng(2).chisquare(modes, (count, ell.size)) / modes
    templates = np.array([tensor, left][: 1 + lensing_is_free])
    amplitudes = np.zeros((count, len(templates), 1))
    for _ in range(5):  # Fisher's scoring on the exact likelihood
        model = known + (amplitudes * templates).sum(axis=1)
        weighted = templates * (modes / model**2)[:, None]
        amplitudes += np.linalg.solve(weighted @ templates.T, weighted @ (measured - model)[..., None])
    return amplitudes[:, 0, 0]


@pytest.mark.parametrize("ending", ["", "_marginal"])
def test_the_error_and_each_bias_are_those_of_fits_to_mock_skies(sky, ending):
    found, without = forecast(sky.settings, *sky.stages), fitted_r(sky, 0 * ELL, bool(ending))
    assert_within(found[f"sigma_r{ending}"], without.std(), 0.03, what="sigma")
    extra = {"recombination": sky.early, "reionization": sky.late, "lensing_cross": 0.2 * sky.cross}
    for name, cl in extra.items():
        shift = np.mean(fitted_r(sky, cl, bool(ending)) - without)
        assert_within(found[f"r_bias{ending}"].sel(contribution=name), shift, 0.03, what=name)
    shift = np.mean(fitted_r(sky, sum(extra.values()), bool(ending)) - without)
    assert_within(found[f"r_bias_total{ending}"], shift, 0.03, abs(found[f"r_bias{ending}"]).sum(), "total")


def test_the_parts_of_the_signal_to_noise_sum_to_its_square(sky):
    found = forecast(with_telescope(sky.settings, frequency=353.0), *sky.stages)
    assert_within(
        found.amplitude.values @ found.fisher.values @ found.amplitude.values, found.signal_to_noise**2, 1e-12
    )
    assert found.signal_to_noise > forecast(sky.settings, *sky.stages).signal_to_noise > 0


def test_below_thirty_the_bispectrum_has_no_modes(sky):
    from_two, from_thirty = (forecast(with_telescope(sky.settings, l_min=l), *sky.stages) for l in (2, 30))
    assert from_two.signal_to_noise == from_thirty.signal_to_noise and from_two.sigma_r < from_thirty.sigma_r
    assert forecast(with_telescope(sky.settings, l_min=2, l_max=25), *sky.stages).signal_to_noise == 0


def test_a_failure_of_camb_is_named(sky):
    stages = list(sky.stages)
    stages[2] = stages[2].assign_attrs(camb_failure="CAMB failed to give cl_bb_tensor")
    with pytest.raises(NumericalError, match="cl_bb_tensor"):
        forecast(sky.settings, *stages)
