"""Quadrature of the convolution over k1 in BFK (3.16)."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.interpolate import CubicSpline
from scipy.special import roots_legendre

from intrinsicb.first_order.primordial import Power
from intrinsicb.second_order.sources import Triangles
from intrinsicb.settings.keys import Numerics
from intrinsicb.settings.sampling import ALONG_K1, ALONG_K2, oscillation_measure, triangle_nodes
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array

_legendre = cache(lambda count: np.array(roots_legendre(count)))


class Rules(NamedTuple):
    """One Gauss rule for each of several intervals, node by node. `x` and `w` are on the interval from -1 to 1."""

    nodes: Array
    weights: Array
    interval: Array
    x: Array
    w: Array

    def cardinal(self, x: Array) -> Array:
        """As (x, node), the polynomial that is 1 at that node and 0 at the others of its rule."""
        count = np.bincount(self.interval)[self.interval]
        degree = np.arange(count.max())
        series = legvander(self.x, degree[-1]) * self.w[:, None] * (degree + 0.5) * (degree < count[:, None])
        return legvander(x, degree[-1]).astype(np.float32) @ series.T.astype(np.float32)


class ConvolutionRule:
    """Gauss rules in the phase of the first-order fields, split where the limits have a kink."""

    def __init__(self, history: History, numerics: Numerics, power: Power) -> None:
        self.numerics, self.power = numerics, power
        k = numerics.k_max * np.linspace(0, 1, 400) ** 2
        phase = [oscillation_measure(one, history.scales, numerics.eta_fs) for one in k.tolist()]
        self._phase, self._k = CubicSpline(k, phase), CubicSpline(phase, k)

    def _gauss(self, low: Array, high: Array, per_period: float) -> Rules:
        start, end = self._phase([low, high])
        counts = [triangle_nodes(length, per_period, self.numerics.triangle_boost) for length in (end - start).tolist()]
        (x, w), interval = np.hstack([_legendre(n) for n in counts]), np.repeat(np.arange(low.size), counts)
        half = (end - start)[interval] / 2
        phase = start[interval] + half * (x + 1)
        return Rules(self._k(phase), self._k(phase, 1) * half * w, interval, x, w)

    def _kinks(self, k: float) -> Array:
        k_max = self.numerics.k_max
        return np.array(sorted({0.0, k / 2, max(k_max - k, 0.0), k_max}))

    def _range_of_k1(self, k: float, k2: Array) -> tuple[Array, Array]:
        return np.maximum(k2, k - k2), np.minimum(k + k2, self.numerics.k_max)

    def _rules(self, k: float) -> tuple[Rules, Rules]:
        """Along k1 for each k2, and along k2."""
        kinks = self._kinks(k)
        outer = self._gauss(kinks[:-1], kinks[1:], ALONG_K2)
        return self._gauss(*self._range_of_k1(k, outer.nodes), ALONG_K1), outer

    def _position(self, k: Array, low: Array, high: Array) -> Array:
        phase, start, end = self._phase([k, low, high])
        return (2 * (phase - start) / np.maximum(end - start, 1e-30) - 1).clip(-1, 1)

    def interpolation(self, triangles: Triangles) -> Array:
        """The matrix from values on this rule's triangles to these, by the polynomials that the rule integrates.

        They have one k, and k2 <= k1. Past k_max the values at its edge go on.
        """
        k, k1, k2 = float(triangles.k), triangles.k1, triangles.k2
        (inner, outer), kinks = self._rules(k), self._kinks(k)
        interval = np.searchsorted(kinks[1:-1], k2)
        along_k2 = outer.cardinal(self._position(k2, kinks[interval], kinks[interval + 1]))
        along_k2 *= interval[:, None] == outer.interval
        return inner.cardinal(self._position(k1, *self._range_of_k1(k, k2))) * along_k2[:, inner.interval]

    def __call__(self, k: float) -> tuple[Triangles, Array]:
        """Triangles and weights w such that (3.16) is  sum of w S S  over the symmetrised sources.

        d^3k1 / (2 pi)^3 = k1 k2 dk1 dk2 / (4 pi^2 k). The two contractions give 2 P(k1) P(k2), and the half
        k2 <= k1 counts twice.
        """
        inner, outer = self._rules(k)
        k1, k2, weights = inner.nodes, outer.nodes[inner.interval], inner.weights * outer.weights[inner.interval]
        return Triangles(k, k1, k2), weights * k1 * k2 / (np.pi**2 * k) * self.power(k1) * self.power(k2)
