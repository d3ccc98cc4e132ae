"""The coupling coefficients (A.10) and the rotation (A.5) of BFK.

Each coupling takes the multipole l and helicity m of the equation, and the helicity m1 of the
multipole that it couples to. It vanishes where either does not exist.
"""

from math import sqrt

import numpy as np
from scipy.special import eval_jacobi, gammaln, sph_legendre_p, sph_legendre_p_all

from intrinsicb.tools.arrays import Array


def c_plus(l: int, m1: int, m: int) -> float:
    """C^{+,l}_{m1 m}, to the multipole l + 1."""
    if abs(m) > l:
        return 0.0
    if m1 == m:
        return sqrt((l + 1) ** 2 - m**2) / (2 * l + 3)
    s = m1 - m
    return -sqrt((l + 1 + s * m) * (l + 2 + s * m) / 2) / (2 * l + 3)


def c_minus(l: int, m1: int, m: int) -> float:
    """C^{-,l}_{m1 m}, to the multipole l - 1."""
    if abs(m) > l or abs(m1) > l - 1:
        return 0.0
    if m1 == m:
        return sqrt(l**2 - m**2) / (2 * l - 1)
    s = m1 - m
    return sqrt((l - 1 - s * m) * (l - s * m) / 2) / (2 * l - 1)


def d_plus(l: int, m1: int, m: int) -> float:
    """D^{+,l}_{m1 m}, which (A.10) leaves out."""
    return sqrt((l - 1) * (l + 3)) / (l + 1) * c_plus(l, m1, m)


def d_minus(l: int, m1: int, m: int) -> float:
    """D^{-,l}_{m1 m}, which (A.10) leaves out."""
    return sqrt(l**2 - 4) / l * c_minus(l, m1, m)


def d_zero(l: int, m1: int, m: int) -> float:
    """D^{0,l}_{m1 m}, between E and B of the same multipole."""
    if abs(m) > l:
        return 0.0
    if m1 == m:
        return -2 * m / (l * (l + 1))
    s = m1 - m
    return -s * sqrt(2 * (l + 1 + s * m) * (l - s * m)) / (l * (l + 1))


def _normalised(harmonic: Array, l: Array | int, m: Array | int, theta: Array) -> Array:
    return np.sqrt(4 * np.pi / (2 * l + 1)) * np.where((theta < 0) & (m % 2 == 1), -harmonic, harmonic)


def rotation(l: int, m: int, theta: Array) -> Array:
    """T_lm(k) / T_l0(k e_3) of a scalar mode at the angle theta from the axis, BFK (A.5).

    The wave vector lies in the 1-3 plane: at azimuth 0 for theta > 0, at azimuth pi for theta < 0.
    """
    return _normalised(sph_legendre_p(l, m, np.abs(theta))[0], l, m, theta) if abs(m) <= l else np.zeros_like(theta)


def rotations(l_max: int, theta: Array) -> Array:
    """Every `rotation` up to l_max, as (l (l + 1) + m, theta)."""
    l = np.repeat(np.arange(l_max + 1), 2 * np.arange(l_max + 1) + 1)
    m = np.arange(l.size) - l * (l + 1)
    return _normalised(sph_legendre_p_all(l_max, l_max, np.abs(theta))[0, l, m], l[:, None], m[:, None], theta)


def wigner_d(l: Array, m: int, n: int, cosine: Array) -> Array:
    """d^l_mn, for arrays l and cosine that broadcast. It vanishes where l is below |m| or |n|."""
    a, b, degree = abs(m - n), abs(m + n), l - max(abs(m), abs(n))
    s = np.maximum(degree, 0)
    size = np.exp((gammaln(s + 1) + gammaln(s + a + b + 1) - gammaln(s + a + 1) - gammaln(s + b + 1)) / 2)
    poles = np.sqrt(((1 - cosine) / 2) ** a * ((1 + cosine) / 2) ** b)
    return (-1) ** max(m - n, 0) * (degree >= 0) * size * poles * eval_jacobi(s, a, b, cosine)
