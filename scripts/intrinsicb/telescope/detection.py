"""The signal to noise of the bispectrum, with Gaussian noise.

    (S/N)^2 = f_sky sum over l of (2 l + 1) C_l^pred / (a C_l^lensing + N_l),
    C_l^pred = 1/2 integral of d^2 l1 / (2 pi)^2  b^BXY (C_l1^-1)_XX' (C_l2^-1)_YY' b^BX'Y'.

C^pred is the power of the B mode that the maps of T and E predict.
"""

from collections.abc import Callable

import numpy as np
import xarray as xr
from scipy.interpolate import make_interp_spline

from intrinsicb.settings.keys import Settings
from intrinsicb.settings.survey import FLAT_SKY_FROM, measured_range
from intrinsicb.telescope.noise import OF_T_AND_E, b_mode_variance, noise_power
from intrinsicb.telescope.observed import between_samples
from intrinsicb.telescope.parts import screened_amplitude
from intrinsicb.tools.arrays import Array


def predicted_power(lattice: xr.Dataset, covariance: Callable[[Array], Array], low: float, high: float) -> Array:
    """C^pred as (l_b, part, part), from the `covariance` (field, field, l) of T and E from `low` to `high`."""
    b, weight = lattice.bispectrum_parts.values, lattice.weight.values / 2
    filters = []
    for side in (lattice.l_1.values, lattice.l_2.values):
        ends = [((side - end) / lattice.width.values + 0.5).clip(0, 1) for end in (low - 0.5, high + 0.5)]
        weight = weight * (ends[0] - ends[1])  # the share of a cell that is within the range
        (tt, te), (_, ee) = covariance(side)
        filters.append(np.array([[ee, -te], [-te, tt]]) / (tt * ee - te**2))
    filtered = np.einsum("xuc,yvc,puvc->pxyc", *filters, b.reshape(len(b), 2, 2, -1)).reshape(b.shape)
    running = np.pad(np.einsum("pfc,qfc,c->cpq", b, filtered, weight), [(0, 1), (0, 0), (0, 0)])
    counts = lattice.cell_count.values
    return np.add.reduceat(running, np.cumsum(counts) - counts) * (counts > 0)[:, None, None]


def fisher_matrix(settings: Settings, lattice: xr.Dataset, lensed: xr.Dataset) -> Array:
    """Between the parts. With their factors of frequency it sums to the square of the signal to noise."""
    l_min, l_max, leg_max = measured_range(settings)
    l_min = max(l_min, FLAT_SKY_FROM)
    ell, signal = np.arange(l_min, l_max + 1), make_interp_spline(lensed.ell.values, lensed.cl.values, k=1, axis=-1)

    def covariance(side: Array) -> Array:
        within = side.clip(min(l_min, leg_max), leg_max)
        return signal(within) + OF_T_AND_E[..., None] * noise_power(settings, within)

    sampled = screened_amplitude(settings, 3) ** 2 * predicted_power(lattice, covariance, l_min, max(leg_max, l_min))
    modes = settings.telescope.f_sky * (2 * ell + 1) / b_mode_variance(settings, ell, lensed.cl_bb.sel(ell=ell).values)
    return np.tensordot(modes, between_samples(lattice.l_b, sampled, ell), 1)
