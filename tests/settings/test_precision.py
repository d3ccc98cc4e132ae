"""The presets, and the keys that override them."""

from hypothesis import given, settings
from hypothesis import strategies as st

from intrinsicb.settings.precision import PRESETS, resolve_numerics


@settings(derandomize=True, deadline=None)
@given(st.sampled_from(list(PRESETS)), st.floats(100, 6000), st.floats(0.005, 3), st.integers(6, 500))
def test_explicit_keys_win_and_the_other_grids_follow_the_ranges(preset, eta_fs, k_max, n_k):
    chosen = resolve_numerics(preset, {"eta_fs": eta_fs, "k_max": k_max, "n_k": n_k})
    assert (chosen.eta_fs, chosen.k_max, chosen.n_k) == (eta_fs, k_max, n_k)
    assert resolve_numerics(preset, {"eta_fs": eta_fs + 500, "k_max": k_max + 0.5}).n_a > chosen.n_a
