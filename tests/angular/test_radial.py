"""The radial functions (3.5), and the Bessel functions and Clebsch-Gordan coefficients in them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import eigh_tridiagonal, expm
from scipy.special import spherical_jn

from intrinsicb.angular.bessel import last_order, spherical_bessel
from intrinsicb.angular.radial import RadialFunctions, clebsch_gordan
from support.checks import assert_within, assert_within_envelope, seeded
from support.plain_hierarchy import Hierarchy


@pytest.mark.parametrize("m", [0, 1, 2])
@pytest.mark.parametrize("x", [0.0, 0.3, 13.0])
def test_radial_functions_solve_free_streaming(m, x):
    hierarchy, ell = Hierarchy(m, 60), range(2, 25)
    sources = [state for state in hierarchy.states[:-1] if state[1] <= 8]
    streamed = expm(x * hierarchy.streaming.toarray())[:, : len(sources)]
    found = [RadialFunctions(field, ell, m, sources)(np.array([x]))[0].T for field in "IEB"]
    expected = [[streamed[hierarchy.index[field, l]] for l in ell] for field in "IEB"]
    assert_within(found, expected, 1e-11, scale=1)


@pytest.mark.parametrize("m", [1, 2])
def test_radial_functions_solve_free_streaming_to_high_multipoles(m):
    hierarchy, ell, x = Hierarchy(m, 1700), [2, 700, 1450, 1500, 1520], 1500.0
    sources = [("E", 2), ("B", 4), ("E", 12)]
    streamed = hierarchy.stream(np.array([hierarchy.vector({source: 1.0}) for source in sources]).T, x)
    expected = streamed[[hierarchy.index["B", l] for l in ell]].T
    assert_within_envelope(RadialFunctions("B", ell, m, sources)(np.array([x]))[0], expected, 1e-8, axis=1)


@pytest.mark.parametrize("m", [1, 2])
def test_nothing_reaches_high_multipoles_at_small_argument(m):
    radial = RadialFunctions("B", [200, 2000, 20000], m, [("E", 2), ("B", 2), ("E", 12)])
    assert (np.abs(radial(np.array([0, 1e-300, 1e-8, 1.0, 30.0]))) < 1e-100).all()


@seeded
@given(x=st.floats(1e-6, 5000) | st.sampled_from([np.pi, 2 * np.pi, 4.493409457909064]), l=st.integers(0, 3000))
def test_bessel_recurrence_equals_scipy(x, l):
    expected = spherical_jn(np.arange(l + 1), x)
    assert_allclose(spherical_bessel(np.array([x]), l)[:, 0], expected, rtol=1e-9, atol=1e-12 / max(x, 1))


@pytest.mark.parametrize("x", [1.0, 30.0, 4000.0])
def test_bessel_functions_are_negligible_past_the_last_order(x):
    last = int(np.ceil(last_order(x)))
    j = np.abs(spherical_jn(np.arange(last + 1), x))
    assert j[-1] < 1e-6 * j.max()


@seeded
@given(l=st.integers(2, 3000), l2=st.integers(2, 14), m=st.integers(-2, 2), place=st.floats(0, 1))
def test_clebsch_gordan_coefficients_diagonalise_the_total_angular_momentum(l, l2, m, place):
    """<l m, l1 0 | l2 m> = (-1)^(l - m) sqrt((2 l2 + 1) / (2 l1 + 1)) <l m, l2 -m | l1 0>."""
    top = min(l, l2)
    mu = np.arange(-top, top + 1.0)
    ladder = np.sqrt((l * (l + 1) - mu * (mu + 1)) * (l2 * (l2 + 1) - mu * (mu + 1)))[:-1]
    vectors = eigh_tridiagonal(-2 * mu**2, ladder)[1]
    n = round(place * 2 * top)
    l1 = abs(l - l2) + n
    coupled = vectors[top + m, n] * np.sign(vectors[-1, n])
    expected = (-1) ** (l - m) * np.sqrt((2 * l2 + 1) / (2 * l1 + 1)) * coupled
    assert_allclose(clebsch_gordan(l, l1, l2, m), expected, rtol=1e-8, atol=1e-12)
