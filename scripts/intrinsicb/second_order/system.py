"""The linear second-order system y' = A y + sigma of BFK (3.7), for m = 1 and 2."""

from collections.abc import Sequence

import numpy as np

from intrinsicb.angular.closing import closing_relations
from intrinsicb.angular.hierarchy import (
    Closure,
    absorbed_streaming,
    photons_and_electrons,
    scattered_streaming,
    truncation,
)
from intrinsicb.second_order.components import DISTORTION_SCATTERS, DRIVES_DIRECTLY, SLIP, label
from intrinsicb.settings.keys import Numerics
from intrinsicb.settings.sampling import hierarchy_length
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Equations, Form, State, variable

COMBINED = ("I1 - v_e/4R", 1)  # the combination in (4.5) whose Green function vanishes in tight coupling


def _hierarchy(history: History, numerics: Numerics, m: int, k: Array, eta: Array) -> tuple[int, Closure]:
    """Where the photons' hierarchy ends, and how."""
    closed = numerics.closure == "closing_relations"
    closure = closing_relations(m, k * (eta - history.eta_rec)) if closed else truncation
    return hierarchy_length(numerics, history.eta_rec), closure


def distortion_equations(history: History, numerics: Numerics, m: int, k: Array, eta: Array) -> Equations:
    """The same as `second_order_equations` for Z of `distortion`, which scatters off electrons at rest."""
    return scattered_streaming(m, k, *_hierarchy(history, numerics, m, k, eta), history.scattering_rate(eta), Form())


def second_order_equations(
    history: History, numerics: Numerics, m: int, k: Array, eta: Array, metric: bool = False
) -> Equations:
    """A_nm, for arrays k and eta that broadcast against each other. BFK have no `metric`, and so no neutrinos."""
    rate, hubble, loading = history.rates(eta)
    equations = photons_and_electrons(m, k, *_hierarchy(history, numerics, m, k, eta), rate, hubble, loading)
    if not metric:
        return equations

    # The shear is the quadrupole of (h'_ij - d_(i beta_j)) n^i n^j, and the strain that of h_ij n^i n^j.
    shear, strain = variable("shear", 2), variable("strain", 2)
    photons, neutrinos, *_ = history.densities(eta)
    equations |= absorbed_streaming("nu", m, k, hierarchy_length(numerics, 0.0))
    equations["I", 2] -= 4.0 * shear
    equations["nu", 2] -= 4.0 * shear
    equations["shear", 2] = -2 * hubble * shear + 2 / 5 * (photons * variable("I", 2) + neutrinos * variable("nu", 2))
    equations["strain", 2] = Form()  # m = 1 has none
    if m == 2:
        equations["shear", 2] -= k**2 * strain
        equations["strain", 2] += shear
    return equations


def driven_column(component: State) -> State | None:
    """The column of the Green function that a source meets, split as in (4.3) to (4.5)."""
    name, l = component
    if field := (DRIVES_DIRECTLY | DISTORTION_SCATTERS).get(name):
        return field, l
    if name in ("I", "E", "B"):
        return COMBINED if component == ("I", 1) else component
    return ("v_e", 1) if component == SLIP else None


def column_states(history: History, column: State, eta: Array) -> Form:
    """The states that make a column."""
    if column != COMBINED:
        return variable(*column)
    return variable("I", 1) - 1 / (4 * history.rates(eta)[2]) * variable("v_e", 1)


def driving_rates(history: History, components: Sequence[State], eta: Array) -> Array:
    """sigma in its `driven_column` for a unit of each source, as (component, eta)."""
    rate, _, loading = history.rates(eta)
    special = {SLIP[0]: rate / (4 * loading)} | dict.fromkeys(DRIVES_DIRECTLY, np.ones_like(rate))
    return np.array([special.get(name, rate) for name, _ in components])


def driving_components(components: Sequence[State], columns: Sequence[str]) -> list[State]:
    """Those sources whose column is among the labels. Sources beyond the hierarchy drive nothing."""
    return [c for c in components if (column := driven_column(c)) and label(column) in columns]
