"""The quadratic sources of BFK (2.18) to (2.21), as one table in the order of the paper.

A term stands for  scale * at_k1(k1) * at_k2_(l', m1)(k2) * coupling(l, m1, m),  summed over m1, inside the
curly bracket of its equation. `ell` is the Kronecker delta in front of it, if there is one. `factors` defines the
first-order fields that the terms name.
"""

from typing import NamedTuple

from intrinsicb.angular.hierarchy import SQRT6
from intrinsicb.angular.products import C_MINUS, C_PLUS, D_MINUS, D_PLUS, D_ZERO, SAME, Coupling


class Term(NamedTuple):
    into: str
    at_k1: str
    at_k2: str
    coupling: Coupling = SAME
    ell: int | None = None
    scale: float = 1.0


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
