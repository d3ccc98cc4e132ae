"""Nodes that follow a density."""

from math import ceil

import numpy as np
from scipy.integrate import cumulative_trapezoid

from intrinsicb.tools.arrays import Array


def nodes_with_density(x: Array, density: Array) -> Array:
    """Points from x[0] to x[-1], with at least `density` of them per unit x."""
    measure = cumulative_trapezoid(density, x, initial=0)
    return np.interp(np.linspace(0, measure[-1], ceil(measure[-1]) + 1), measure, x)
