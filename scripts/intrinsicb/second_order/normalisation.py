"""From the power spectrum of a multipole to C_l, BFK (2.15)."""

import numpy as np

from intrinsicb.settings.keys import Cosmology
from intrinsicb.tools.arrays import Array


def angular_weight(cosmology: Cosmology, ell: Array | int) -> Array:
    """C_l = this * integral of k^2 P_ll,m dk: (2.15) for both signs of m, screened by reionization."""
    return 2 / 16 * 2 / np.pi / (2 * np.asarray(ell) + 1) ** 2 * np.exp(-2 * cosmology.tau_reio)
