"""Grids in time, wave number and multipole. The settings count nodes; the history places them."""

from math import ceil

import numpy as np
from scipy.integrate import cumulative_trapezoid

from intrinsicb.settings import sampling
from intrinsicb.settings.keys import Numerics
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import POINTS
from intrinsicb.tools.radau import Panels

K_MIN = 2e-4  # 1/Mpc; below it A loses digits to its 1/k^2, and the tables are extrapolated
OPAQUE = 12.0  # the optical depth from which the line of sight starts
METRIC_START = 0.1  # in eta_ini; a start at eta_ini itself would cost the second-order metric 0.1%
TABLE_SIZE = 1500  # of the tables from which a measure is inverted


def _evenly(x: Array, measure: Array, count: int) -> Array:
    """`count` points from x[0] to x[-1], evenly spaced in the measure."""
    return np.interp(np.linspace(measure[0], measure[-1], count), measure, x)


class TimeGrid:
    """Panels from eta_ini, which m = 1 needs (BFK section 4.3), to eta_fs; densest at the visibility peak.

    Late panels widen, and stop to resolve short waves. What oscillates that fast has ceased to add up along the line
    of sight, so it is faded out before it could alias. Finer grids follow each wave for longer.
    """

    def __init__(self, history: History, numerics: Numerics, metric: bool = False) -> None:
        start = history.eta_ini * (METRIC_START if metric else 1)
        eta = start + (numerics.eta_fs - start) * np.linspace(0, 1, TABLE_SIZE) ** 2
        peaked = np.sqrt(history.visibility(eta) / history.visibility(np.array(history.eta_rec)))
        measure = cumulative_trapezoid(peaked, eta, initial=0)
        measure += [sampling.time_measure(time, history.eta_rec, metric) for time in eta.tolist()]
        self.panels = Panels(_evenly(eta, measure, ceil(numerics.n_a / 3) + 1))
        self.eta = self.panels.nodes

        widening = np.array([sampling.widening(time, history.eta_rec) for time in self.eta.tolist()])
        self._widening = widening * sampling.fading_width(history.scales, numerics, metric)

    def followed(self) -> Array:
        """At each node, the wave number above which oscillations have faded out."""
        return sampling.FADES_BY / np.maximum(self._widening, 1e-30)

    def fading(self, k: Array | float) -> Array:
        """The share (*k.shape, node) of an oscillation at k that is kept: 1 until late, then smoothly 0."""
        phase = np.multiply.outer(k, self._widening)
        progress = ((phase - sampling.FADES_FROM) / (sampling.FADES_BY - sampling.FADES_FROM)).clip(0, 1)
        return (1 + np.cos(np.pi * progress)) / 2


def wave_numbers(history: History, numerics: Numerics, refinement: int = 1) -> Array:
    """Even through the acoustic oscillations, logarithmic in the damping tail, denser outside the horizon."""
    k = np.geomspace(K_MIN, numerics.k_max, TABLE_SIZE)
    measure = [sampling.wave_number_measure(one, history.scales, numerics.eta_fs) for one in k.tolist()]
    return _evenly(k, np.array(measure), refinement * numerics.n_k)


def multipoles(history: History, numerics: Numerics) -> Array:
    """The l at which C_l is computed. They do not depend on l_max, but for where they stop."""
    acoustic = np.pi * (history.eta_0 - history.eta_rec) / history.sound_horizon
    ell = [2]
    while len(ell) < POINTS or ell[-POINTS // 2] <= numerics.l_max:
        ell.append(ell[-1] + max(1, round(min(ell[-1] / 4, acoustic / 7) / numerics.l_boost)))
    return np.array(ell)
