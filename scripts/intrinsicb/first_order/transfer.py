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
from intrinsicb.tools.forms import Form

FIELDS = {
    ("A", 0): "Newtonian potential A",
    ("D", 0): "spatial potential D",
    ("D_dot", 0): "time derivative of D",
    ("delta_b", 0): "baryon density contrast",
    ("delta_c", 0): "dark matter density contrast",
    ("v_e", 1): "baryon and electron velocity",
    ("v_c", 1): "dark matter velocity",
    ("delta_x_e", 0): "perturbed ionization, delta x_e / x_e",
}
UNITS = {("D_dot", 0): "1/Mpc"}
HIERARCHIES = {
    "I": "photon intensity multipoles",
    "E": "photon E polarization multipoles",
    "nu": "neutrino multipoles",
}


def transfer_functions(settings: Settings, recombination: xr.Dataset, threads: int = 1) -> xr.Dataset:
    """T(k, eta) of BFK (3.13) for k along the axis, with multipoles up to n_l + 1.

    The radiation's oscillations fade out where the late nodes no longer resolve them; see `grids.TimeGrid`.
    """
    history, numerics = History(recombination), settings.numerics
    k = grids.wave_numbers(history, numerics, refinement=2)
    grid = grids.TimeGrid(history, numerics, settings.is_intrinsic)
    eta, ell = grid.eta, range(numerics.n_l + 2)
    fields = [state for state in FIELDS if history.is_perturbed or state != ("delta_x_e", 0)]
    wanted = fields + [(name, l) for name in HIERARCHIES for l in ell if name != "E" or l >= 2]
    modes = evolve_modes(history, k, eta, wanted, numerics, threads, followed=grid.followed())
    solved, kept = dict(zip(wanted, modes.swapaxes(0, 1), strict=True)), grid.fading(k)
    for name, l in wanted[len(fields) :]:  # without its oscillations, radiation just rests in the potential
        solved[name, l] = kept * solved[name, l] + (1 - kept) * (-4 * solved["A", 0] if l == 0 else 0)
    absent = np.zeros((k.size, eta.size))
    return make_dataset(
        "transfer",
        settings,
        {state[0]: (("k", "eta"), solved[state], UNITS.get(state, "1"), FIELDS[state]) for state in fields}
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


def tabulated(transfer: xr.Dataset, forms: Sequence[Form]) -> Array:
    """Linear forms in the transfer functions, as one array (k, form, eta)."""
    stored = {name: array.values for name, array in transfer.data_vars.variables.items()}
    result = np.zeros((transfer.k.size, len(forms), transfer.eta.size))
    for n, form in enumerate(forms):
        for (name, l), factor in form.coefficients.items():
            result[:, n] += factor * (stored[f"Delta_{name}"][l] if name in HIERARCHIES else stored[name])
    return result
