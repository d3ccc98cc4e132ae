"""The closing relations of BFK section 4.4, (4.6) to (4.9).

If all multipoles come from free streaming out of the two lowest, then two of them determine any
third. The argument x = k (eta - eta_rec) may be negative: nothing has streamed then, and h = 0.
"""

from collections.abc import Callable

import numpy as np

from intrinsicb.angular.radial import RadialFunctions
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Form, variable

SMALLEST_X = 1e-30


def _scaled_bessel(x: Array, low: int, high: int) -> Array:
    """j_l(x) / j_low(x) as (l, x), for low <= l <= high. Unlike j_l itself, it does not underflow."""
    top = max(high, x.max())
    table, ratio = np.zeros((high + 1, x.size)), np.zeros(x.size)
    for l in range(int(top + 8 * top ** (1 / 3)) + 10, low, -1):
        ratio = x / (2 * l + 1 - x * ratio)
        if l <= high:
            table[l] = ratio
    table[low] = 1.0
    table[low:] = np.cumprod(table[low:], axis=0)
    return table


def _streamed(field: str, ell: list[int], m: int, sources: list[tuple[str, int]], x: Array) -> Array:
    """(4.6) as (l, source, *x.shape), up to a factor that depends on x alone."""
    radial = RadialFunctions(field, ell, m, sources)
    bessel = _scaled_bessel(np.maximum(x, SMALLEST_X).ravel(), radial.orders.min(), radial.orders.max())
    return radial.from_bessel(bessel).T.reshape(len(ell), len(sources), *x.shape)


def intensity_closure(l_cut: int, m: int, x: Array) -> tuple[Array, Array]:
    """(h_1, h_2) in I_(l_cut) = h_1 I_(l_cut-1) + h_2 I_(l_cut-2), BFK (4.8) and (4.9)."""
    cut, one, two = _streamed("I", [l_cut, l_cut - 1, l_cut - 2], m, [("I", m), ("I", m + 1)], x)

    def cross(a: Array, b: Array) -> Array:
        return a[0] * b[1] - a[1] * b[0]

    return (x > 0) * cross(cut, two) / cross(one, two), (x > 0) * cross(one, cut) / cross(one, two)


def polarization_closure(l_cut: int, m: int, x: Array) -> tuple[Array, Array]:
    """(h, g) in E_(l_cut) = h E_(l_cut-1) + g B_(l_cut-1) and B_(l_cut) = h B_(l_cut-1) - g E_(l_cut-1).

    E + iB streams as one complex field. At m = 0 it is real, g vanishes, and h has poles at the zeros
    of j_(l_cut-1): there E_(l_cut-1) alone cannot determine E_(l_cut). See `scalar_polarization_closure`.
    """
    streamed = _streamed("E", [l_cut, l_cut - 1], m, [("E", 2), ("B", 2)], x)
    cut, one = streamed[:, 0] + 1j * streamed[:, 1]
    ratio = (x > 0) * cut / one
    return ratio.real, ratio.imag


def scalar_polarization_closure(l_cut: int, x: Array) -> tuple[Array, Array]:
    """(h_1, h_2) in E_(l_cut) = h_1 E_(l_cut-1) + h_2 E_(l_cut-2) at m = 0, where there is no B.

    By the symmetry of (3.5) in helicity and spin, E at m = 0 streams like I at m = 2.
    """
    return intensity_closure(l_cut, 2, x)


def closing_relations(m: int, x: Array) -> Callable[[str, int], Form]:
    """The closure of BFK section 4.4, at x = k (eta - eta_rec)."""

    def closure(field: str, l_cut: int) -> Form:
        if field == "I" or m == 0:
            h1, h2 = intensity_closure(l_cut, m, x) if field == "I" else scalar_polarization_closure(l_cut, x)
            return h1 * variable(field, l_cut - 1) + h2 * variable(field, l_cut - 2)
        h, g = polarization_closure(l_cut, m, x)
        e, b = variable("E", l_cut - 1), variable("B", l_cut - 1)
        return h * e + g * b if field == "E" else h * b - g * e

    return closure
