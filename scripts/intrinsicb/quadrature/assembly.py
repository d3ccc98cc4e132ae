"""The symmetrised sources of many triangles, on the time nodes."""

import numpy as np
import xarray as xr
from numpy.lib.stride_tricks import sliding_window_view

from intrinsicb.quadrature.line_of_sight import NODE_BLOCK
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel
from intrinsicb.tools.interpolation import POINTS, stencil

NEGLIGIBLE = 1e-5  # of the largest multipole of its kind; the higher ones stay below that until they stream
SMALLEST_VALUE = 1e-15  # products of smaller ones would be subnormal numbers, which are slow


class Sources:
    """The source table on the transfer functions, interpolated in k."""

    def __init__(self, table: SourceTable, history: History, transfer: xr.Dataset) -> None:
        self.table, self.k = table, transfer.k.values
        self.values = table.first_order(history, transfer).astype(np.float32)
        self.values[np.abs(self.values) < SMALLEST_VALUE] = 0
        self.onset = self._onset()

    def _onset(self) -> Array:
        """The first node (stencil, field) from which each field counts, rounded down to a whole block."""
        size, onset = np.abs(self.values), np.zeros(self.values.shape[:2], int)
        names, largest = np.array([name for name, _ in self.table.fields]), size.max(axis=2)
        for n, (name, l) in enumerate(self.table.fields):
            if l > 2:
                counts = size[:, n] > NEGLIGIBLE * largest[:, names == name].max(axis=1, keepdims=True)
                onset[:, n] = np.where(
                    counts.any(axis=1), counts.argmax(axis=1) // NODE_BLOCK * NODE_BLOCK, size.shape[2]
                )
        return sliding_window_view(onset, POINTS, axis=0).min(axis=2)

    def __call__(self, triangles: Triangles, nodes: int | None = None) -> Array:
        """S per Phi(k1) Phi(k2), as (m, triangle, component, node), on the first `nodes` nodes."""
        first, weights = stencil(self.k, np.concatenate([triangles.k1, triangles.k2]))
        factors = self.table.angular_factors(triangles)
        shape = (len(factors), triangles.k1.size, len(self.table.components), nodes or self.values.shape[2])
        result = np.empty(shape, np.float32)
        stencils = first.reshape(2, -1), weights.astype(np.float32).reshape(2, -1, POINTS)
        _assemble(self.values, self.onset, *stencils, self.table.index, factors, result)
        return result


@kernel
def _interpolate(values: Array, weights: Array, out: Array) -> None:
    for field in range(out.shape[0]):
        for n in range(out.shape[1]):
            total = weights[0] * values[0, field, n]
            for i in range(1, POINTS):
                total += weights[i] * values[i, field, n]
            out[field, n] = total


@kernel
def _assemble(
    values: Array, onset: Array, first: Array, weights: Array, index: Array, factors: Array, result: Array
) -> None:
    """Interpolation and products for both m fused, so that one triangle's fields stay in the cache."""
    nodes = result.shape[3]
    fields = np.empty((2, values.shape[1], nodes), np.float32)
    for t in range(result.shape[1]):
        for side in range(2):
            _interpolate(values[first[side, t] :], weights[side, t], fields[side])
        vector, tensor = result[0, t], result[1, t]
        vector[:], tensor[:] = 0, 0
        for p in range(len(index)):
            c, i, j = index[p, 0], index[p, 1], index[p, 2]
            for side in range(2):
                start = max(onset[first[side, t], i], onset[first[1 - side, t], j])
                one, two = factors[0, p, side, t], factors[1, p, side, t]
                for n in range(np.uint64(start), np.uint64(nodes)):  # unsigned, or the loop is not vectorised
                    pair = fields[side, i, n] * fields[1 - side, j, n]
                    vector[c, n] += one * pair
                    tensor[c, n] += two * pair
