"""The double integral of `rescattered` over the two wave numbers along the ray, compiled."""

from math import asinh, hypot, sqrt
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline

from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel
from intrinsicb.tools.interpolation import POINTS

VALUES = 8  # of a table at one point: for each of two parts and two helicities, the real and the imaginary part
PER_WIDTH = 1.8  # nodes in the width of a peak


class Sampling(NamedTuple):
    """Steps in k_z, at a density of 1."""

    k_max: float
    density: float
    widest: float
    narrowest: float
    late_tail: float


@kernel
def half_line(sampling: Sampling, at_zero: float, elsewhere: float) -> Array:
    """k_z > 0 above its weights, for a function with peaks of these widths. It is a midpoint rule in a smooth count."""
    step = min(sampling.widest, max(elsewhere / PER_WIDTH, sampling.narrowest)) / sampling.density
    peak, crowding = min(at_zero, sampling.late_tail), PER_WIDTH * sampling.density
    rule = np.empty((2, int(sampling.k_max / step + crowding * asinh(sampling.k_max / peak)) + 1))
    k_z, width = 0.0, 0.0
    for n in range(rule.shape[1]):
        for _ in range(4):  # Newton's method, from the node before
            width = 1 / (1 / step + crowding / hypot(peak, k_z))
            k_z += (n + 0.5 - k_z / step - crowding * asinh(k_z / peak)) * width
        rule[0, n], rule[1, n] = k_z, width
    return rule


def spline_coefficients(nodes: int) -> Array:
    """The matrix from values on even nodes to the nodes + 2 coefficients of their not-a-knot spline, for `_cubic`."""
    knots, ends = np.arange(-3.0, nodes + 3), np.zeros((2, nodes + 2))
    ends[0, :5] = ends[1, -5:] = (1, -4, 6, -4, 1)  # no jump in the third derivative
    conditions = np.vstack([BSpline.design_matrix(np.arange(float(nodes)), knots, 3).toarray(), ends])
    return np.linalg.inv(conditions)[:, :nodes].astype(np.float32)


@kernel
def _cubic(position: float, size: int) -> tuple[np.uint64, np.float32, np.float32, np.float32, np.float32]:
    """The first of the four among `size` B-splines that count at a position from 0 to 1, and their values."""
    x = position * (size - 3)
    first = min(int(x), size - 4)
    up = x - first
    down = 1 - up
    rising, falling = up * up * up * (1 / 6), down * down * down * (1 / 6)
    second, third = 2 / 3 - up * up + 3 * rising, 2 / 3 - down * down + 3 * falling
    return np.uint64(first), np.float32(falling), np.float32(second), np.float32(third), np.float32(rising)


@kernel
def _maps_at(row: Array, k_z: float, per_k_max: float) -> tuple[complex, complex]:
    """T and E from a row of `Maps.weighted`, which is linear between its nodes."""
    last = row.size // 4 - 1
    x = sqrt(abs(k_z) * per_k_max) * last
    node, sign = min(int(x), last - 1), 1.0 if k_z >= 0 else -1.0
    i, up = 4 * node, x - node
    down = 1 - up
    t = complex(down * row[i] + up * row[i + 4], sign * (down * row[i + 1] + up * row[i + 5]))
    return t, complex(down * row[i + 2] + up * row[i + 6], sign * (down * row[i + 3] + up * row[i + 7]))


@kernel
def _one_triangle(
    sampling: Sampling, tables: Array, outer: Array, across: float, x: float, y: float, rows: Array, result: Array
) -> None:
    legs, cosines, per_k_max = tables.shape[1], tables.shape[2] // VALUES, 1 / sampling.k_max
    mixed, pi = np.empty(4 * VALUES, np.float32), np.empty(VALUES, np.float32)
    short, long, short_row, long_row = hypot(x, y), hypot(across - x, y), rows[0], rows[1]
    half, flat, stride = half_line(sampling, short, long), tables.ravel(), np.uint64(tables.shape[2])
    inner, weights = np.concatenate((-half[0, ::-1], half[0])), np.concatenate((half[1, ::-1], half[1]))
    lengths, sums = np.sqrt(short * short + inner * inner), np.zeros((inner.size, 4), np.complex128)
    for o in range(outer.shape[1]):
        k_z, sine, cosine = outer[0, o], outer[2, o], outer[3, o]
        for i in range(inner.size):
            z, other_z, one = inner[i], k_z - inner[i], lengths[i]
            two = sqrt(long * long + other_z * other_z)
            if max(one, two, abs(z) + abs(other_z)) > sampling.k_max:
                continue
            q, q_x, q_y, q_z = (one, x, y, z) if one < two else (two, across - x, -y, other_z)
            per_q = 1 / q
            leg, a0, a1, a2, a3 = _cubic(sqrt(q * per_k_max), legs)
            angle, b0, b1, b2, b3 = _cubic(((q_x * sine + q_z * cosine) * per_q + 1) * 0.5, cosines)
            r0 = (np.uint64(o * legs) + leg) * stride + angle * np.uint64(VALUES)
            r1, r2, r3 = r0 + stride, r0 + stride + stride, r0 + stride + stride + stride
            for v in range(np.uint64(4 * VALUES)):  # unsigned, or it is not vectorised
                mixed[v] = a0 * flat[r0 + v] + a1 * flat[r1 + v] + a2 * flat[r2 + v] + a3 * flat[r3 + v]
            for u in range(VALUES):
                pi[u] = b0 * mixed[u] + b1 * mixed[u + VALUES] + b2 * mixed[u + 2 * VALUES] + b3 * mixed[u + 3 * VALUES]
            weight = outer[1, o] * q_y * per_q / (two * two * two)
            vector, tensor = weight * sine, weight * 2 * cosine * (q_x * cosine - q_z * sine) * per_q
            t, e = _maps_at(long_row, other_z, per_k_max)
            for part in range(2):
                n = 4 * part
                emitted = complex(vector * pi[n] + tensor * pi[n + 2], vector * pi[n + 1] + tensor * pi[n + 3])
                sums[i, 2 * part] += emitted * t
                sums[i, 2 * part + 1] += emitted * e
    for i in range(inner.size):
        seen = _maps_at(short_row, inner[i], per_k_max)
        for field in range(2):
            for n in range(4):
                result[n // 2, field, n % 2] += weights[i] / lengths[i] ** 3 * (seen[field] * sums[i, n]).real


@kernel
def double_integrals(
    sampling: Sampling,
    tables: Array,
    outer: Array,
    across: float,
    short: Array,
    maps: Array,
    first: Array,
    shares: Array,
) -> Array:
    """Of  q_y [Pi_1 sin theta + 2 Pi_2 cos theta q_theta]  times the maps, where q is the direction of the shorter leg.

    `outer` has the rows k_z > 0, its weight, sin theta and cos theta, and there is one of the `tables` for each k_z.
    `short` is (triangle, x and y) of the shorter side. `first` and `shares` interpolate the `maps` to the shorter and
    the longer side of each triangle in turn. The result is (triangle, part, shorter side's field, longer side's field).
    """
    result, rows = np.zeros((len(short), 2, 2, 2)), np.empty((2, maps.shape[1]))
    for t in range(len(short)):
        rows[:] = 0
        for side in range(2):
            for i in range(POINTS):
                share, near = shares[2 * t + side, i], maps[first[2 * t + side] + i]
                for n in range(near.size):
                    rows[side, n] += share * near[n]
        _one_triangle(sampling, tables, outer, across, short[t, 0], short[t, 1], rows, result[t])
    return result
