"""The symmetrised sources of many triangles, on the time nodes."""

from collections.abc import Iterator
from math import ceil

import numpy as np
import xarray as xr
from numpy.lib.stride_tricks import sliding_window_view

from intrinsicb.quadrature.line_of_sight import NODE_BLOCK
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel
from intrinsicb.tools.interpolation import POINTS, stencil

CHUNK = 1_500_000  # source values of one helicity in memory at once
NEGLIGIBLE = 3e-4  # of the largest multipole of its kind; the higher ones stay below that until they stream
SMALLEST_VALUE = 1e-15  # products of smaller ones would be subnormal numbers, which are slow


class Sources:
    """The source table on the transfer functions, interpolated in k."""

    def __init__(self, table: SourceTable, history: History, transfer: xr.Dataset) -> None:
        self.table, self.k = table, transfer.k.values
        self.values = table.first_order(history, transfer).astype(np.float32)
        self.values[np.abs(self.values) < SMALLEST_VALUE] = 0
        self.windows = self._windows()

    def _windows(self) -> Array:
        """The nodes (stencil, field, start and stop) on which each field counts, in whole blocks.

        High multipoles start when the radiation streams, and all of them stop when it is faded out.
        """
        size, floor = np.abs(self.values), np.zeros(self.values.shape[:2])
        names, largest = np.array([name for name, _ in self.table.fields]), size.max(axis=2)
        for n, (name, l) in enumerate(self.table.fields):
            floor[:, n] = (l > 2) * NEGLIGIBLE * largest[:, names == name].max(axis=1)
        counts = np.max(sliding_window_view(size > floor[..., None], POINTS, axis=0), axis=-1)
        start, stop = counts.argmax(axis=2), size.shape[2] - counts[..., ::-1].argmax(axis=2)
        blocks = np.stack([start // NODE_BLOCK, -(-stop // NODE_BLOCK)], axis=-1)
        return np.where(counts.any(axis=2)[..., None], NODE_BLOCK * blocks, [size.shape[2], 0])

    def in_pieces(self, triangles: Triangles, nodes: int) -> Iterator[tuple[slice, Array]]:
        """The same as a call, for a few of the triangles at a time."""
        k, k1, k2 = triangles
        size = ceil(k1.size / ceil(k1.size * len(self.table.components) * nodes / CHUNK))
        for start in range(0, k1.size, size):
            piece = slice(start, start + size)
            yield piece, self(Triangles(k, k1[piece], k2[piece]), nodes)

    def __call__(self, triangles: Triangles, nodes: int | None = None) -> Array:
        """S per Phi(k1) Phi(k2), as (m, triangle, component, node), on the first `nodes` nodes."""
        first, weights = stencil(self.k, np.concatenate([triangles.k1, triangles.k2]))
        factors = self.table.angular_factors(triangles)
        shape = (len(factors), triangles.k1.size, len(self.table.components), nodes or self.values.shape[2])
        result = np.empty(shape, np.float32)
        stencils = first.reshape(2, -1), weights.astype(np.float32).reshape(2, -1, POINTS)
        _assemble(self.values, self.windows, *stencils, self.table.index.astype(np.uint32), factors, result)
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
    values: Array, windows: Array, first: Array, weights: Array, index: Array, factors: Array, result: Array
) -> None:
    """Interpolation and products, fused so that one triangle's fields stay in the cache.

    The inner loop does both m and both orders. It is vectorised well only on local arrays and unsigned indices.
    """
    _, triangles, components, nodes = result.shape
    fields = np.empty((2, values.shape[1], nodes), np.float32)
    source = np.empty((2, components, nodes), np.float32)
    for t in range(triangles):
        for side in range(2):
            _interpolate(values[first[side, t] :], weights[side, t], fields[side])
        at_k1, at_k2 = windows[first[0, t]], windows[first[1, t]]
        source[:] = 0
        for p in range(len(index)):
            c, i, j = index[p, 0], index[p, 1], index[p, 2]
            start = min(max(at_k1[i, 0], at_k2[j, 0]), max(at_k2[i, 0], at_k1[j, 0]))
            stop = min(max(min(at_k1[i, 1], at_k2[j, 1]), min(at_k2[i, 1], at_k1[j, 1])), nodes)
            a, b, d, e = factors[0, p, 0, t], factors[0, p, 1, t], factors[1, p, 0, t], factors[1, p, 1, t]
            for n in range(np.uint64(start), np.uint64(stop)):
                direct, exchanged = fields[0, i, n] * fields[1, j, n], fields[1, i, n] * fields[0, j, n]
                source[0, c, n] += a * direct + b * exchanged
                source[1, c, n] += d * direct + e * exchanged
        for m in range(2):
            for c in range(components):
                for n in range(nodes):
                    result[m, t, c, n] = source[m, c, n]
