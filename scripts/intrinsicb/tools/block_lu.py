"""The compiled inner loops of `radau`: sparse LU in 3 x 3 blocks, one block per pair of states."""

from typing import NamedTuple

import numpy as np

from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel


class Matrix(NamedTuple):
    """A sparse A over time."""

    first: Array  # the blocks of L and U, row by row: the first of each row, their columns, and the diagonal ones
    column: Array
    diagonal: Array
    slot: Array  # the block of each entry of A, whose value at a node is values[start + stride * node]
    values: Array
    start: Array
    stride: Array


def analyse(entries: list[tuple[int, int]], size: int) -> tuple[Array, Array, Array, Array]:
    """Symbolic elimination of a matrix with the given (row, column) entries: the first four fields of a Matrix."""
    rows = [{i} for i in range(size)]
    for i, j in entries:
        rows[i].add(j)
    for i, row in enumerate(rows):
        pivot = min(row)
        while pivot < i:
            row.update(j for j in rows[pivot] if j > pivot)
            pivot = min(j for j in row if j > pivot)
    blocks = [(i, j) for i, row in enumerate(rows) for j in sorted(row)]
    position = {block: n for n, block in enumerate(blocks)}
    return (
        np.cumsum([0, *map(len, rows)]),
        np.array([j for _, j in blocks]),
        np.array([position[i, i] for i in range(size)]),
        np.array([position[entry] for entry in entries]),
    )


@kernel
def _factor(matrix: Matrix, w: Array, h: float, step: int, lu: Array) -> None:
    """LU of W/h - A for one step. Diagonal blocks are left inverted."""
    first, column, diagonal, slot, values, start, stride = matrix
    for n in range(column.size):
        for a in range(3):
            for b in range(3):
                lu[n, a, b] = 0.0
    for entry in range(slot.size):
        for a in range(3):
            lu[slot[entry], a, a] = -values[start[entry] + stride[entry] * (3 * step + a)]
    for i in range(diagonal.size):
        d = diagonal[i]
        for a in range(3):
            for b in range(3):
                lu[d, a, b] += w[a, b] / h
        for n in range(first[i], d):
            pivot = diagonal[column[n]]
            for a in range(3):
                x, y, z = lu[n, a, 0], lu[n, a, 1], lu[n, a, 2]
                for b in range(3):
                    lu[n, a, b] = x * lu[pivot, 0, b] + y * lu[pivot, 1, b] + z * lu[pivot, 2, b]
            target = n
            for u in range(pivot + 1, first[column[n] + 1]):
                while column[target] != column[u]:
                    target += 1
                for a in range(3):
                    x, y, z = lu[n, a, 0], lu[n, a, 1], lu[n, a, 2]
                    for b in range(3):
                        lu[target, a, b] -= x * lu[u, 0, b] + y * lu[u, 1, b] + z * lu[u, 2, b]
        p, q, r = lu[d, 0, 0], lu[d, 0, 1], lu[d, 0, 2]
        s, t, v = lu[d, 1, 0], lu[d, 1, 1], lu[d, 1, 2]
        x, y, z = lu[d, 2, 0], lu[d, 2, 1], lu[d, 2, 2]
        scale = 1.0 / (p * (t * z - v * y) - q * (s * z - v * x) + r * (s * y - t * x))
        adjugate = (
            t * z - v * y, r * y - q * z, q * v - r * t,
            v * x - s * z, p * z - r * x, r * s - p * v,
            s * y - t * x, q * x - p * y, p * t - q * s,
        )  # fmt: skip
        for a in range(3):
            for b in range(3):
                lu[d, a, b] = scale * adjugate[3 * a + b]


@kernel
def _substitute(first: Array, column: Array, diagonal: Array, lu: Array, y: Array) -> None:
    """Overwrite the right-hand side y(state, stage) with the solution."""
    for i in range(diagonal.size):
        for n in range(first[i], diagonal[i]):
            p, q, r = y[column[n], 0], y[column[n], 1], y[column[n], 2]
            for a in range(3):
                y[i, a] -= lu[n, a, 0] * p + lu[n, a, 1] * q + lu[n, a, 2] * r
    for i in range(diagonal.size - 1, -1, -1):
        d = diagonal[i]
        for n in range(d + 1, first[i + 1]):
            p, q, r = y[column[n], 0], y[column[n], 1], y[column[n], 2]
            for a in range(3):
                y[i, a] -= lu[n, a, 0] * p + lu[n, a, 1] * q + lu[n, a, 2] * r
        p, q, r = y[i, 0], y[i, 1], y[i, 2]
        for a in range(3):
            y[i, a] = lu[d, a, 0] * p + lu[d, a, 1] * q + lu[d, a, 2] * r


@kernel
def march(matrix: Matrix, w: Array, widths: Array, start: Array) -> Array:
    """See `LinearSystem.solve`."""
    first, column, diagonal = matrix[:3]
    lu, stages = np.empty((column.size, 3, 3)), np.empty((start.size, 3))
    y = np.empty((widths.size + 1, start.size))
    for i in range(start.size):
        y[0, i] = start[i]
    for step in range(widths.size):
        _factor(matrix, w, widths[step], step, lu)
        for a in range(3):
            pull = (w[a, 0] + w[a, 1] + w[a, 2]) / widths[step]
            for i in range(start.size):
                stages[i, a] = pull * y[step, i]
        _substitute(first, column, diagonal, lu, stages)
        for i in range(start.size):
            y[step + 1, i] = stages[i, 2]
    return y


@kernel
def _add_block(sign: float, block: Array, source: Array, keep: float, target: Array) -> None:
    """target = keep * target + sign * block @ source, for (stage, column) arrays that may be the same."""
    a, b, c = sign * block[0, 0], sign * block[0, 1], sign * block[0, 2]
    d, e, f = sign * block[1, 0], sign * block[1, 1], sign * block[1, 2]
    g, h, i = sign * block[2, 0], sign * block[2, 1], sign * block[2, 2]
    for n in range(source.shape[1]):
        p, q, r = source[0, n], source[1, n], source[2, n]
        target[0, n] = keep * target[0, n] + a * p + b * q + c * r
        target[1, n] = keep * target[1, n] + d * p + e * q + f * r
        target[2, n] = keep * target[2, n] + g * p + h * q + i * r


@kernel
def march_back(matrix: Matrix, w: Array, widths: Array, read: Array, weights: Array) -> Array:
    """The adjoint (node, state, result), given the transposed A and W. See `AdjointSystem.sensitivity`."""
    first, column, diagonal = matrix[:3]
    size, results = read.shape
    lu, y, later = np.empty((column.size, 3, 3)), np.empty((size, 3, results)), np.zeros((size, results))
    adjoint = np.zeros((len(weights), size, results))
    steps = widths.size
    while steps > 0 and not weights[3 * steps - 3 : 3 * steps].any():
        steps -= 1
    for step in range(steps - 1, -1, -1):
        _factor(matrix, w, widths[step], step, lu)
        for i in range(size):
            for a in range(3):
                for n in range(results):
                    y[i, a, n] = read[i, n] * weights[3 * step + a, n] + (a == 2) * later[i, n]
            for n in range(first[i], diagonal[i]):
                _add_block(-1.0, lu[n], y[column[n]], 1.0, y[i])
        for i in range(size - 1, -1, -1):
            for n in range(diagonal[i] + 1, first[i + 1]):
                _add_block(-1.0, lu[n], y[column[n]], 1.0, y[i])
            _add_block(1.0, lu[diagonal[i]], y[i], 0.0, y[i])
            for a in range(3):
                pull = (w[0, a] + w[1, a] + w[2, a]) / widths[step]
                for n in range(results):
                    adjoint[3 * step + a, i, n] = y[i, a, n]
                    later[i, n] = (a > 0) * later[i, n] + pull * y[i, a, n]
    return adjoint
