"""Free streaming over a short way, for all multipoles at once.

With Z = E + iB, or Z = I, and Z_l = (-i)^l sqrt(2l + 1) u_l, the hierarchy reads u' = i k T u. The matrix T is
real, symmetric and tridiagonal, and its eigenvalues are directions: the nodes of a Gauss rule in cos(theta).
"""

from collections.abc import Sequence
from functools import lru_cache
from math import sqrt

import numpy as np
from scipy.linalg import eigh_tridiagonal, lstsq

from intrinsicb.angular.couplings import c_minus, d_minus, d_zero
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import State

PHASE = {"I": 1.0, "E": 1.0, "B": 1j}  # of each field in Z
SMALLEST_SINGULAR_VALUE = 1e-9  # of the fit in `as_lowest_multipole`


def lowest_multipole(field: str, m: int) -> int:
    """The first multipole that a field has at helicity m."""
    return m if field == "I" else max(m, 2)


@lru_cache(maxsize=200)
def _directions(polarized: bool, m: int, l_top: int) -> tuple[Array, Array, Array]:
    """The eigenvalues of T for l <= l_top, and the maps Z to direction and back, both as (l - 1, direction)."""
    ell = np.arange(lowest_multipole("E" if polarized else "I", m), l_top + 1)
    minus = d_minus if polarized else c_minus
    diagonal = [polarized * d_zero(l, m, m) for l in ell.tolist()]
    beside = [minus(l, m, m) * sqrt((2 * l - 1) / (2 * l + 1)) for l in ell[1:].tolist()]
    cosines, vectors = eigh_tridiagonal(diagonal, beside)
    size, absent = ((-1j) ** (ell % 4) * np.sqrt(2 * ell + 1))[:, None], [(ell[0] - 1, 0), (0, 0)]
    return cosines, np.pad(vectors / size, absent), np.pad(vectors * size, absent)


def _parts(z: Array, source: str, fields: Sequence[str]) -> Array:
    """The fields, along a new last axis, in the Z that a unit of the field `source` has become."""
    result = np.zeros((*z.shape, len(fields)), z.real.dtype)
    for n, field in enumerate(fields):
        if (field == "I") == (source == "I"):
            result[..., n] = (PHASE[source] / PHASE[field] * z).real
    return result


def streamed(m: int, sources: Sequence[State], x: Array, fields: Sequence[str], l_top: int) -> Array:
    """The radial functions (3.5) as (source, x, l - 1, field) up to l_top, in single precision.

    x may be negative. The hierarchy ends at l_top, which must exceed |x| plus the highest source multipole.
    """
    result = np.empty((len(sources), x.size, l_top, len(fields)), np.float32)
    for field in dict(sources):
        rows, ell = zip(*((n, l) for n, (name, l) in enumerate(sources) if name == field), strict=True)
        cosines, forth, back = _directions(field != "I", m, l_top)
        turned = forth[np.array(ell) - 1, None] * np.exp(1j * np.outer(x, cosines))
        z = turned.astype(np.complex64).reshape(-1, cosines.size) @ back.T.astype(np.complex64)
        result[list(rows)] = _parts(z.reshape(len(rows), x.size, l_top), field, fields)
    return result


@lru_cache(maxsize=200)
def _lowest_multipole_fit(polarized: bool, m: int, l_top: int, step: float, reach: int) -> Array:
    cosines, forth, _ = _directions(polarized, m, int(step * reach) + 10)
    lowest = forth[lowest_multipole("E" if polarized else "I", m) - 1]
    shifted = lowest * np.exp(1j * np.outer(step * np.arange(-reach, reach + 1), cosines))
    return lstsq(shifted.T, forth[:l_top].T, SMALLEST_SINGULAR_VALUE, lapack_driver="gelsy")[0].T


def as_lowest_multipole(m: int, fields: Sequence[str], l_top: int, step: float, reach: int) -> Array:
    """Each multipole as a sum of lowest ones that have streamed for x = step * (-reach, ..., reach).

    This is the integration by parts of the usual line of sight, with finite differences that are exact for waves.
    It needs step < pi. It holds for what low multipoles have streamed into, not for a high multipole by itself.
    The result is (l - 1, field, x, field of the lowest multipole).
    """
    fits = (_lowest_multipole_fit(field != "I", m, l_top, step, reach) for field in fields)
    return np.stack([_parts(fit, field, fields) for fit, field in zip(fits, fields, strict=True)], axis=1)
