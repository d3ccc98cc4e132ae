"""The presets, and the keys that override them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from intrinsicb.settings.precision import PRESETS, resolve_numerics
from support.models import COSMOLOGIES, history_of, model


@settings(derandomize=True, deadline=None)
@given(st.sampled_from(list(PRESETS)), st.floats(100, 6000), st.floats(0.005, 3), st.integers(6, 500))
def test_explicit_keys_win_and_the_other_grids_follow_the_ranges(preset, eta_fs, k_max, n_k):
    chosen = resolve_numerics(preset, {"eta_fs": eta_fs, "k_max": k_max, "n_k": n_k})
    assert (chosen.eta_fs, chosen.k_max, chosen.n_k) == (eta_fs, k_max, n_k)
    assert resolve_numerics(preset, {"eta_fs": eta_fs + 500, "k_max": k_max + 0.5}).n_a > chosen.n_a


@pytest.mark.parametrize("name", COSMOLOGIES)
def test_intrinsic_follows_its_sources_down_to_a_redshift_of_twenty(name):
    settings = model(cosmology=COSMOLOGIES[name], sources="intrinsic")
    assert 1 / history_of(settings).a(settings.numerics.eta_fs) - 1 == pytest.approx(20, abs=0.1)


def test_the_users_keys_win_over_the_presets_of_intrinsic():
    numerics = model({"numerics": {"n_l": 5, "eta_fs": 500}}, sources="intrinsic").numerics
    assert (numerics.n_l, numerics.eta_fs) == (5, 500)
    assert numerics.k_max > model().numerics.k_max


def test_converged_fits_its_ranges_to_a_small_universe():
    usual, small = (model(cosmology=c, precision="converged") for c in ({}, {"H0": 150, "Omega_cdm": 0.9}))
    reach = [s.numerics.k_max * history_of(s).eta_0 for s in (usual, small)]
    assert reach[1] > 0.95 * reach[0]
    assert small.numerics.eta_fs < history_of(small).eta_0
