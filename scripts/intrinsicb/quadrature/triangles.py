"""Quadrature of the convolution over k1 in BFK (3.16)."""

from functools import cache
from itertools import pairwise
from math import ceil

import numpy as np
from scipy.special import roots_legendre

from intrinsicb.first_order.primordial import Power
from intrinsicb.second_order.sources import Triangles
from intrinsicb.settings.keys import Numerics
from intrinsicb.thermal.grids import damping_wave_number
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array

PER_PERIOD = 8  # nodes in an acoustic period 2 pi / r_s, below the damping scale

_legendre = cache(roots_legendre)


def convolution_rule(history: History, numerics: Numerics, k: float, power: Power) -> tuple[Triangles, Array]:
    """Triangles and weights w such that (3.16) is  sum of w S S  over the symmetrised sources.

    d^3k1 / (2 pi)^3 = k1 k2 dk1 dk2 / (4 pi^2 k). The two contractions give 2 P(k1) P(k2), and the half
    k2 <= k1 counts twice. Gauss rules run in asinh(k / k_damping), split where the limits have a kink.
    """
    scale, k_max = damping_wave_number(history), numerics.k_max
    density = PER_PERIOD * scale * history.sound_horizon / (2 * np.pi)

    def gauss(low: float, high: float) -> tuple[Array, Array]:
        start, end = np.arcsinh(low / scale), np.arcsinh(high / scale)
        x, w = _legendre(ceil(numerics.triangle_boost * (density * (end - start) + 3)))
        u = start + (end - start) * (x + 1) / 2
        return scale * np.sinh(u), scale * np.cosh(u) * w * (end - start) / 2

    rows = []
    for low, high in pairwise(sorted({0.0, k / 2, max(k_max - k, 0.0), k_max})):
        for k2, w2 in zip(*gauss(low, high), strict=True):
            k1, w1 = gauss(max(k2, k - k2), min(k + k2, k_max))
            rows.append([k1, np.full_like(k1, k2), w1 * w2])
    k1, k2, weights = np.hstack(rows)
    return Triangles(k, k1, k2), weights * k1 * k2 / (np.pi**2 * k) * power(k1) * power(k2)
