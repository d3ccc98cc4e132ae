"""The Green stage: the solution (3.8) of BFK, with its time integral done by collocation.

G(eta, eta') is a product of one propagator per time panel. Stored in that form it grows linearly with n_a,
and collocation integrates its ridge of width 1 / |kappa'| at eta' = eta, which no table would resolve.
"""

import numpy as np
import xarray as xr

from intrinsicb.angular.hierarchy import PI
from intrinsicb.second_order.components import HELICITIES, label, source_components
from intrinsicb.second_order.system import injection, second_order_equations
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import variable
from intrinsicb.tools.parallel import for_each
from intrinsicb.tools.radau import LinearSystem

FEEDBACK = {"Pi": PI, "v_e": variable("v_e", 1)}  # all that varsigma reads
# High multipoles underflow in tight coupling, and subnormal numbers are slow. So smaller entries of a
# propagator are dropped, and states are lifted by a floor.
SMALLEST_ENTRY, STATE_FLOOR = 1e-15, 1e-20


def green_functions(
    settings: Settings, recombination: xr.Dataset, threads: int = 1, k: Array | None = None
) -> xr.Dataset:
    """For each panel, the matrix from its initial state and its sources to its final state and FEEDBACK."""
    history, numerics = History(recombination), settings.numerics
    if k is None:
        k = grids.wave_numbers(history, numerics)
    panels, components = grids.time_panels(history, numerics), source_components(numerics.n_l)
    systems = [
        LinearSystem(second_order_equations(history, numerics, m, k[:, None], panels.nodes), panels, k.size)
        for m in HELICITIES
    ]
    states = systems[0].states
    sigma = injection(history, states, components, panels.nodes)
    readout = np.array([[form.coefficients.get(state, 0.0) for form in FEEDBACK.values()] for state in states])

    inputs = [*map(label, states), *(f"S_{label(c)} at node {i}" for i in range(3) for c in components)]
    outputs = [*map(label, states), *(f"{name} at node {i}" for i in range(3) for name in FEEDBACK)]
    propagator = np.empty((len(HELICITIES), k.size, panels.widths.size, len(inputs), len(outputs)), np.float32)

    def fill(i: int) -> None:
        for system, result in zip(systems, propagator[:, i], strict=True):
            stages = system.propagators(i, sigma)
            result[..., : len(states)] = stages[..., -1]
            result[..., len(states) :] = (stages.swapaxes(2, 3) @ readout).reshape(*stages.shape[:2], -1)
            result[np.abs(result) < SMALLEST_ENTRY] = 0

    for_each(fill, range(k.size), threads, "Green functions")
    return make_dataset(
        "green",
        settings,
        {
            "propagator": (
                ("m", "k", "panel", "input", "output"),
                propagator,
                "1",
                "Green function across one panel",
            ),
            "weight": ("eta", panels.weights, "Mpc", "quadrature weight"),
        },
        {
            "m": (np.array(HELICITIES), "1", "helicity"),
            "k": (k, "1/Mpc", "wave number"),
            "eta": (panels.nodes, "Mpc", "conformal time, three nodes to a panel"),
            "panel": (panels.edges[1:], "Mpc", "conformal time at the end of the panel"),
            "input": (np.array(inputs), "1", "state at the start of the panel, or source"),
            "output": (np.array(outputs), "1", "state at the end of the panel, or feedback"),
        },
    )


def propagate(propagator: Array, sources: Array) -> tuple[Array, Array]:
    """FEEDBACK (triangle, node, 2) and the last state (triangle, state), from zero initial values.

    `propagator` is that of one (m, k), and `sources` is (triangle, node, component).
    """
    count, size = len(sources), propagator.shape[2] - 3 * len(FEEDBACK)
    by_panel = sources.reshape(count, len(propagator), -1).swapaxes(0, 1)
    feedback = np.empty((count, len(propagator), 3 * len(FEEDBACK)), sources.dtype)
    state = np.zeros((count, size), sources.dtype)
    for panel, matrix in enumerate(propagator):
        output = by_panel[panel] @ matrix[size:]
        output += state @ matrix[:size]
        state, feedback[:, panel] = output[:, :size] + STATE_FLOOR, output[:, size:]
    return feedback.reshape(count, -1, len(FEEDBACK)), state
