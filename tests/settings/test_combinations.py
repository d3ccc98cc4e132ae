"""The dark energy and the running that are refused, and the lengths of those that are not."""

import camb
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from intrinsicb import ConfigError
from intrinsicb.settings.keys import Cosmology
from intrinsicb.settings.scales import early_dark_energy, estimated_scales, surely_past
from support.camb_runs import camb_for
from support.checks import assert_within, seeded
from support.models import model


@pytest.mark.parametrize(
    ("cosmology", "message"),
    [
        ({"w0": -0.35}, r"w0 = -0.35 and wa = 0: dark energy is 0.1\d% of the density at recombination"),
        ({"w0": -2.9, "wa": 3}, r"w0 = -2.9 and wa = 3: .* outgrows matter"),
        ({"n_run": 0.15}, r"n_run: 0.15 takes the index from -0.28 .* to 2.24"),
        ({"n_run": 0.08, "k_pivot": 1e-4}, "n_run"),
        ({"n_run": 0.1, "k_pivot": 1}, "n_run"),
    ],
)
def test_refusals_name_the_key(cosmology, message):
    with pytest.raises(ConfigError, match=rf"^cosmology\.{message}"):
        model(cosmology=cosmology)


@pytest.mark.parametrize("cosmology", [{"w0": -0.37}, {"n_run": 0.11}, {"n_run": -0.2, "n_s": 0.5, "k_pivot": 1e-4}])
def test_their_neighbours_pass(cosmology):
    assert model(cosmology=cosmology).cosmology == Cosmology(**cosmology)


@seeded
@given(st.floats(-3, 0), st.floats(-5, 3), st.floats(0.05, 0.9))
def test_the_estimates_follow_cambs_background(w0, wa, dark_matter):
    assume(w0 + wa <= 0)
    cosmology = Cosmology(Omega_cdm=dark_matter, w0=w0, wa=wa)
    background = camb.get_background(camb_for(cosmology), no_thermo=True)
    assert_within(early_dark_energy(cosmology), background.get_Omega("de", 2930 / cosmology.T_cmb - 1), 1e-3)
    assert_within(estimated_scales(cosmology).eta_0, background.tau0, 0.01)
    assert surely_past(cosmology) < background.tau0
