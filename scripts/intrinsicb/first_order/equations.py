"""The first-order scalar equations (A.1) to (A.4) of BFK and their initial conditions (4.1)."""

import numpy as np

from intrinsicb.angular.hierarchy import Closure, free_streaming, outgoing_wave, photons_and_electrons
from intrinsicb.thermal import perturbed
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Equations, State, variable


def scalar_equations(
    history: History, k: Array, eta: Array, l_photon: int, l_neutrino: int, closure: Closure
) -> tuple[Equations, Equations]:
    """The time derivatives, and the quantities that follow from the state: A, D' and delta x_e / x_e."""
    rate, hubble, loading = history.rates(eta)
    photons, neutrinos, baryons, dark_matter = history.densities(eta)
    D, delta_b, delta_c = variable("D"), variable("delta_b"), variable("delta_c")
    v_e, v_c = variable("v_e", 1), variable("v_c", 1)

    # (A.3) and (A.4). The momentum constraint would amplify errors in the initial conditions.
    A = -D - 0.6 / k**2 * (photons * variable("I", 2) + neutrinos * variable("nu", 2))
    density = baryons * delta_b + dark_matter * delta_c + photons * variable("I") + neutrinos * variable("nu")
    D_dot = hubble * A + 1 / (3 * hubble) * (1.5 * density - k**2 * D)

    # (A.1)
    equations = photons_and_electrons(0, k, l_photon, closure, rate, hubble, loading)
    equations |= free_streaming("nu", 0, k, l_neutrino, outgoing_wave(k * eta))
    for field in ("I", "nu"):
        equations[field, 0] -= 4.0 * D_dot
        equations[field, 1] += 4 * k * A

    # (A.2)
    equations["v_e", 1] += k * A
    equations["v_c", 1] = -hubble * v_c + k * A
    equations["delta_b", 0] = -k * v_e - 3.0 * D_dot
    equations["delta_c", 0] = -k * v_c - 3.0 * D_dot
    equations["D", 0] = D_dot

    derived: Equations = {("A", 0): A, ("D_dot", 0): D_dot}
    if history.is_perturbed:
        *rates, derived["delta_x_e", 0] = perturbed.perturbed_history(
            history.linear_response(eta), delta_b, equations["delta_b", 0], variable("I"), A, hubble
        )
        equations |= {(name, 0): form for name, form in zip(perturbed.STATES, rates, strict=True)}
    return equations, derived


def adiabatic_initial_conditions(history: History, k: float, eta: float) -> dict[State, float]:
    """(4.1), for A = 1. The recombination variables forget their initial values at once."""
    k_over_hubble = k / float(history.background.hubble(history.a(np.array(eta))))
    velocity = k_over_hubble / 2
    return {
        ("D", 0): -(1 + 0.4 * history.background.neutrino_fraction),
        ("delta_b", 0): -1.5,
        ("delta_c", 0): -1.5,
        ("I", 0): -2.0,
        ("nu", 0): -2.0,
        ("v_e", 1): velocity,
        ("v_c", 1): velocity,
        ("I", 1): 4 * velocity,
        ("nu", 1): 4 * velocity,
        ("nu", 2): 2 / 3 * k_over_hubble**2,
    }
