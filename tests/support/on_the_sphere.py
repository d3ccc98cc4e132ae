"""Radiation as a function of direction, with no coupling coefficients and no code of the package.

A field is  sum of (-i)^l sqrt(4 pi / (2l + 1)) Delta_lm Y^s_lm,  and that of spin +-2 has the multipoles
E -+ iB, as in appendix B of BFK.
"""

from math import comb, factorial, pi, sqrt

import numpy as np
from numpy.polynomial.legendre import Legendre, leggauss

_mu, _weights = leggauss(14)
THETA, PHI = (x.ravel() for x in np.meshgrid(np.arccos(_mu), np.arange(28) * 2 * pi / 28, indexing="ij"))
SOLID_ANGLE = np.repeat(_weights, 28) * 2 * pi / 28
N = np.stack([np.sin(THETA) * np.cos(PHI), np.sin(THETA) * np.sin(PHI), np.cos(THETA)], axis=1)
E_PHI = np.stack([-np.sin(PHI), np.cos(PHI), 0 * PHI], axis=1)
BASIS = np.stack([np.cross(E_PHI, N), E_PHI], axis=1)  # (direction, polarization, space)


def harmonic(s, l, m):
    """The spin-weighted harmonic of Goldberg et al. 1967, with the Condon-Shortley phase."""
    if l < max(abs(s), abs(m)):
        return np.zeros(THETA.size, complex)
    cos, sin = np.cos(THETA / 2), np.sin(THETA / 2)
    series = 0
    for r in range(max(0, m - s), min(l - s, l + m) + 1):
        power = 2 * r + s - m
        weight = comb(l - s, r) * comb(l + s, r + s - m) * (-1) ** abs(l - r - s + m)
        series += weight * cos**power * sin ** (2 * l - power)
    norm = factorial(l + m) * factorial(l - m) / (factorial(l + s) * factorial(l - s))
    return sqrt(norm * (2 * l + 1) / (4 * pi)) * series * np.exp(1j * m * PHI)


def mode(s, l, m):
    """The field with one unit multipole."""
    return (-1j) ** l * sqrt(4 * pi / (2 * l + 1)) * harmonic(s, l, m)


def multipole(field, s, l, m):
    return 1j**l * sqrt((2 * l + 1) / (4 * pi)) * (SOLID_ANGLE * harmonic(s, l, m).conj()) @ field


def stokes_multipole(coherency, field, l, m):
    """Delta_I, Delta_E or Delta_B of a coherency matrix (direction, 2, 2) in BASIS."""
    (xx, xy), (yx, yy) = coherency.transpose(1, 2, 0)
    if field == "I":
        return multipole(xx + yy, 0, l, m)
    plus, minus = (multipole(xx - yy + 0.5j * s * (xy + yx), s, l, m) for s in (2, -2))
    return (plus + minus) / 2 if field == "E" else 0.5j * (plus - minus)


def scalar_mode(direction, intensity, e_mode, n=N, basis=BASIS):
    """The coherency matrix of a scalar mode, from its multipoles {l: value} about its own `direction`."""
    mu, across = n @ direction, basis @ direction
    brightness = sum((-1j) ** l * value * Legendre.basis(l)(mu) for l, value in intensity.items()) + 0 * mu
    q_over_sin2 = 0 * mu + sum(
        (-1j) ** l * value * sqrt(factorial(l - 2) / factorial(l + 2)) * Legendre.basis(l).deriv(2)(mu)
        for l, value in e_mode.items()
    )
    pattern = 2 * across[:, :, None] * across[:, None, :] - (1 - mu**2)[:, None, None] * np.eye(2)
    return (brightness[:, None, None] * np.eye(2) + q_over_sin2[:, None, None] * pattern) / 2


def thomson(coherency, v):
    """The change of the coherency matrix per optical depth, for electrons of velocity v, to all orders.

    Boost to their frame, scatter there, and boost back. All is analytic, so v may be complex.
    """
    gamma = (1 - v @ v) ** -0.5

    def boost(time, space):
        along = space @ v
        return gamma * (time - along), space + (gamma**2 / (1 + gamma) * along - gamma * time)[..., None] * v

    doppler, momentum = boost(1.0, N)
    time, space = boost(0.0, BASIS)
    basis = space - time[..., None] * (momentum / doppler[:, None])[:, None]  # back in the transverse gauge
    doppler = doppler[:, None, None]
    at_rest = doppler**4 * coherency
    incoming = np.tensordot(SOLID_ANGLE / (4 * pi), basis.mT @ at_rest @ basis / doppler**2, 1)
    return (1.5 * basis @ incoming @ basis.mT - at_rest) / doppler**3


def side_directions(k, k1, k2):
    """The unit vectors of k1, at azimuth 0, and of k2 = k e_3 - k1."""
    cos = (k**2 + k1**2 - k2**2) / (2 * k * k1)
    one = np.array([sqrt(1 - cos**2), 0, cos])
    return one, (np.array([0, 0, k]) - k1 * one) / k2
