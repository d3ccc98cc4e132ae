"""Perturbed recombination, after Senatore, Tassev and Zaldarriaga 2009 (arXiv:0812.3652).

Each fluid element recombines by the unperturbed equations, in its own proper time and with its own
density, photon temperature and expansion rate. This holds for k below about 1/Mpc.
"""

import numpy as np

from intrinsicb.thermal.recfast import Conditions, Recfast
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Form, variable

STATES = ("log_neutral_h", "log_neutral_he", "log_t_m")
CAUSES = (*STATES, "log_density", "log_t_photon", "log_expansion", "log_proper_time")
RESPONSES = (*(f"rate of {state}" for state in STATES), "delta_x_e")
STEP = 1e-30


def linear_response(atom: Recfast, states: Array, local: Conditions, seconds_per_mpc: Array, start: int) -> Array:
    """d RESPONSES / d CAUSES along the history, as (time, response, cause), by a complex step.

    Before the index `start` hydrogen and helium are not evolved, and the rates keep their first values.
    """
    columns = []
    for nudge in 1j * STEP * np.eye(len(CAUSES)):
        state = states + nudge[:3, None]
        nudged = Conditions(*(value * (1 + n) for value, n in zip(local, nudge[3:6], strict=True)))
        rates = np.array(atom.rates(state, nudged)) * seconds_per_mpc * (1 + nudge[6])
        rates[:, :start] = rates[:, start, None]
        columns.append([*rates, np.log(atom.free_electrons(state, nudged))])
    return np.imag(columns).T / STEP


def perturbed_history(
    response: Array, delta_b: Form, delta_b_dot: Form, monopole: Form, a: Form, hubble: Array
) -> list[Form]:
    """The RESPONSES as forms in the first-order variables; `a` is the potential A.

    The local expansion rate is that of the baryons' volume in proper time, -d ln n / (3 d tau).
    """
    expansion = -a - 1 / (3 * hubble) * delta_b_dot
    causes = [*map(variable, STATES), delta_b, 0.25 * monopole, expansion, a]
    return [
        sum((c * cause for c, cause in zip(row, causes, strict=True)), Form()) for row in np.moveaxis(response, 0, -1)
    ]
