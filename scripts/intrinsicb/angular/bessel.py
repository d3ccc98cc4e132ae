"""Spherical Bessel functions of all orders at once, from their recurrence."""

import numpy as np

from intrinsicb.tools.arrays import Array
from intrinsicb.tools.compiled import kernel


@kernel
def spherical_bessel(x: Array, l_max: int) -> Array:
    """j_l(x) as (l, x), for x >= 0.

    The recurrence is stable upward while l < x. Beyond that the ratios j_l / j_(l-1) come from
    running it downward, and their product underflows harmlessly.
    """
    j = np.empty((l_max + 1, x.size))
    ratio, inverse = np.zeros(x.size), np.empty(x.size)
    for i in range(x.size):
        inverse[i] = 1 / max(x[i], 1e-200)
        j[0, i] = np.sin(x[i]) * inverse[i] if x[i] > 1e-200 else 1.0
    for l in range(l_max + int(8 * l_max ** (1 / 3)) + 10, 0, -1):
        for i in range(x.size):
            ratio[i] = 1 / ((2 * l + 1) * inverse[i] - ratio[i]) if l > x[i] else 0.0
        if l <= l_max:
            for i in range(x.size):
                j[l, i] = ratio[i]
    for l in range(1, l_max + 1):
        for i in range(x.size):
            if l > x[i]:
                j[l, i] *= j[l - 1, i]
            elif l == 1:
                j[l, i] = (j[0, i] - np.cos(x[i])) * inverse[i]
            else:
                j[l, i] = (2 * l - 1) * inverse[i] * j[l - 1, i] - j[l - 2, i]
    return j


def last_order(x: Array) -> Array:
    """The order beyond which j_l(x) is below 1e-6 of its largest value."""
    return x + 6 * x ** (1 / 3) + 4
