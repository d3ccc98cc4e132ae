"""Local polynomial interpolation as explicit weights, for tables with many columns."""

import numpy as np

from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel

POINTS = 6  # of the stencils that the kernels unroll


def stencil(nodes: Array, x: Array) -> tuple[Array, Array]:
    """The first of the POINTS nodes around each x, and their Lagrange weights (x, point)."""
    first = np.clip(np.searchsorted(nodes, x, side="right") - POINTS // 2, 0, nodes.size - POINTS)
    return first, _lagrange(np.array(nodes, dtype=float), np.array(x, dtype=float), first)


def interpolate(nodes: Array, table: Array, x: Array) -> Array:
    """table(node, ...) at each x, through the six nearest nodes, in the precision of the table."""
    rows = np.require(table, requirements=["C", "W"]).reshape(nodes.size, -1)
    first, weights = stencil(nodes, x)
    return _weighted_rows(rows, first, weights.astype(rows.dtype)).reshape(x.size, *table.shape[1:])


@kernel
def _lagrange(nodes: Array, x: Array, first: Array) -> Array:
    weights = np.empty((x.size, POINTS))
    for n in range(x.size):
        for i in range(POINTS):
            above, below = 1.0, 1.0
            for j in range(POINTS):
                if j != i:
                    above *= x[n] - nodes[first[n] + j]
                    below *= nodes[first[n] + i] - nodes[first[n] + j]
            weights[n, i] = above / below
    return weights


@kernel
def _weighted_rows(table: Array, first: Array, weights: Array) -> Array:
    result = np.empty((first.size, table.shape[1]), table.dtype)
    for n in range(first.size):
        rows = table[first[n] :]
        for c in range(table.shape[1]):
            total = weights[n, 0] * rows[0, c]
            for i in range(1, POINTS):
                total += weights[n, i] * rows[i, c]
            result[n, c] = total
    return result
