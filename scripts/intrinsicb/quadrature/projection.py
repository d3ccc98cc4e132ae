"""The projection stage: from the power spectrum at eta_rec to C_l, by BFK (3.12) and (2.15).

The integral over k runs on an even lattice in x = k (eta_0 - eta_rec). Each multipole at eta_rec equals a sum of
lowest multipoles on nearby points of that same lattice. So C_l = j^T M j, where j holds the radial functions of the
lowest multipoles, and the band matrix M serves every l.
"""

from math import ceil

import numpy as np
import xarray as xr

from intrinsicb.angular.bessel import last_order, spherical_bessel
from intrinsicb.angular.radial import RadialFunctions
from intrinsicb.angular.streaming import as_lowest_multipole, lowest_multipole
from intrinsicb.quadrature.covariance import Covariance
from intrinsicb.second_order.normalisation import angular_weight
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.sampling import LATTICE_STEP, lattice_reach
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel
from intrinsicb.tools.interpolation import POINTS, interpolate, stencil
from intrinsicb.tools.parallel import for_each

FIELDS = {"BB": ("B", "B"), "EE": ("E", "E"), "TT": ("I", "I"), "TE": ("I", "E")}
CHUNK = 192  # points of the lattice that share one matrix


@kernel
def band_matrix(powers: Array, first: Array, weights: Array, shift: int) -> Array:
    """The sum over points n of the interpolated power, each moved down the diagonal by n * shift."""
    size = powers.shape[1]
    band = np.zeros((size + shift * (first.size - 1), size + shift * (first.size - 1)))
    for a in range(size):  # outermost, so that its rows of the powers stay in the cache
        for n in range(first.size):
            row, near, w = band[n * shift + a, n * shift :], powers[first[n] :], weights[n]
            for b in range(size):
                total = row[b]
                for i in range(POINTS):
                    total += w[i] * near[i, a, b]
                row[b] = total
    return band


def k_integrals(settings: Settings, history: History, covariance: Covariance, ell: Array, threads: int) -> Array:
    """The integral of k^2 P_ll,m(k) as (spectrum, m, l)."""
    numerics, distance = settings.numerics, history.eta_0 - history.eta_rec
    helicities, coarse, fields, power, l_top = covariance
    radial = {
        (field, m): RadialFunctions(field, ell, m, [(name, lowest_multipole(name, m)) for name in fields])
        for field in {field for name in settings.spectra for field in FIELDS[name]}
        for m in set(helicities)
    }
    count = ceil(numerics.k_max * distance / LATTICE_STEP * numerics.bessel_boost)
    dk, stride = numerics.k_max / count, int(numerics.bessel_boost)  # a boost interleaves several lattices
    step = stride * dk * distance

    def integrate(k: Array) -> Array:
        first, weights = stencil(coarse, k)
        near = slice(first[0], first[-1] + POINTS)
        top = int(l_top[near].max())
        reach, size = ceil(lattice_reach(top, numerics.n_l) / step), top * len(fields)
        x = k[0] * distance + step * np.arange(-reach, k.size + reach)
        active = max(int(np.searchsorted(ell, last_order(x[-1]) + 2, side="right")), 1)
        bessel = spherical_bessel(np.abs(x), int(ell[active - 1]) + max(2, *helicities))
        bessel[1::2, x < 0] *= -1

        result = np.zeros((len(settings.spectra), len(helicities), ell.size))
        for j, m in enumerate(helicities):
            lowest = as_lowest_multipole(m, fields, top, step, reach).reshape(size, -1)
            on_lattice = lowest.T @ power[j, near, :top, :, :top].reshape(-1, size, size).astype(float) @ lowest
            band = band_matrix(on_lattice, first - first[0], weights * (k**2 * dk)[:, None], len(fields))
            for n, name in enumerate(settings.spectra):
                one, two = (radial[field, m].from_bessel(bessel, active).reshape(-1, active) for field in FIELDS[name])
                result[n, j, :active] = (one * (band @ two)).sum(axis=0)
        return result

    lattices = [(np.arange(offset, count, stride) + 0.5) * dk for offset in range(min(stride, count))]
    chunks = [chunk for k in lattices for chunk in np.array_split(k, ceil(k.size / CHUNK))]
    return np.sum(for_each(integrate, chunks[::-1], threads, "projection"), axis=0)


def angular_spectra(settings: Settings, history: History, covariance: xr.Dataset, threads: int = 1) -> Array:
    """C_l as (spectrum, m, l) from l = 2 to l_max, linear in the covariance and in the paper's signs."""
    ell, every = grids.multipoles(history, settings.numerics), np.arange(2, settings.numerics.l_max + 1)
    sampled = k_integrals(settings, history, Covariance.stored(covariance), ell, threads)
    sampled *= settings.cosmology.A_s**2 * angular_weight(settings.cosmology, ell)
    return interpolate(ell, sampled.T, every).T


def project(settings: Settings, recombination: xr.Dataset, covariance: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """The spectra of `settings.spectra` for each m, at every l from 2 to l_max."""
    spectra, variables = angular_spectra(settings, History(recombination), covariance, threads), {}
    for name, cl in zip(settings.spectra, spectra, strict=True):
        # TE takes the sign of CAMB and CLASS, whose E is minus that of BFK. Past l = k_max eta_0 no power
        # is left, and interpolation must not make it negative there.
        signed = -cl if name == "TE" else cl.clip(0)
        variables[f"cl_{name.lower()}"] = (("m", "ell"), signed, "1", f"C_l^{name}, both signs of m")
    ell = np.arange(2, settings.numerics.l_max + 1)
    coordinates = {"m": (covariance.m.values, "1", "helicity |m|"), "ell": (ell, "1", "multipole")}
    return make_dataset("quadrature", settings, variables, coordinates)
