"""Grids in time, wave number and multipole. The settings count nodes; the history places them."""

from math import ceil

import numpy as np
from scipy.integrate import cumulative_trapezoid

from intrinsicb.settings.keys import Numerics
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import POINTS
from intrinsicb.tools.radau import Panels

K_MIN = 2e-4  # 1/Mpc; below it A loses digits to its 1/k^2, and the tables are extrapolated
OPAQUE = 12.0  # the optical depth from which the line of sight starts


def _equidistribute(x: Array, density: Array, count: int) -> Array:
    """`count` points from x[0] to x[-1], spaced inversely to the density."""
    measure = cumulative_trapezoid(density, x, initial=0)
    return np.interp(np.linspace(0, measure[-1], count), measure, x)


def time_panels(history: History, numerics: Numerics) -> Panels:
    """From eta_ini, which m = 1 needs (BFK section 4.3), to eta_fs; densest at the visibility peak, sparse late."""
    eta = np.linspace(history.eta_ini, numerics.eta_fs, 4000)
    peak = history.visibility(np.array(history.eta_rec))
    density = 1 / np.hypot(1, eta / (4 * history.eta_rec)) + (history.visibility(eta) / peak) ** 0.5
    return Panels(_equidistribute(eta, density, ceil(numerics.n_a / 3) + 1))


def damping_wave_number(history: History) -> float:
    """Where the acoustic oscillations start to fade, after about three periods, so that grids can thin out."""
    return 20 / history.sound_horizon


def wave_numbers(history: History, numerics: Numerics, refinement: int = 1) -> Array:
    """Even through the acoustic oscillations, logarithmic in the damping tail, denser outside the horizon."""
    k = np.geomspace(K_MIN, numerics.k_max, 4000)
    acoustic = 1 / np.hypot(1, k / damping_wave_number(history))
    large_scales = 1.5 / history.sound_horizon / np.hypot(k, 0.5 / numerics.eta_fs)
    return _equidistribute(k, acoustic + large_scales, refinement * numerics.n_k)


def multipoles(history: History, numerics: Numerics) -> Array:
    """The l at which C_l is computed. They do not depend on l_max, but for where they stop."""
    acoustic = np.pi * (history.eta_0 - history.eta_rec) / history.sound_horizon
    ell = [2]
    while len(ell) < POINTS or ell[-POINTS // 2] <= numerics.l_max:
        ell.append(ell[-1] + max(1, round(min(ell[-1] / 4, acoustic / 7) / numerics.l_boost)))
    return np.array(ell)
