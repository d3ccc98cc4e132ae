"""The projection stage: from the source covariance to C_l, by BFK (3.12) and (2.15)."""

from math import ceil

import numpy as np
import xarray as xr

from intrinsicb.angular.bessel import last_order, spherical_bessel
from intrinsicb.angular.radial import RadialFunctions
from intrinsicb.second_order.components import from_label
from intrinsicb.second_order.normalisation import angular_weight
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.interpolation import POINTS, interpolate, stencil
from intrinsicb.tools.parallel import for_each

FIELDS = {"BB": ("B", "B"), "EE": ("E", "E"), "TT": ("I", "I"), "TE": ("I", "E")}
K_STEP = 2.6  # in k eta_0. The integrand has no frequency above 2, so the midpoint rule is exact below pi.
X_STEP = 0.5  # of the table of radial functions
CHUNK = 12_000_000  # values of radial functions in memory at once


class _Today:
    """One field today: the rows of the covariance factor, contracted with its radial functions."""

    def __init__(self, covariance: xr.Dataset, field: str, m: int, ell: Array) -> None:
        sources = [from_label(name) for name in covariance.source.values]
        streaming = [n for n, (name, _) in enumerate(sources) if (name == "I") == (field == "I")]
        self.radial = RadialFunctions(field, ell, m, [sources[n] for n in streaming])
        self.factor = covariance.factor.sel(m=m).values[..., streaming[0] : streaming[-1] + 1]
        self.rank = covariance["rank"].sel(m=m).values

    def __call__(self, near: Array, x: Array, grid: Array, bessel: Array, active: int) -> Array:
        """(row, k, l) for the rows of the coarse wave numbers `near`, given x(eta, k) and j(order, grid)."""
        table = self.radial.from_bessel(bessel, active).astype(np.float32)
        functions = interpolate(grid, table, x.ravel()).reshape(*x.shape, -1, active)
        functions = functions.swapaxes(1, 2).reshape(-1, x.shape[1] * active)
        u = np.concatenate([self.factor[i, : self.rank[i]] for i in near]).reshape(-1, len(functions))
        return (u @ functions).reshape(-1, x.shape[1], active)


def _k_integrals(settings: Settings, history: History, covariance: xr.Dataset, ell: Array, threads: int) -> Array:
    """The integral of k^2 P_ll,m(k) as (spectrum, m, l)."""
    numerics, helicities = settings.numerics, covariance.m.values.tolist()
    fields = {field for name in settings.spectra for field in FIELDS[name]}
    projectors = [{field: _Today(covariance, field, m, ell) for field in fields} for m in helicities]
    distance, rank = history.eta_0 - covariance.eta.values, covariance["rank"].values

    count = ceil(numerics.k_max * history.eta_0 / K_STEP * numerics.bessel_boost)
    k = (np.arange(count) + 0.5) * numerics.k_max / count
    # It is the power that is interpolated between coarse wave numbers: the signs of U are arbitrary.
    first, weights = stencil(covariance.k.values, k)
    weights *= (k**2 * numerics.k_max / count)[:, None]

    def integrate(chunk: Array) -> Array:
        result = np.zeros((len(settings.spectra), len(helicities), ell.size))
        x, step = np.outer(distance, k[chunk]), X_STEP / numerics.bessel_boost
        grid = step * np.arange(max(x.min() // step - POINTS, 0), x.max() // step + POINTS)
        active = int(np.searchsorted(ell, last_order(x.max()) + numerics.n_l, side="right"))
        bessel = spherical_bessel(grid, int(ell[active - 1]) + numerics.n_l)
        bessel[np.abs(bessel) < 1e-15] = 0  # subnormal numbers are slow
        near = first[chunk[0]] + np.arange(POINTS)
        for j, projector in enumerate(projectors):
            today = {field: projector[field](near, x, grid, bessel, active) for field in fields}
            row_weights = np.repeat(weights[chunk].T, rank[j, near], axis=0).ravel()
            for n, name in enumerate(settings.spectra):
                one, two = FIELDS[name]
                result[n, j, :active] = row_weights @ (today[one] * today[two]).reshape(-1, active)
        return result

    longest = max(CHUNK // (distance.size * 2 * numerics.n_l * ell.size), 1)
    intervals = np.split(np.arange(count), np.flatnonzero(np.diff(first)) + 1)
    chunks = [chunk for interval in intervals for chunk in np.array_split(interval, ceil(interval.size / longest))]
    return np.sum(for_each(integrate, chunks, threads, "projection"), axis=0)


def project(settings: Settings, recombination: xr.Dataset, covariance: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """The spectra of `settings.spectra` for each m, at every l from 2 to l_max."""
    history = History(recombination)
    ell, every = grids.multipoles(history, settings.numerics), np.arange(2, settings.numerics.l_max + 1)
    sampled = _k_integrals(settings, history, covariance, ell, threads)
    sampled *= settings.cosmology.A_s**2 * angular_weight(settings.cosmology, ell)
    variables = {}
    for name, cl in zip(settings.spectra, interpolate(ell, sampled.T, every).T, strict=True):
        # TE takes the sign of CAMB and CLASS, whose E is minus that of BFK. Past l = k_max eta_0 no power
        # is left, and interpolation must not make it negative there.
        signed = -cl if name == "TE" else cl.clip(0)
        variables[f"cl_{name.lower()}"] = (("m", "ell"), signed, "1", f"C_l^{name}, both signs of m")
    coordinates = {"m": (covariance.m.values, "1", "helicity |m|"), "ell": (every, "1", "multipole")}
    return make_dataset("quadrature", settings, variables, coordinates)
