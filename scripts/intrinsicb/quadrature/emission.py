"""A few times of emission that stand for all nodes of the line of sight.

A radial function at k has no frequency above k in time, so a short polynomial interpolates it. The integral of any
source against it then needs only the source's shares in the points of that polynomial.
"""

import numpy as np

from intrinsicb.settings.sampling import polynomial_terms
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array


def emission_rule(eta: Array, weights: Array, opaque: float, k: float) -> tuple[Array, Array]:
    """Chebyshev times, and shares (time, node) with  sum(weights S j) = sum over times of j * (shares @ S).

    Nodes before the time `opaque`, and after the last weight, have no share.
    """
    start = min(int(np.searchsorted(eta, opaque)), eta.size - 2)
    seen = slice(start, np.flatnonzero(weights).max(initial=start + 1) + 1)
    first, last = eta[seen][[0, -1]]
    middle, half = (first + last) / 2, (last - first) / 2
    order = np.arange(polynomial_terms(k * half))
    angles = np.pi * (order[::-1] + 0.5) / order.size
    to_series = np.cos(np.outer(angles, order)) * np.where(order, 2, 1) / order.size
    series_at_nodes = np.cos(np.outer(order, np.arccos(((eta[seen] - middle) / half).clip(-1, 1))))
    shares = np.zeros((order.size, eta.size), np.float32)
    shares[:, seen] = to_series @ series_at_nodes * weights[seen]
    return middle + half * np.cos(angles), shares


def visible_emission(history: History, grid: grids.TimeGrid, k: float) -> tuple[Array, Array]:
    """The `emission_rule` of the visibility function, for as long as the grid follows a wave at k."""
    weights = grid.panels.weights * history.visibility(grid.eta) * grid.fading(k)
    return emission_rule(grid.eta, weights, history.time_at_depth(grids.OPAQUE), k)
