"""The radial functions j_nm(x) of BFK (3.5): what free streaming makes of each source multipole."""

from collections.abc import Sequence
from functools import lru_cache
from math import exp, lgamma

import numpy as np

from intrinsicb.angular.bessel import spherical_bessel
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import State


@lru_cache(maxsize=100_000)
def clebsch_gordan(l: int, l1: int, l2: int, m: int) -> float:
    """<l m, l1 0 | l2 m> by Racah's formula. Its alternating sum is done in exact integers."""
    if not abs(l - l1) <= l2 <= l + l1 or abs(m) > min(l, l2):
        return 0.0
    falling, rising = (l + l1 - l2, l - m, l1), (0, l2 - l1 + m, l2 - l)
    low, high = -min(rising), min(falling)
    numerator = denominator = 1
    for z in range(high - 1, low - 1, -1):  # Horner's rule on the ratios of successive terms
        denominator *= (z + 1) * (rising[1] + z + 1) * (rising[2] + z + 1)
        numerator = denominator - numerator * (falling[0] - z) * (falling[1] - z) * (falling[2] - z)
    under_root = (l2 + l - l1, l2 - l + l1, l + l1 - l2, l2 + m, l2 - m, l + m, l - m, l1, l1)
    log_size = (sum(lgamma(n + 1) for n in under_root) - lgamma(l + l1 + l2 + 2)) / 2
    log_size -= sum(lgamma(n - low + 1) for n in falling) + sum(lgamma(n + low + 1) for n in rising)
    return (-1) ** low * (2 * l2 + 1) ** 0.5 * exp(log_size) * (numerator / denominator)


def bessel_weight(observed: State, source: State, m: int, l1: int) -> float:
    """The factor of j_l1(x) in (3.5). Its brackets are Clebsch-Gordan coefficients, not 3j symbols."""
    (field, l), (source_field, l2) = observed, source
    n = l - l1 - l2
    if n % 2 == 0:
        h = 1.0 if field == source_field else 0j
    else:
        h = {("E", "B"): 1j, ("B", "E"): -1j}.get((field, source_field), 0j)
    if not h:
        return 0.0
    spin = 0 if field == "I" else -2
    phase = (1j ** (n % 4) * np.conj(h)).real
    brackets = clebsch_gordan(l, l1, l2, m) * clebsch_gordan(l, l1, l2, spin)
    return phase * (2 * l + 1) * (2 * l1 + 1) / (2 * l2 + 1) * brackets


class RadialFunctions:
    """j_nm for n = (field, each of `ell`, m) and the given source multipoles."""

    def __init__(self, field: str, ell: Sequence[int] | Array, m: int, sources: Sequence[State]) -> None:
        reach = max(l for _, l in sources)
        orders = np.asarray(ell)[:, None] + np.arange(-reach, reach + 1)
        self.weights = np.array(
            [
                [[bessel_weight((field, int(l)), source, m, l1) for l1 in row] for source in sources]
                for l, row in zip(ell, orders.tolist(), strict=True)
            ]
        )
        self.orders = np.maximum(orders, 0)

    def from_bessel(self, bessel: Array, count: int | None = None) -> Array:
        """j_nm as (x, source, l) for the first `count` multipoles, from a table j(order, x)."""
        return (self.weights[:count] @ bessel[self.orders[:count]]).T

    def __call__(self, x: Array) -> Array:
        """j_nm as (x, source, l)."""
        pieces = np.array_split(np.array(x, dtype=float), 1 + len(x) // 500)  # the table of all orders is large
        return np.concatenate([self.from_bessel(spherical_bessel(piece, int(self.orders.max()))) for piece in pieces])
