"""Interpolation, against plain formulas."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.interpolate import BarycentricInterpolator

from intrinsicb.tools.interpolation import POINTS, interpolate
from support.checks import seeded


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
