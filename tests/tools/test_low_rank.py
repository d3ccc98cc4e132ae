"""Low-rank factors, against plain formulas."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from intrinsicb.tools.low_rank import leading_basis
from support.checks import seeded


@seeded
@given(
    shape=st.tuples(st.integers(1, 150), st.integers(1, 80)),
    decay=st.floats(0.2, 1),
    share=st.sampled_from([1e-2, 1e-4]),
    seed=st.integers(0, 999),
)
def test_the_low_rank_factor_is_short_and_loses_no_more_than_allowed(shape, decay, share, seed):
    left, _, right = np.linalg.svd(np.random.default_rng(seed).normal(size=shape), full_matrices=False)
    singular = decay ** np.arange(min(shape))
    rows, allowed = (left * singular @ right).astype(np.float32), share * (singular**2).sum()
    factor = (leading_basis(rows, allowed).T @ rows).astype(float)
    lost = np.linalg.eigvalsh(rows.astype(float).T @ rows - factor.T @ factor)
    assert lost.min() > -1e-5
    assert lost.sum() <= allowed
    assert len(factor) <= (np.cumsum(singular[::-1] ** 2) > allowed / 2.1).sum()
