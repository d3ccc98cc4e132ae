"""The primordial power spectrum."""

from collections.abc import Callable

import numpy as np

from intrinsicb.settings.keys import Cosmology
from intrinsicb.thermal.background import Background
from intrinsicb.tools.arrays import Array

Power = Callable[[Array], Array]


def tilt(cosmology: Cosmology, k: Array) -> Array:
    """The dimensionless power of the curvature, for A_s = 1. The index runs as in CAMB and CLASS."""
    ratio = k / cosmology.k_pivot
    return ratio ** (cosmology.n_s - 1 + cosmology.n_run / 2 * np.log(ratio))


def potential_power(cosmology: Cosmology) -> Power:
    """P_Phi(k) of the radiation-era potential. BFK section 4 has the matter-era factor 9/25 in its place."""
    potential_per_curvature = 10 / (15 + 4 * Background(cosmology).neutrino_fraction)
    amplitude = 2 * np.pi**2 * potential_per_curvature**2 * cosmology.A_s
    return lambda k: amplitude * tilt(cosmology, k) / k**3


def unit_power(k: Array) -> Array:
    """P_Phi = 1 / k^3, as in Table 1 and Figure 5 of BFK."""
    return 1 / k**3
