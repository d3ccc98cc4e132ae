"""The compiled inner loops of `radau`: sparse LU in 3 x 3 blocks, one block per pair of states."""

from typing import NamedTuple

import numpy as np

from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel


class Pattern(NamedTuple):
    """Where the blocks of L and U lie, row by row, and the block that each entry of A goes to."""

    first: Array
    column: Array
    diagonal: Array
    slot: Array


def analyse(entries: list[tuple[int, int]], size: int) -> Pattern:
    """Symbolic elimination of a matrix with the given (row, column) entries."""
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
    return Pattern(
        np.cumsum([0, *map(len, rows)]),
        np.array([j for _, j in blocks]),
        np.array([position[i, i] for i in range(size)]),
        np.array([position[entry] for entry in entries]),
    )


@kernel
def _factor(
    first: Array,
    column: Array,
    diagonal: Array,
    slot: Array,
    values: Array,
    w: Array,
    h: float,
    step: int,
    lu: Array,
) -> None:
    """LU of W/h - A for one step. Diagonal blocks are left inverted."""
    for n in range(column.size):
        for a in range(3):
            for b in range(3):
                lu[n, a, b] = 0.0
    for entry in range(slot.size):
        for a in range(3):
            lu[slot[entry], a, a] = -values[entry, 3 * step + a]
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
def march(
    first: Array,
    column: Array,
    diagonal: Array,
    slot: Array,
    values: Array,
    w: Array,
    widths: Array,
    start: Array,
) -> Array:
    """See `LinearSystem.solve`."""
    lu, stages = np.empty((column.size, 3, 3)), np.empty((start.size, 3))
    y = np.empty((widths.size + 1, start.size))
    for i in range(start.size):
        y[0, i] = start[i]
    for step in range(widths.size):
        _factor(first, column, diagonal, slot, values, w, widths[step], step, lu)
        for a in range(3):
            pull = (w[a, 0] + w[a, 1] + w[a, 2]) / widths[step]
            for i in range(start.size):
                stages[i, a] = pull * y[step, i]
        _substitute(first, column, diagonal, lu, stages)
        for i in range(start.size):
            y[step + 1, i] = stages[i, 2]
    return y


@kernel
def respond(
    first: Array,
    column: Array,
    diagonal: Array,
    slot: Array,
    values: Array,
    w: Array,
    widths: Array,
    injection: Array,
) -> Array:
    """See `LinearSystem.propagators`."""
    _, size, sources = injection.shape
    lu = np.empty((column.size, 3, 3))
    result = np.zeros((widths.size, size + 3 * sources, size, 3))
    for step in range(widths.size):
        _factor(first, column, diagonal, slot, values, w, widths[step], step, lu)
        for a in range(3):
            for i in range(size):
                result[step, i, i, a] = (w[a, 0] + w[a, 1] + w[a, 2]) / widths[step]
                for q in range(sources):
                    result[step, size + a * sources + q, i, a] = injection[3 * step + a, i, q]
        for n in range(size + 3 * sources):
            _substitute(first, column, diagonal, lu, result[step, n])
    return result
