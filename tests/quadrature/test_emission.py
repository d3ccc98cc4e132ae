"""The few times of emission against the sum over all nodes."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from intrinsicb.quadrature.emission import emission_rule
from support.checks import assert_within, seeded


@seeded
@given(k=st.floats(1e-4, 0.6), cosine=st.floats(-1, 1), end=st.integers(60, 100), seed=st.integers(0, 999))
def test_they_integrate_any_source_against_any_wave_up_to_k(k, cosine, end, seed):
    random = np.random.default_rng(seed)
    eta, weights = np.sort(random.uniform(0, 800, 100)), random.normal(size=100) * (np.arange(100) < end)
    times, shares = emission_rule(eta, weights, 200.0, k)
    waves = np.exp(1j * k * cosine * times) @ shares
    assert_within(waves, (eta >= 200) * weights * np.exp(1j * k * cosine * eta), 1e-4, scale=np.abs(weights).max())
