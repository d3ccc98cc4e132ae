"""The couplings (A.10) and the rotation (A.5), against integration over the sphere."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import sph_harm_y

from intrinsicb.angular.couplings import c_minus, c_plus, d_minus, d_plus, d_zero, rotation
from support.checks import seeded
from support.on_the_sphere import PHI, SOLID_ANGLE, THETA, harmonic, mode, multipole, scalar_mode, stokes_multipole


def test_the_reference_harmonics_are_the_usual_ones():
    for l, m in [(0, 0), (1, 1), (3, -2), (6, 5)]:
        assert_allclose(harmonic(0, l, m), sph_harm_y(l, m, THETA, PHI), atol=1e-13)
    assert_allclose(harmonic(2, 2, 0), np.sqrt(15 / (32 * np.pi)) * np.sin(THETA) ** 2, atol=1e-13)
    assert_allclose(SOLID_ANGLE @ abs(harmonic(-2, 7, 1)) ** 2, 1)


@pytest.mark.parametrize(
    ("coupling", "spin", "step", "phase"),
    [(c_plus, 0, 1, -1), (c_minus, 0, -1, 1), (d_plus, 2, 1, -1), (d_minus, 2, -1, 1), (d_zero, 2, 0, -1j)],
)
def test_couplings_multiply_a_field_by_a_dipole(coupling, spin, step, phase):
    """The phases are the (-+) of (2.18) and (2.19), and the -i of E - iB."""
    for l, m, m2 in product(range(spin, 8), range(-3, 4), (-1, 0, 1)):
        if l + step >= max(spin, abs(m - m2)):
            field = mode(0, 1, m2) * mode(spin, l + step, m - m2)
            assert_allclose(phase * coupling(l, m - m2, m), multipole(field, spin, l, m), atol=1e-12)


@seeded
@given(theta=st.floats(-np.pi, np.pi), l=st.integers(0, 8), m=st.integers(-4, 4))
def test_rotation_gives_the_multipoles_of_a_tilted_scalar_mode(theta, l, m):
    direction = np.array([np.sin(theta), 0, np.cos(theta)])
    tilted = scalar_mode(direction, {l: 1.0}, {l: 1.0} if l >= 2 else {})
    turned = rotation(l, m, np.array([theta]))[0]
    found = [stokes_multipole(tilted, field, l, m) for field in "IEB"]
    assert_allclose(found, [turned, turned * (l >= 2), 0], atol=1e-12)
