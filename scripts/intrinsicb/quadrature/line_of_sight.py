"""The integrand of the line of sight, BFK (3.6) and (3.11), but for its radial functions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

from intrinsicb.angular.hierarchy import scattering_feedback
from intrinsicb.second_order.components import EMITTED_AS, HELICITIES, label, source_components
from intrinsicb.second_order.system import driven_column, driving_components, driving_rates
from intrinsicb.settings.keys import Settings
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import variable

# varsigma: each photon multipole that scattering feeds, with what, and by what factor.
VARSIGMA = [
    (state, name, factor)
    for state, form in scattering_feedback(variable("v_e"), variable("Pi")).items()
    for (name, _), factor in form.coefficients.items()
]
NODE_BLOCK = 16  # sources are formed on whole blocks of nodes, which suits vector instructions


def nodes_in_use(shares: Array) -> int:
    """How many of the nodes have to be formed, for the shares (time, node) of one wave number."""
    last = np.flatnonzero(shares.any(axis=0)).max(initial=0)
    return min(int(last // NODE_BLOCK + 1) * NODE_BLOCK, shares.shape[1])


class Emitter(NamedTuple):
    """The line of sight at one wave number. Its sources are needed on the first `nodes` nodes only."""

    times: Array
    nodes: int
    shares: Array  # (node, time)
    responses: dict[tuple[str, int], Array]  # by feedback and m: (time, driving component and node)


class LineOfSight:
    """Turns sources S into  visibility * (S + varsigma Delta),  at the times of emission.

    It takes the sources `components`, and gives the multipoles `emitted` of the chosen fields.
    """

    def __init__(self, settings: Settings, history: History, green: xr.Dataset, fields: Sequence[str]) -> None:
        every, columns = source_components(settings.numerics.n_l, settings.is_intrinsic), green.column.values.tolist()
        seen, driving = [c for c in every if EMITTED_AS.get(c[0]) in fields], driving_components(every, columns)
        self.components = [c for c in seen if c not in driving] + [c for c in driving if c in seen]
        self.components += [c for c in driving if c not in seen]
        driving = self.components[-len(driving) :]
        self.emitted = [c for c in every if c[0] in fields]

        self._gather = np.array(
            [[(EMITTED_AS[name], l) == state for name, l in self.components[: len(seen)]] for state in self.emitted],
            np.float32,
        )
        self._columns = [columns.index(label(driven_column(c) or c)) for c in driving]
        self._rates = driving_rates(history, driving, green.eta.values).astype(np.float32)
        self._green = {("Pi", m): values for m, values in zip(HELICITIES, green.Pi.values, strict=True)}
        if "I" in fields:
            self._green["v_e", 1] = green.v_e.values
        self._times, self._shares = green.emission_time.values, green.weight.values
        self._bounds = np.concatenate([[0], np.cumsum(green.emission_count.values)])

    def at(self, k_index: int) -> Emitter:
        own = slice(*self._bounds[k_index : k_index + 2])
        nodes = nodes_in_use(self._shares[own])
        responses = {
            name: (values[own, self._columns, :nodes] * self._rates[:, :nodes]).reshape(own.stop - own.start, -1)
            for name, values in self._green.items()
        }
        return Emitter(self._times[own], nodes, self._shares[own, :nodes].T.copy(), responses)

    def __call__(self, emitter: Emitter, m: int, sources: Array) -> Array:
        """(triangle, emitted multipole, time of emission), from sources (triangle, component, node)."""
        emitted = self._gather @ (sources[:, : self._gather.shape[1]] @ emitter.shares)
        driving = sources[:, -len(self._columns) :].reshape(len(sources), -1)
        feedback = {name: driving @ response.T for (name, own), response in emitter.responses.items() if own == m}
        for state, name, factor in VARSIGMA:
            if state in self.emitted and name in feedback:
                emitted[:, self.emitted.index(state)] += np.float32(factor) * feedback[name]
        return emitted
