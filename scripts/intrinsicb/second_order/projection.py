"""The projection stage: from the source covariance to C_l, by BFK (3.12) and (2.15)."""

from math import ceil

import numpy as np
import xarray as xr

from intrinsicb import grids
from intrinsicb.angular.bessel import last_order, spherical_bessel
from intrinsicb.angular.radial import RadialFunctions
from intrinsicb.datasets import make_dataset
from intrinsicb.second_order.components import from_label
from intrinsicb.settings import Cosmology, Settings
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import POINTS, interpolate, stencil
from intrinsicb.tools.parallel import for_each

FIELDS = {"BB": ("B", "B"), "EE": ("E", "E"), "TT": ("I", "I"), "TE": ("I", "E")}
K_STEP = 2.6  # in k eta_0. The integrand has no frequency above 2, so the midpoint rule is exact below pi.
X_STEP = 0.5  # of the table of radial functions
CHUNK = 1_000_000  # values of radial functions in memory at once


def angular_weight(cosmology: Cosmology, ell: Array | int) -> Array:
    """C_l = this * integral of k^2 P_ll,m dk: (2.15) for both signs of m, screened by reionization."""
    return 2 / 16 * 2 / np.pi / (2 * np.asarray(ell) + 1) ** 2 * np.exp(-2 * cosmology.tau_reio)


def project(settings: Settings, recombination: xr.Dataset, covariance: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """The spectra of `settings.spectra` for each m, at every l from 2 to l_max."""
    history, numerics = History(recombination), settings.numerics
    ell = grids.multipoles(history, numerics)
    coarse, distance = covariance.k.values, history.eta_0 - covariance.eta.values
    factor, rank, helicities = (
        covariance.factor.values,
        covariance["rank"].values,
        covariance.m.values.tolist(),
    )
    sources = [from_label(name) for name in covariance.source.values]
    fields = sorted({field for name in settings.spectra for field in FIELDS[name]})
    radial = {(field, m): RadialFunctions(field, ell, m, sources) for field in fields for m in helicities}

    count = ceil(numerics.k_max * history.eta_0 / K_STEP * numerics.bessel_boost)
    k = (np.arange(count) + 0.5) * numerics.k_max / count
    # It is the power that is interpolated between coarse wave numbers: the signs of U are arbitrary.
    first, weights = stencil(coarse, k)
    weights *= (k**2 * numerics.k_max / count)[:, None]

    def integrate(chunk: Array) -> Array:
        result = np.zeros((len(settings.spectra), len(helicities), ell.size))
        x, step = np.outer(k[chunk], distance).ravel(), X_STEP / numerics.bessel_boost
        grid = step * np.arange(max(x.min() // step - POINTS, 0), x.max() // step + POINTS)
        active = int(np.searchsorted(ell, last_order(x.max()) + numerics.n_l, side="right"))
        bessel = spherical_bessel(grid, int(ell[active - 1]) + numerics.n_l)
        bessel[np.abs(bessel) < 1e-15] = 0  # subnormal numbers are slow
        near = first[chunk[0]] + np.arange(POINTS)
        for j, m in enumerate(helicities):
            u = np.concatenate([factor[j, i, : rank[j, i]] for i in near]).reshape(-1, factor[0, 0, 0].size)
            row_weights = np.repeat(weights[chunk], rank[j, near], axis=1)
            today = {}
            for field in fields:
                functions = interpolate(grid, radial[field, m].from_bessel(bessel, active).astype(np.float32), x)
                today[field] = u @ functions.reshape(chunk.size, -1, active)
            for n, name in enumerate(settings.spectra):
                one, two = FIELDS[name]
                result[n, j, :active] = row_weights.ravel() @ (today[one] * today[two]).reshape(-1, active)
        return result

    longest = max(CHUNK // (distance.size * len(sources) * ell.size), 8)
    intervals = np.split(np.arange(count), np.flatnonzero(np.diff(first)) + 1)
    chunks = [chunk for interval in intervals for chunk in np.array_split(interval, ceil(interval.size / longest))]
    sampled = sum(for_each(integrate, chunks, threads, "projection"))
    sampled *= settings.cosmology.A_s**2 * angular_weight(settings.cosmology, ell)

    every = np.arange(2, numerics.l_max + 1)
    spectra = dict(zip(settings.spectra, interpolate(ell, sampled.T, every).T, strict=True))
    return make_dataset(
        "quadrature",
        settings,
        {
            # Past l = k_max eta_0 nothing is left, and interpolation must not make a power negative there.
            # TE has the sign of CAMB and CLASS, whose E is minus that of BFK.
            f"cl_{name.lower()}": (
                ("m", "ell"),
                -cl if name == "TE" else cl.clip(0),
                "1",
                f"C_l^{name}, both signs of m",
            )
            for name, cl in spectra.items()
        },
        {"m": (np.array(helicities), "1", "helicity |m|"), "ell": (every, "1", "multipole")},
    )
