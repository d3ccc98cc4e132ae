"""Three-stage Radau IIA collocation for stiff, sparse, linear systems y' = A(eta) y + s(eta).

The method has order five and is stiffly accurate: at the end of a step it gets right the small
differences that a large scattering rate multiplies. The stage values Y_i of a step of length h solve

    sum_j W_ij (Y_j - y_start) / h = A(eta_i) Y_i + s(eta_i),

with W the inverse of the Butcher matrix. That system has the sparsity of A, in 3 x 3 blocks.
"""

from typing import NamedTuple

import numpy as np

from intrinsicb.tools import block_lu
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Equations, State

NODES = np.array([(4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1.0])
_POWERS = np.arange(1, 4)
BUTCHER = (NODES[:, None] ** _POWERS / _POWERS) @ np.linalg.inv(NODES[:, None] ** (_POWERS - 1))
W = np.linalg.inv(BUTCHER)


class Panels(NamedTuple):
    """Steps between `edges`, each with three nodes. The nodes and weights are also a quadrature rule."""

    edges: Array

    @property
    def widths(self) -> Array:
        return np.diff(self.edges)

    @property
    def nodes(self) -> Array:
        return (self.edges[1:, None] - np.outer(self.widths, 1 - NODES)).ravel()

    @property
    def weights(self) -> Array:
        return np.outer(self.widths, BUTCHER[-1]).ravel()


def elimination_order(equations: Equations) -> list[State]:
    """Highest multipoles first: a hierarchy then folds into its low end, with no fill-in and no pivoting."""
    return sorted(equations, key=lambda state: -state[1])


class LinearSystem:
    """Equations whose coefficients are given on the nodes of `panels`, for a batch of wave numbers."""

    def __init__(self, equations: Equations, panels: Panels, batch: int) -> None:
        self.states = elimination_order(equations)
        self.index = {state: i for i, state in enumerate(self.states)}
        self.widths = panels.widths
        shape = (batch, 3 * self.widths.size)
        entries = {
            (self.index[row], self.index[column]): np.broadcast_to(value, shape)
            for row, form in equations.items()
            for column, value in form.coefficients.items()
        }
        self.pattern = block_lu.analyse(list(entries), len(self.states))
        self.coefficients = list(entries.values())

    def _values(self, member: int) -> Array:
        return np.array([value[member] for value in self.coefficients], dtype=float)

    def solve(self, member: int, initial: dict[State, float]) -> Array:
        """y(edge, state) without sources, for one member of the batch."""
        start = np.zeros(len(self.states))
        for state, value in initial.items():
            start[self.index[state]] = value
        return block_lu.march(*self.pattern, self._values(member), W, self.widths, start)

    def propagators(self, member: int, injection: Array) -> Array:
        """The map (panel, input, state, stage) from what enters a panel to its stage values.

        The inputs are the state at the start of the panel, then the sources at each of its stages.
        `injection(node, state, source)` is the part of s that a unit source makes.
        """
        return block_lu.respond(*self.pattern, self._values(member), W, self.widths, injection)
