"""The Green functions G_nm(eta, eta') of BFK (3.10) as point values."""

from math import ceil

import numpy as np
import xarray as xr

from intrinsicb.second_order.components import HELICITIES, SLIP, label, source_components
from intrinsicb.second_order.system import COMBINED, second_order_equations
from intrinsicb.settings.keys import Numerics, Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import State, transposed
from intrinsicb.tools.parallel import for_each
from intrinsicb.tools.radau import LinearSystem, Panels

ROWS = [("I", 2), ("E", 2)]


def columns(n_l: int) -> list[State]:
    """The states that have sources."""
    return [("v_e", 1) if component == SLIP else component for component in source_components(n_l)]


def column_labels(n_l: int) -> Array:
    """Their names, and that of the combination in (4.5) that vanishes in tight coupling."""
    return np.array([label(column) for column in (*columns(n_l), COMBINED)])


def point_values(history: History, numerics: Numerics, m: int, k: Array, eta_prime: Array) -> Array:
    """G(eta_prime[0], eta_prime) as (k, eta', row, column), for decreasing eta_prime.

    A row of G obeys the transposed equation backward in eta', so one integration gives all its columns.
    """
    lag = eta_prime[0] - eta_prime
    steps = Panels(np.interp(np.arange(2 * lag.size - 1) / 2, np.arange(lag.size), lag))
    equations = second_order_equations(history, numerics, m, k[:, None], eta_prime[0] - steps.nodes)
    system = LinearSystem(transposed(equations), steps, k.size)
    wanted = columns(numerics.n_l)
    g = np.zeros((k.size, lag.size, len(ROWS), len(wanted) + 1))
    present = [n for n, state in enumerate(wanted) if state in system.index]
    place = [system.index[wanted[n]] for n in present]
    for i, r in np.ndindex(k.size, len(ROWS)):
        g[i, :, r][:, present] = system.solve(i, {ROWS[r]: 1.0})[::2, place]
    loading = history.rates(eta_prime)[2][:, None]
    g[..., -1] = g[..., wanted.index(("I", 1))] - g[..., wanted.index(("v_e", 1))] / (4 * loading)
    return g


def green_point_table(settings: Settings, recombination: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """G on the times eta that can be seen, and on  eta' = eta - (eta - eta_ini) lag^2.

    In these variables the table is rectangular, smooth, and fine across the ridge at eta' = eta.
    """
    history, numerics = History(recombination), settings.numerics
    k = grids.wave_numbers(history, numerics)
    edges = grids.TimeGrid(history, numerics).panels.edges
    eta = edges[min(np.searchsorted(edges, history.time_at_depth(grids.OPAQUE)) - 1, edges.size - 4) :]
    lag = np.linspace(0, 1, ceil(numerics.n_a / 3) + 8)
    eta_prime = eta[:, None] - np.outer(eta - history.eta_ini, lag**2)

    def at(times: Array) -> list[Array]:
        return [point_values(history, numerics, m, k, times) for m in HELICITIES]

    g = np.moveaxis(np.array(for_each(at, list(eta_prime), threads, "Green function table")), 0, 2)
    return make_dataset(
        "green_points",
        settings,
        {
            "G": (("m", "k", "eta", "lag", "row", "column"), g, "1", "Green function G_nm(eta, eta')"),
            "eta_prime": (("eta", "lag"), eta_prime, "Mpc", "conformal time of the source"),
        },
        {
            "m": (np.array(HELICITIES), "1", "helicity"),
            "k": (k, "1/Mpc", "wave number"),
            "eta": (eta, "Mpc", "conformal time of the response"),
            "lag": (lag, "1", "sqrt((eta - eta') / (eta - eta_ini))"),
            "row": (np.array([label(row) for row in ROWS]), "1", "multipole that responds"),
            "column": (column_labels(numerics.n_l), "1", "multipole that is driven"),
        },
    )
