"""The three parts of the second-order polarization in thermodynamic temperature, at a frequency nu.

    P_nu = D + (f - 5) y + (f - 1) M,     f = x coth(x / 2),     x = h nu / k T.

D is a quarter of the degree of polarization, y the polarized distortion, and M the product of the first-order maps,
T (Q + iU). f = 5 gives the brightness.
"""

from typing import Any

import numpy as np

from intrinsicb.settings.keys import Settings
from intrinsicb.thermal.background import y_frequency_factor
from intrinsicb.tools.arrays import Array

PARTS = ("degree", "y", "maps")
SCATTERED = PARTS[:2]  # those that scattering emits
PART_AXIS = (np.array(PARTS), "1", "degree of polarization, y distortion, or product of the first-order maps")
SCATTERED_AXIS = (np.array(SCATTERED), "1", "degree of polarization, or y distortion")
TEMPERATURE = 1 / 4  # per brightness


def amplitudes(settings: Settings) -> Array:
    """The factors of the PARTS at the telescope's frequency."""
    f = y_frequency_factor(settings.telescope.gigahertz, settings.cosmology.T_cmb)
    return np.array([1, f - 5, f - 1])


def screened_amplitude(settings: Settings, fields: int) -> float:
    """Of a mean of four primordial potentials in so many fields, each of which reionization damps by exp(-tau)."""
    return float(settings.cosmology.A_s**2 * np.exp(-fields * settings.cosmology.tau_reio))


def frequency_variables(settings: Settings) -> dict[str, Any]:
    """The frequency and its factors, as every result holds them."""
    return {
        "amplitude": ("part", amplitudes(settings), "1", "factor of each part at the frequency"),
        "gigahertz": ((), settings.telescope.gigahertz, "GHz", "frequency of observation"),
    }
