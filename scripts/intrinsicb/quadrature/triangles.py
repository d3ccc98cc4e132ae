"""Quadrature of the convolution over k1 in BFK (3.16)."""

from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import roots_legendre

from intrinsicb.first_order.primordial import Power
from intrinsicb.second_order.sources import Triangles
from intrinsicb.settings.keys import Numerics
from intrinsicb.settings.sampling import ALONG_K1, ALONG_K2, oscillation_measure, triangle_nodes
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array

_legendre = cache(lambda count: np.array(roots_legendre(count)))


class ConvolutionRule:
    """Gauss rules in the phase of the first-order fields, split where the limits have a kink."""

    def __init__(self, history: History, numerics: Numerics, power: Power) -> None:
        self.numerics, self.power = numerics, power
        k = numerics.k_max * np.linspace(0, 1, 400) ** 2
        phase = [oscillation_measure(one, history.scales, numerics.eta_fs) for one in k.tolist()]
        self._phase, self._k = CubicSpline(k, phase), CubicSpline(phase, k)

    def _gauss(self, low: Array, high: Array, per_period: float) -> tuple[Array, Array, Array]:
        """One rule for each interval: all nodes, their weights, and the interval of each."""
        start, end = self._phase([low, high])
        counts = [triangle_nodes(length, per_period, self.numerics.triangle_boost) for length in (end - start).tolist()]
        (x, w), interval = np.hstack([_legendre(n) for n in counts]), np.repeat(np.arange(low.size), counts)
        half = (end - start)[interval] / 2
        phase = start[interval] + half * (x + 1)
        return self._k(phase), self._k(phase, 1) * half * w, interval

    def __call__(self, k: float) -> tuple[Triangles, Array]:
        """Triangles and weights w such that (3.16) is  sum of w S S  over the symmetrised sources.

        d^3k1 / (2 pi)^3 = k1 k2 dk1 dk2 / (4 pi^2 k). The two contractions give 2 P(k1) P(k2), and the half
        k2 <= k1 counts twice.
        """
        k_max = self.numerics.k_max
        kinks = np.array(sorted({0.0, k / 2, max(k_max - k, 0.0), k_max}))
        k2, w2, _ = self._gauss(kinks[:-1], kinks[1:], ALONG_K2)
        k1, w1, row = self._gauss(np.maximum(k2, k - k2), np.minimum(k + k2, k_max), ALONG_K1)
        k2, weights = k2[row], w1 * w2[row]
        return Triangles(k, k1, k2), weights * k1 * k2 / (np.pi**2 * k) * self.power(k1) * self.power(k2)
