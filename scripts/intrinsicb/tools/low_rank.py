"""A short factor of a sum of outer products."""

import numpy as np

from intrinsicb.tools.arrays import Array

BLOCK = 16


def compress(rows: Array, tolerance: float) -> Array:
    """U with few rows such that rows^T rows - U^T U is positive, with a relative trace below `tolerance`.

    A randomized range finder (Halko, Martinsson and Tropp 2011) grows a basis until the trace is
    reached. The random numbers are fixed, so the result is reproducible.
    """
    total = np.vdot(rows, rows)
    random = np.random.default_rng(0)
    basis, factor = np.empty((len(rows), 0)), np.empty((0, rows.shape[1]))
    while total - np.vdot(factor, factor) > tolerance * total / 2:
        if len(factor) + BLOCK > min(rows.shape):
            factor = rows
            break
        sample = rows @ random.uniform(-1, 1, (rows.shape[1], BLOCK))
        for _ in range(2):  # the second pass removes what rounding left
            sample = np.linalg.qr(sample - basis @ (basis.T @ sample)).Q
        basis, factor = np.hstack([basis, sample]), np.vstack([factor, sample.T @ rows])
    power, directions = np.linalg.eigh(factor @ factor.T)
    return directions[:, np.cumsum(power) > tolerance * total / 2].T[::-1] @ factor
