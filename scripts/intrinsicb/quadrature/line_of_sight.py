"""The integrand of the line of sight, BFK (3.6) and (3.11), but for its radial functions."""

import numpy as np
import xarray as xr

from intrinsicb.angular.hierarchy import scattering_feedback
from intrinsicb.quadrature.green import FEEDBACK, propagate
from intrinsicb.second_order.components import HELICITIES, source_components
from intrinsicb.thermal.grids import OPAQUE
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import variable

# varsigma: for each photon multipole, which of FEEDBACK it receives, and with what factor.
VARSIGMA = [
    (state, list(FEEDBACK).index(name), factor)
    for state, form in scattering_feedback(variable("v_e"), variable("Pi")).items()
    for (name, _), factor in form.coefficients.items()
]


class LineOfSight:
    """Turns sources S into  weight * visibility * (S + varsigma Delta)  on the nodes that can be seen."""

    def __init__(self, history: History, green: xr.Dataset, n_l: int, intensity: bool) -> None:
        eta = green.eta.values
        self.start = min(int(np.searchsorted(eta, history.time_at_depth(OPAQUE))), eta.size - 1)
        self.eta = eta[self.start :]
        self.weights = (green.weight.values[self.start :] * history.visibility(self.eta)).astype(np.float32)
        self.components = [c for c in source_components(n_l) if c[0] in (("I", "E", "B") if intensity else ("E", "B"))]
        self.propagator = green.propagator.values

    def __call__(self, m: int, k_index: int, sources: Array) -> Array:
        """(triangle, visible node, component), from sources (triangle, node, component)."""
        feedback, _ = propagate(self.propagator[HELICITIES.index(m), k_index], sources)
        emitted = sources[:, self.start :, : len(self.components)] * self.weights[:, None]
        for state, column, factor in VARSIGMA:
            if state in self.components:
                emitted[..., self.components.index(state)] += factor * self.weights * feedback[:, self.start :, column]
        return emitted
