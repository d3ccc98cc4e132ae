"""The ways in which multipoles (l1, m1) and (l2, m - m1) of two factors make the multipole (l, m) of a product."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np
from scipy.linalg import eigh_tridiagonal

from intrinsicb.angular import couplings
from intrinsicb.tools.arrays import Array


class Coupling(Protocol):
    def partners(self, l: int, l1: int) -> Iterable[int]:
        """The l2 that make l together with l1."""

    def coefficients(self, l: int, m: int, l1: int, l2: int) -> Array:
        """For m1 from -l1 to l1."""


class Step(NamedTuple):
    """The first factor is a number or a dipole: a coefficient (l, m2, m) of BFK (A.10), and the step l2 - l."""

    coefficient: Callable[[int, int, int], float]
    step: int

    def partners(self, l: int, l1: int) -> Iterable[int]:
        return [l + self.step]

    def coefficients(self, l: int, m: int, l1: int, l2: int) -> Array:
        return np.array([self.coefficient(l, m - m1, m) for m1 in range(-l1, l1 + 1)])

    def times(self, factor: Callable[[int], float]) -> "Step":
        """The same with a factor that depends on l."""
        return Step(lambda l, m2, m: factor(l) * self.coefficient(l, m2, m), self.step)


SAME = Step(lambda l, m2, m: float(m2 == m), 0)
C_PLUS, C_MINUS = Step(couplings.c_plus, +1), Step(couplings.c_minus, -1)
D_PLUS, D_MINUS = Step(couplings.d_plus, +1), Step(couplings.d_minus, -1)
D_ZERO = Step(couplings.d_zero, 0)


@lru_cache(maxsize=4000)
def clebsch_gordan_table(l1: int, l2: int, m: int) -> Array:
    """<l1 m1, l2 m - m1 | l m> as (l, l1 + m1): the eigenvectors of the total angular momentum."""
    m1 = np.arange(max(-l1, m - l2), min(l1, m + l2) + 1)
    m2, one, two = m - m1, l1 * (l1 + 1), l2 * (l2 + 1)
    ladder = np.sqrt((one - m1 * (m1 + 1)) * (two - m2 * (m2 - 1)))[:-1]
    vectors = eigh_tridiagonal(one + two + 2.0 * m1 * m2, ladder)[1]
    table = np.zeros((l1 + l2 + 1, 2 * l1 + 1))
    table[-m1.size :, l1 + m1] = (vectors * np.sign(vectors[-1])).T  # Condon and Shortley's signs
    return table


class IntensityTimesE(NamedTuple):
    """Any multipole of an intensity times any of E. The product is E for even l1 + l2 - l, and B for odd.

    For l1 = 1 these are D^-, -D^+ and D^0.
    """

    parity: int

    def partners(self, l: int, l1: int) -> Iterable[int]:
        return range(abs(l - l1) + self.parity, l + l1 + 1, 2)

    def coefficients(self, l: int, m: int, l1: int, l2: int) -> Array:
        if abs(m) > l:
            return np.zeros(2 * l1 + 1)
        sign = (-1) ** ((l1 + l2 - l + 1) // 2)
        return sign * clebsch_gordan_table(l1, l2, 2)[l, l1] * clebsch_gordan_table(l1, l2, m)[l]


MAKES_E, MAKES_B = IntensityTimesE(0), IntensityTimesE(1)
