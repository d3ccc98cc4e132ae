"""The transfer stage: first-order solutions on the time nodes of the second-order equations."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from intrinsicb.first_order.modes import evolve_modes
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import State

FIELDS = {
    ("A", 0): "Newtonian potential A",
    ("D", 0): "spatial potential D",
    ("delta_b", 0): "baryon density contrast",
    ("delta_c", 0): "dark matter density contrast",
    ("v_e", 1): "baryon and electron velocity",
    ("v_c", 1): "dark matter velocity",
    ("delta_x_e", 0): "perturbed ionization, delta x_e / x_e",
}
HIERARCHIES = {
    "I": "photon intensity multipoles",
    "E": "photon E polarization multipoles",
    "nu": "neutrino multipoles",
}


def transfer_functions(settings: Settings, recombination: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """T(k, eta) of BFK (3.13) for k along the axis, with multipoles up to n_l + 1."""
    history, numerics = History(recombination), settings.numerics
    k = grids.wave_numbers(history, numerics, refinement=2)
    eta = grids.time_panels(history, numerics).nodes
    ell = range(numerics.n_l + 2)
    fields = [state for state in FIELDS if history.is_perturbed or state != ("delta_x_e", 0)]
    wanted = fields + [(name, l) for name in HIERARCHIES for l in ell if name != "E" or l >= 2]
    solved = dict(zip(wanted, evolve_modes(history, k, eta, wanted, numerics, threads).swapaxes(0, 1), strict=True))
    absent = np.zeros((k.size, eta.size))
    return make_dataset(
        "transfer",
        settings,
        {state[0]: (("k", "eta"), solved[state], "1", FIELDS[state]) for state in fields}
        | {
            f"Delta_{name}": (("l", "k", "eta"), [solved.get((name, l), absent) for l in ell], "1", text)
            for name, text in HIERARCHIES.items()
        },
        {
            "k": (k, "1/Mpc", "wave number"),
            "eta": (eta, "Mpc", "conformal time"),
            "l": (np.array(ell), "1", "multipole"),
        },
    )


def tabulated(transfer: xr.Dataset, states: Sequence[State]) -> Array:
    """The given fields as one array (k, field, eta)."""
    rows = [transfer[f"Delta_{name}"].values[l] if name in HIERARCHIES else transfer[name].values for name, l in states]
    return np.ascontiguousarray(np.stack(rows, axis=1))
