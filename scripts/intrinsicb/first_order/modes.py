"""Integration of the first-order modes."""

from collections.abc import Callable, Sequence
from math import ceil

import numpy as np

from intrinsicb.angular.hierarchy import Closure, outgoing_wave
from intrinsicb.first_order.equations import adiabatic_initial_conditions, scalar_equations
from intrinsicb.settings.keys import Numerics
from intrinsicb.settings.sampling import BATCH
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import State, variable
from intrinsicb.tools.parallel import for_each
from intrinsicb.tools.radau import LinearSystem, Panels

ETA_START = 0.005  # Mpc; (4.1) holds only to leading order in k eta and a / a_eq

PhotonCut = tuple[int, Callable[[Array], Closure]]  # l_cut, and the closure for x = k (eta - eta_rec)


def _steps(history: History, k: Array, eta: Array, boost: float) -> Panels:
    """Steps that end on every eta, where the slip and the quadrupole are then accurate, and resolve its k."""
    stops = np.union1d(np.geomspace(ETA_START, eta[0], ceil(16 * boost))[:-1], eta)
    start, end = stops[:-1], stops[1:]
    fastest = np.maximum(np.interp(start, eta, k), 40 / history.eta_rec * (start < 2 * history.eta_rec))
    counts = np.ceil(boost * np.maximum(fastest * (end - start), 2 * np.log(end / start)))
    taken = np.concatenate([[0], np.cumsum(counts)])
    return Panels(np.interp(np.arange(taken[-1] + 1), taken, stops))


def _hierarchy_lengths(history: History, k: float, end: float, numerics: Numerics) -> tuple[int, int]:
    """The rule of thumb of BFK section 4.4, up to a length at which the closure reflects too little to matter."""
    streaming = max(end - history.time_at_depth(3.0), 0)
    photons = numerics.n_l + 2 + numerics.solver_boost * min(6 + k * streaming / 2, 60)
    neutrinos = numerics.solver_boost * min(14 + k * end / 2, 100)
    return ceil(photons), max(ceil(neutrinos), numerics.n_l + 3)


def evolve_modes(
    history: History,
    k: Array,
    eta: Array,
    wanted: Sequence[State],
    numerics: Numerics,
    threads: int = 1,
    photon_cut: PhotonCut | None = None,
    followed: Array | float = np.inf,
) -> Array:
    """The transfer functions `wanted` as (k, field, eta), per unit primordial potential.

    At each eta the steps resolve wave numbers up to `followed`. Above that the solver damps the oscillations of the
    free-streaming radiation, which have stopped to matter for the potentials.
    """
    followed = np.broadcast_to(followed, eta.shape)

    def evolve(batch: Array) -> Array:
        steps = _steps(history, np.minimum(batch.max(), followed), eta, numerics.solver_boost)
        column, nodes = batch[:, None], steps.nodes
        l_photon, l_neutrino = _hierarchy_lengths(history, batch.max(), eta[followed >= batch.min()][-1], numerics)
        closure = outgoing_wave(column * nodes)
        if photon_cut is not None:
            l_photon, closure = photon_cut[0], photon_cut[1](column * (nodes - history.eta_rec))
        equations, derived = scalar_equations(history, column, nodes, l_photon, l_neutrino, closure)
        system = LinearSystem(equations, steps, batch.size)
        edge = np.searchsorted(steps.edges, eta)
        states = np.array(
            [
                system.solve(i, adiabatic_initial_conditions(history, one, ETA_START))[edge]
                for i, one in enumerate(batch)
            ]
        )
        result = np.zeros((batch.size, len(wanted), eta.size))
        for n, name in enumerate(wanted):
            for state, value in derived.get(name, variable(*name)).coefficients.items():
                at_eta = np.broadcast_to(value, (batch.size, nodes.size))[:, 3 * edge - 1]
                result[:, n] += at_eta * states[:, :, system.index[state]]
        return result

    batches = np.array_split(k, ceil(k.size / BATCH))[::-1]  # the longest first
    return np.concatenate(for_each(evolve, batches, threads, "first order")[::-1])
