"""The bubbles' power and response, against spheres thrown into a periodic box, and in their limits."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import KDTree
from scipy.stats import norm

from intrinsicb.reionization.bubbles import Bubbles
from support.checks import assert_within, seeded

SIDE, RADIUS, SCATTER = 64, 3.0, 0.25  # in cells
CELLS = np.indices((SIDE,) * 3).reshape(3, -1).T


@pytest.fixture(scope="module")
def ionized_by():
    tree = KDTree(CELLS, boxsize=SIDE)

    def paint(centres):
        """The radii are the quantiles of their distribution."""
        radii = RADIUS * np.exp(SCATTER * norm.ppf((np.arange(len(centres)) + 0.5) / len(centres)))
        box = np.zeros(SIDE**3)
        box[np.concatenate(tree.query_ball_point(centres, radii)).astype(int)] = 1
        return box.reshape((SIDE,) * 3)

    return paint


def test_the_power_of_spheres_that_rarely_overlap(ionized_by):
    random = np.random.default_rng(1)
    boxes = np.array([ionized_by(random.uniform(0, SIDE, (80, 3))) for _ in range(24)])
    k = np.linalg.norm(2 * np.pi * np.fft.fftfreq(SIDE)[CELLS], axis=1)
    measured = np.mean([abs(np.fft.fftn(box).ravel()) ** 2 for box in boxes], axis=0) / SIDE**3
    bubbles = Bubbles(np.geomspace(0.05, 2, 200), RADIUS, SCATTER)
    predicted = np.interp(k, bubbles.k, bubbles.shot_noise(boxes.mean(), np.full((200, 1), 1e-30))[:, 0])
    found, expected = (np.histogram(k, [0.05, 0.35, 0.6, 0.9, 1.3], weights=one)[0] for one in (measured, predicted))
    assert_within(found, expected, 0.06)  # they fill 4.5%, and overlaps count at that order


def test_the_response_of_overlapping_spheres_to_a_wave_of_density(ionized_by):
    random, k, contrast, bias = np.random.default_rng(2), 2 * np.pi * 5 / SIDE, 0.1, 3.0
    x = np.linspace(0, SIDE, 2000)
    share_before = (x + bias * contrast * np.sin(k * x) / k) / SIDE
    boxes = []
    for _ in range(12):
        centres = random.uniform(0, SIDE, (1600, 3))
        centres[:, 0] = np.interp(random.permutation(1600) / 1600, share_before, x)
        boxes.append(ionized_by(centres))
    profile = np.mean(boxes, axis=(0, 2, 3))
    found = 2 * np.mean(profile * np.cos(k * np.arange(SIDE))) / contrast
    assert_within(found, Bubbles(np.array([k]), RADIUS, SCATTER).response(profile.mean(), bias), 0.03)


@seeded
@given(st.floats(0.01, 100), st.floats(0, 1.5))
def test_the_limits_of_one_bubble(radius, scatter):
    k = np.geomspace(1e-3 * np.exp(-6 * scatter**2 - 3 * scatter), 1e4, 600) / radius
    bubbles = Bubbles(k, radius, scatter)
    assert_within(bubbles.window[0], 1, 1e-4)
    assert_within(bubbles.one_bubble[0], 4 * np.pi / 3 * radius**3 * np.exp(13.5 * scatter**2), 1e-4)
    # The variance of a field of zeros and ones is x (1 - x).
    assert_within(np.trapezoid(k**3 * bubbles.one_bubble, np.log(k)) / (2 * np.pi**2), 1, 3e-3)


def test_the_gas_within_a_bubble_is_a_convolution_in_both_limits():
    """At small k it is the integral of F P, and far inside a bubble it is the gas's own power."""
    k = np.geomspace(1e-4, 1e3, 900)
    bubbles, gas = Bubbles(k, 5.0, 0.3), 1e9 / (1 + (k / 0.01) ** 2)
    found = bubbles.shot_noise(np.array([0.5]), gas[:, None])[:, 0] / 0.25 - bubbles.one_bubble
    mu, weights = np.polynomial.legendre.leggauss(40)
    for index in (0, 750):
        other = 1e9 / (1 + (k[index] ** 2 + k[:, None] ** 2 - 2 * k[index] * k[:, None] * mu) / 0.01**2) @ weights
        assert_within(found[index], np.trapezoid(k**3 * bubbles.one_bubble * other, np.log(k)) / (4 * np.pi**2), 0.01)
