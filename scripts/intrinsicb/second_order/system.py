"""The linear second-order system y' = A y + sigma of BFK (3.7), for m = 1 and 2."""

from math import ceil

import numpy as np

from intrinsicb.angular.closing import closing_relations
from intrinsicb.angular.hierarchy import photons_and_electrons, truncation
from intrinsicb.second_order.components import SLIP
from intrinsicb.settings.keys import Numerics
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Equations, Form, State, variable


def hierarchy_length(history: History, numerics: Numerics) -> int:
    """l_cut; a long hierarchy adds the rule of thumb of BFK section 4.4."""
    if numerics.closure != "long_hierarchy":
        return numerics.l_cut
    return numerics.l_cut + ceil(numerics.k_max * max(numerics.eta_fs - history.eta_rec, 0) / 2)


def second_order_equations(history: History, numerics: Numerics, m: int, k: Array, eta: Array) -> Equations:
    """A_nm, for arrays k and eta that broadcast against each other."""
    closed = numerics.closure == "closing_relations"
    closure = closing_relations(m, k * (eta - history.eta_rec)) if closed else truncation
    return photons_and_electrons(m, k, hierarchy_length(history, numerics), closure, *history.rates(eta))


def driven_states(history: History, component: State, eta: Array) -> Form:
    """sigma for a unit source, split as in (4.3) to (4.5).

    The dipole source then meets only the combination of Green functions that vanishes in tight coupling.
    """
    rate, _, loading = history.rates(eta)
    recoil = rate / (4 * loading) * variable("v_e", 1)
    if component == SLIP:
        return recoil
    direct = rate * variable(*component)
    return direct - recoil if component == ("I", 1) else direct


def injection(history: History, states: list[State], components: list[State], eta: Array) -> Array:
    """`driven_states` as (eta, state, component). Sources beyond the hierarchy drive nothing."""
    result = np.zeros((eta.size, len(states), len(components)))
    for q, component in enumerate(components):
        for state, value in driven_states(history, component, eta).coefficients.items():
            if state in states:
                result[:, states.index(state), q] = value
    return result
