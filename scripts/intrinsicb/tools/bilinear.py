"""Sparse sums of products of two rows, compiled."""

from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel


@kernel
def paired_rows(index: Array, size: Array, one: Array, two: Array, result: Array) -> None:
    """result[r] += size * one[i] * two[j], for each (r, i, j) of `index`."""
    for p in range(size.size):
        row, left, right, factor = result[index[p, 0]], one[index[p, 1]], two[index[p, 2]], size[p]
        for n in range(row.size):
            row[n] += factor * left[n] * right[n]
