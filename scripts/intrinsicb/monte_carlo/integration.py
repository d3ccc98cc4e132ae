"""The paper's own integrator: one VEGAS integration for each (l, m), BFK section 4.5."""

from collections.abc import Sequence

import numpy as np
import vegas
import xarray as xr
from scipy.special import gammaincc

from intrinsicb.monte_carlo.integrand import Integrand
from intrinsicb.second_order.normalisation import angular_weight
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset, stamped
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.parallel import for_each

TRAINING, SAMPLING = 4, 12  # iterations of equal size


def vegas_point(
    settings: Settings,
    recombination: xr.Dataset,
    transfer: xr.Dataset,
    green_points: xr.Dataset,
    ell: int,
    m: int,
) -> xr.Dataset:
    """C_l^BB with its standard error and the goodness of fit between iterations."""
    integrand = Integrand(settings, History(recombination), transfer, green_points, ell, m)
    random = np.random.default_rng([settings.vegas.seed, ell, m])
    scale = np.abs(integrand(random.random((200, 7)))).mean() or 1.0  # vegas wants values of order one

    @vegas.lbatchintegrand
    def scaled(u: Array) -> Array:
        return integrand(np.asarray(u)) / scale

    per_iteration = settings.vegas.evaluations // (TRAINING + SAMPLING)
    strata = max(int((per_iteration / 8) ** (1 / 3)), 1)
    integrator = vegas.Integrator(
        7 * [[0.0, 1.0]],
        neval=per_iteration,
        nstrat=3 * [strata] + 4 * [1],
        maxinc_axis=24,
        min_neval_batch=250,
        ran_array_generator=random.random,
    )

    def iterate(n: int) -> tuple[float, float]:
        # An average weighted by the estimated errors is biased, so train first, then freeze the map.
        estimate = integrator(scaled, nitn=1, adapt=n < TRAINING)
        return estimate.mean, estimate.var

    means, variances = np.array(for_each(iterate, range(TRAINING + SAMPLING), 1, f"VEGAS l={ell} m={m}"))[TRAINING:].T
    chi2 = means.var(ddof=1) / variances.mean() if variances.any() else 0.0
    unit = scale * angular_weight(settings.cosmology, ell)
    values = {
        "cl_bb": (unit * means.mean(), "C_l^BB, both signs of m"),
        "cl_bb_error": (unit * np.sqrt(variances.mean() / SAMPLING), "standard error of cl_bb"),
        "chi2_per_dof": (chi2, "chi^2 per degree of freedom between iterations"),
        "Q": (gammaincc((SAMPLING - 1) / 2, (SAMPLING - 1) * chi2 / 2), "probability of a larger chi^2"),
    }
    return make_dataset(
        "vegas_point",
        settings,
        {name: (("m", "ell"), [[value]], "1", text) for name, (value, text) in values.items()},
        {"m": (np.array([m]), "1", "helicity |m|"), "ell": (np.array([ell]), "1", "multipole")},
    )


def gather_points(settings: Settings, points: Sequence[xr.Dataset]) -> xr.Dataset:
    """The points as one dataset over (m, ell)."""
    return stamped(xr.merge(points, join="outer", compat="no_conflicts"), "vegas", settings)
