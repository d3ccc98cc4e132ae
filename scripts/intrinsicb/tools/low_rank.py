"""The few directions in which a tall matrix has its weight."""

import numpy as np

from intrinsicb.tools.arrays import Array

BLOCK = 12


def leading_basis(rows: Array, allowed_loss: float) -> Array:
    """Orthonormal Q such that U = Q^T rows lacks at most `allowed_loss` of the sum of squares of `rows`.

    Then rows^T rows - U^T U is positive, with that trace. A randomized range finder (Halko, Martinsson and
    Tropp 2011) grows the basis; its random numbers are fixed, so the result is reproducible.
    """
    random = np.random.default_rng(0)
    missing = sum_of_squares(rows)
    basis, factor = np.empty((len(rows), 0), rows.dtype), np.empty((0, rows.shape[1]), rows.dtype)
    while missing > allowed_loss / 2 and len(factor) < min(rows.shape):
        width = min(BLOCK, min(rows.shape) - len(factor))
        sample = rows @ random.uniform(-1, 1, (rows.shape[1], width)).astype(rows.dtype)
        for _ in range(2):  # the second pass removes what rounding left
            sample = np.linalg.qr(sample - basis @ (basis.T @ sample)).Q
        basis, factor = np.hstack([basis, sample]), np.vstack([factor, sample.T @ rows])
        missing -= sum_of_squares(factor[-width:])
    power, directions = np.linalg.eigh(factor @ factor.T)
    return basis @ directions[:, np.cumsum(power) > allowed_loss / 2][:, ::-1]


def sum_of_squares(rows: Array) -> float:
    """Row by row, which keeps it accurate in single precision."""
    return float(np.vecdot(rows, rows).sum(dtype=float))
