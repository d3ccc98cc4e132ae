"""The symmetrised sources of many triangles, on the time nodes."""

import numpy as np
import xarray as xr

from intrinsicb.first_order.transfer import tabulated
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel
from intrinsicb.tools.interpolation import POINTS, stencil


class Sources:
    """The source table on the transfer functions, interpolated in k."""

    def __init__(self, table: SourceTable, transfer: xr.Dataset) -> None:
        self.table = table
        self.k = transfer.k.values
        self.values = tabulated(transfer, self.table.fields)

    def __call__(self, m: int, triangles: Triangles) -> Array:
        """S per Phi(k1) Phi(k2), as (triangle, node, component)."""
        return _assemble(
            self.values,
            *stencil(self.k, triangles.k1),
            np.array(triangles.k2, dtype=float),
            *stencil(self.k, triangles.k2),
            self.table.index,
            *self.table.symmetrised_factors(m, triangles),
            len(self.table.components),
        )


@kernel
def _interpolate(values: Array, first: int, weights: Array, out: Array) -> None:
    for field in range(out.shape[0]):
        for n in range(out.shape[1]):
            total = 0.0
            for i in range(POINTS):
                total += weights[i] * values[first + i, field, n]
            out[field, n] = total


@kernel
def _assemble(
    values: Array,
    first1: Array,
    weights1: Array,
    k2: Array,
    first2: Array,
    weights2: Array,
    index: Array,
    direct: Array,
    exchanged: Array,
    components: int,
) -> Array:
    """Interpolation and products fused, so that one triangle's fields stay in the cache.

    The slip cancels here, in double precision. Single precision does for all that follows, at twice the speed.
    """
    _, fields, nodes = values.shape
    one, two, source = np.empty((fields, nodes)), np.empty((fields, nodes)), np.zeros((components, nodes))
    result = np.empty((first1.size, nodes, components), np.float32)
    for t in range(first1.size):
        _interpolate(values, first1[t], weights1[t], one)
        if t == 0 or k2[t] != k2[t - 1]:
            _interpolate(values, first2[t], weights2[t], two)
        for p in range(index.shape[0]):
            c, i, j = index[p, 0], index[p, 1], index[p, 2]
            a, b = direct[t, p], exchanged[t, p]
            for n in range(nodes):
                source[c, n] += a * one[i, n] * two[j, n] + b * two[i, n] * one[j, n]
        for n in range(nodes):
            for c in range(components):
                result[t, n, c] = source[c, n]
                source[c, n] = 0.0
    return result
