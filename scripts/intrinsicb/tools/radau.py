"""Three-stage Radau IIA collocation for stiff, sparse, linear systems y' = A(eta) y + s(eta).

The method has order five and is stiffly accurate: at the end of a step it gets right the small
differences that a large scattering rate multiplies. The stage values Y_i of a step of length h solve

    sum_j W_ij (Y_j - y_start) / h = A(eta_i) Y_i + s(eta_i),

with W the inverse of the Butcher matrix. That system has the sparsity of A, in 3 x 3 blocks.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from intrinsicb.tools import block_lu
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Equations, Form, State, transposed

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
        entries = {
            (self.index[row], self.index[column]): value
            for row, form in equations.items()
            for column, value in form.coefficients.items()
        }
        self.pattern = block_lu.analyse(list(entries), len(self.states))
        self._store(list(entries.values()), batch)

    def _store(self, coefficients: list[Any], batch: int) -> None:
        """All values in one array, without broadcasting them: most depend on the member alone, or on the node."""
        arrays = [np.array(value, float, ndmin=2, copy=None) for value in coefficients]
        members, nodes = np.array([array.shape for array in arrays]).T
        if not (np.isin(members, (1, batch)) & np.isin(nodes, (1, 3 * self.widths.size))).all():
            raise ValueError("coefficients must broadcast to (batch, node)")
        self._values, self._start = np.concatenate(arrays, axis=None), np.cumsum(members * nodes) - members * nodes
        self._member_stride, self._node_stride = (members > 1) * nodes, (nodes > 1) * 1

    def matrix(self, member: int) -> block_lu.Matrix:
        """A for one member of the batch."""
        return block_lu.Matrix(
            *self.pattern, self._values, self._start + member * self._member_stride, self._node_stride
        )

    def solve(self, member: int, initial: dict[State, float]) -> Array:
        """y(edge, state) without sources, for one member of the batch."""
        start = np.zeros(len(self.states))
        for state, value in initial.items():
            start[self.index[state]] = value
        return block_lu.march(self.matrix(member), W, self.widths, start)


class AdjointSystem:
    """The same collocation equations, transposed: they give the effect of every source on a few results at once."""

    def __init__(self, equations: Equations, panels: Panels, batch: int) -> None:
        self._system = LinearSystem(transposed(equations), panels, batch)

    def sensitivity(self, member: int, readouts: Sequence[Form], weights: Array, sources: Sequence[Form]) -> Array:
        """The sum over nodes of  weights * readout(y),  for y that starts from zero, and a unit source at one node.

        `weights` is (row, node), and the result is (readout, row, source, node).
        """
        system, (rows, nodes) = self._system, weights.shape
        read = np.zeros((len(system.states), len(readouts), rows))
        for n, form in enumerate(readouts):
            for state, value in form.coefficients.items():
                read[system.index[state], n] = value
        pulls = np.tile(weights.T.astype(float), len(readouts)).copy()
        adjoint = block_lu.march_back(
            system.matrix(member), W.T.copy(), system.widths, read.reshape(len(read), -1), pulls
        )
        result = np.zeros((len(sources), pulls.shape[1], nodes))
        for form, found in zip(sources, result, strict=True):
            for state, value in form.coefficients.items():
                found += value * adjoint[:, system.index[state]].T
        return result.swapaxes(0, 1).reshape(len(readouts), rows, len(sources), nodes)
