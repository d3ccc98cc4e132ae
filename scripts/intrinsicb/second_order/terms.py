"""The quadratic sources of BFK (2.18) to (2.21), as one table in the order of the paper.

A term stands for  scale * at_k1(k1) * at_k2_(l', m1)(k2) * coupling(l, m1, m),  summed over m1, inside the
curly bracket of its equation. `ell` is the Kronecker delta in front of it, if there is one.
"""

from collections.abc import Callable
from typing import NamedTuple

from intrinsicb.angular import couplings
from intrinsicb.angular.hierarchy import SQRT6


class Coupling(NamedTuple):
    """A coefficient (l, m1, m), and the step l' - l to the multipole that it couples to."""

    coefficient: Callable[[int, int, int], float]
    step: int


SAME = Coupling(lambda l, m1, m: float(m1 == m), 0)
C_PLUS, C_MINUS = Coupling(couplings.c_plus, +1), Coupling(couplings.c_minus, -1)
D_PLUS, D_MINUS = Coupling(couplings.d_plus, +1), Coupling(couplings.d_minus, -1)
D_ZERO = Coupling(couplings.d_zero, 0)


class Term(NamedTuple):
    into: str
    at_k1: str
    at_k2: str
    coupling: Coupling = SAME
    ell: int | None = None
    scale: float = 1.0


# Names that stand for sums of first-order fields.
SUMS = {
    "Pi": {"I": 1.0, "E": -SQRT6},
    "rate": {"A": 1.0, "delta_b": 1.0, "delta_x_e": 1.0},  # the perturbation of |kappa'|
    "rate per baryon": {"A": 1.0, "delta_x_e": 1.0},  # as in (A.9)
}

INTENSITY = (  # (2.18)
    Term("I", "rate", "I", scale=-1),
    Term("I", "rate", "I", ell=0),
    Term("I", "rate", "v_e", ell=1, scale=4),
    Term("I", "rate", "Pi", ell=2, scale=1 / 10),
    Term("I", "v_e", "I", C_PLUS, scale=-1),
    Term("I", "v_e", "I", C_MINUS),
    Term("I", "v_e", "I", C_PLUS, ell=0, scale=2),
    Term("I", "v_e", "v_e", C_PLUS, ell=0, scale=-4),
    Term("I", "v_e", "I", C_MINUS, ell=1, scale=3),
    Term("I", "v_e", "v_e", C_MINUS, ell=2, scale=7),
    Term("I", "v_e", "I", C_MINUS, ell=2, scale=-1 / 2),
    Term("I", "v_e", "Pi", C_MINUS, ell=3, scale=1 / 2),
)
E_MODE = (  # (2.19)
    Term("E", "rate", "E", scale=-1),
    Term("E", "rate", "Pi", ell=2, scale=-SQRT6 / 10),
    Term("E", "v_e", "E", D_PLUS, scale=-1),
    Term("E", "v_e", "E", D_MINUS),
    Term("E", "v_e", "I", C_MINUS, ell=2, scale=SQRT6 / 2),
    Term("E", "v_e", "v_e", C_MINUS, ell=2, scale=-SQRT6),
    Term("E", "v_e", "Pi", D_MINUS, ell=3, scale=-SQRT6 / 2),
)
B_MODE = (  # (2.20)
    Term("B", "v_e", "E", D_ZERO),
    Term("B", "v_e", "Pi", D_ZERO, ell=2, scale=-SQRT6 / 5),
)
ELECTRON_VELOCITY = (  # (2.21), whose bracket is multiplied by -|kappa'| / (4R)
    Term("v_e", "rate per baryon", "v_e", ell=1, scale=4),
    Term("v_e", "rate per baryon", "I", ell=1, scale=-1),
    Term("v_e", "v_e", "I", C_PLUS, ell=1, scale=-1),
    Term("v_e", "v_e", "I", C_MINUS, ell=1, scale=4),  # C^{-,1} = 1 on the monopole
)
TERMS = INTENSITY + E_MODE + B_MODE + ELECTRON_VELOCITY

# Not a source: the quadrupole that the sources above leave in tight coupling, BFK section 4.6.
TIGHT_COUPLING = (Term("I", "v_e", "v_e", C_MINUS, ell=2, scale=10),)


def group_of(at_k1: str, l2: int) -> str:
    """The group, among `settings.GROUPS`, of a product of two single fields."""
    if at_k1 == "v_e":
        return "velocity_dipole" if l2 == 1 else "velocity_multipoles"
    return "perturbed_recombination" if at_k1 == "delta_x_e" else "modulation"
