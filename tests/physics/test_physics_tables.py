"""Interpolation and low-rank factors, against plain formulas."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from physics_checks import seeded
from scipy.interpolate import BarycentricInterpolator

from intrinsicb.tools.interpolation import POINTS, interpolate
from intrinsicb.tools.low_rank import leading_basis


@seeded
@given(size=st.integers(POINTS, 30), seed=st.integers(0, 999), dtype=st.sampled_from([np.float32, float]))
def test_interpolation_is_the_polynomial_through_the_surrounding_nodes(size, seed, dtype):
    random = np.random.default_rng(seed)
    nodes, table = np.cumsum(random.uniform(0.5, 1.5, size)), random.normal(size=(size, 2, 3)).astype(dtype)
    x = np.array([nodes[0] - 0.2, nodes[0], nodes[-1], *random.uniform(nodes[0], nodes[-1], 5)])
    for point, found in zip(x, interpolate(nodes, table, x), strict=True):
        around = np.argsort(np.abs(np.arange(size) - (nodes <= point).sum() + 0.5))[:POINTS]
        expected = BarycentricInterpolator(nodes[around], table[around].astype(float))(point)
        assert_allclose(found, expected, atol=300 * np.finfo(dtype).eps)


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
