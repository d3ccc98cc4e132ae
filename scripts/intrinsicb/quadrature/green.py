"""The Green stage: the solution (3.8) of BFK, integrated against the visibility function.

Only Pi and v_e feed back into the line of sight, and only through a few integrals over time (see `emission`). So the
collocation equations are solved backward, once for each integral. That also integrates the ridge of G(eta, eta') at
eta' = eta, of width 1 / |kappa'|, which no table would resolve.
"""

from collections.abc import Sequence
from itertools import product
from math import ceil

import numpy as np
import xarray as xr

from intrinsicb.angular.hierarchy import PI
from intrinsicb.quadrature.emission import visible_emission
from intrinsicb.second_order.components import HELICITIES, distortion_components, label, source_components
from intrinsicb.second_order.system import column_states, distortion_equations, driven_column, second_order_equations
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.sampling import BATCH, hierarchy_length
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Form, State, variable
from intrinsicb.tools.parallel import for_each
from intrinsicb.tools.radau import AdjointSystem, Panels

SMALLEST_ENTRY = 1e-30  # high multipoles underflow in tight coupling, and subnormal numbers are slow


class Response:
    """The second-order system at some wave numbers, and what each column of its Green function does to a readout."""

    def __init__(
        self, settings: Settings, history: History, panels: Panels, m: int, k: Array, distortion: bool = False
    ) -> None:
        eta = panels.nodes
        if distortion:
            equations = distortion_equations(history, settings.numerics, m, k[:, None], eta)
        else:
            equations = second_order_equations(history, settings.numerics, m, k[:, None], eta, settings.is_intrinsic)
        self.system = AdjointSystem(equations, panels, k.size)
        self.columns = [column_states(history, column, eta) for column in green_columns(settings, history, distortion)]

    def __call__(self, member: int, readouts: Sequence[Form], weights: Array) -> Array:
        """d (sum over nodes of weights * readout) / d sigma, as (readout, row of weights, column, node)."""
        result = self.system.sensitivity(member, readouts, weights, self.columns)
        result[np.abs(result) < SMALLEST_ENTRY] = 0
        return result


def driving_sources(settings: Settings, history: History, distortion: bool = False) -> dict[State, State]:
    """The sources within the hierarchy, each with the column that it drives."""
    n_l, l_cut = settings.numerics.n_l, hierarchy_length(settings.numerics, history.eta_rec)
    every = distortion_components(n_l) if distortion else source_components(n_l, settings.is_intrinsic)
    return {source: column for source in every if (column := driven_column(source)) and column[1] < l_cut}


def green_columns(settings: Settings, history: History, distortion: bool = False) -> list[State]:
    """The columns that have sources."""
    return list(dict.fromkeys(driving_sources(settings, history, distortion).values()))


def green_functions(
    settings: Settings, recombination: xr.Dataset, threads: int = 1, k: Array | None = None
) -> xr.Dataset:
    """What a unit of sigma at each node adds to the Pi, and the v_e, that scatters at each time of emission."""
    history = History(recombination)
    grid = grids.TimeGrid(history, settings.numerics, settings.is_intrinsic)
    if k is None:
        k = grids.wave_numbers(history, settings.numerics)
    times, weights = zip(*(visible_emission(history, grid, one) for one in k), strict=True)
    counts = np.array([len(one) for one in times])
    ends, columns = np.cumsum(counts), green_columns(settings, history)

    pi = np.zeros((len(HELICITIES), ends[-1], len(columns), grid.eta.size), np.float32)
    # v_e exists at m = 1 only, and is seen in the intensity only, which `intrinsic` does not offer.
    v_e = None if settings.is_intrinsic else np.zeros_like(pi[0])

    def fill(job: tuple[Array, int]) -> None:
        batch, m = job
        response, targets = Response(settings, history, grid.panels, m, k[batch]), {PI: pi[HELICITIES.index(m)]}
        if m == 1 and v_e is not None:
            targets[variable("v_e", 1)] = v_e
        for member, i in enumerate(batch):
            for target, found in zip(targets.values(), response(member, list(targets), weights[i]), strict=True):
                target[ends[i] - counts[i] : ends[i]] = found

    batches = np.array_split(np.arange(k.size), ceil(k.size / BATCH))[::-1]  # the longest first
    for_each(fill, list(product(batches, HELICITIES)), threads, "Green functions")
    dims = ("emission", "column", "eta")
    variables = {
        "Pi": (("m", *dims), pi, "Mpc", "Pi at a time of emission, times its weight, per unit sigma at a node"),
        "weight": (("emission", "eta"), np.concatenate(weights), "1", "share of a node in a time of emission"),
        "emission_time": ("emission", np.concatenate(times), "Mpc", "times of emission, for one k after the other"),
        "emission_count": ("k", counts, "1", "number of times of emission"),
    }
    if v_e is not None:
        variables["v_e"] = (dims, v_e, "Mpc", "the same as Pi for v_e, at m = 1")
    coordinates = {
        "m": (np.array(HELICITIES), "1", "helicity"),
        "k": (k, "1/Mpc", "wave number"),
        "eta": (grid.eta, "Mpc", "conformal time, three nodes to a panel"),
        "column": (np.array([label(column) for column in columns]), "1", "state that is driven"),
    }
    return make_dataset("green", settings, variables, coordinates)
