"""The sources that BFK leave out, for m = 1 and 2 (Beneke and Fidler 2010; Fidler et al. 2014, arXiv:1401.3296).

The metric is  ds^2 = a^2 [-e^(2A) d eta^2 + e^(2D) (delta_ij + 2 h_ij)(dx^i + beta^i d eta)(dx^j + beta^j d eta)],
and the observers are normal to its time slices. W = A - D. A name such as "k A" is a dipole along that factor's own
wave vector, and "k.I" is the free streaming of I. The rows read as in `terms`, but the scattering rate multiplies
only those of DEGREE_OF_POLARIZATION.
"""

from intrinsicb.angular.products import C_MINUS, C_PLUS, D_MINUS, D_PLUS, D_ZERO, MAKES_B, MAKES_E, Step
from intrinsicb.second_order.terms import Term

SHEAR = (  # Q in  sigma' + 2 H_C sigma + k^2 h = (2/5)(w_gamma I_2 + w_nu N_2) + Q
    Term("Q", "k A", "k A", C_MINUS),
    Term("Q", "k A", "k D", C_MINUS, scale=-2),
    Term("Q", "k D", "k D", C_MINUS, scale=-1),
    Term("Q", "w_b v_e", "v_e", C_MINUS, scale=3),
    Term("Q", "w_c v_c", "v_c", C_MINUS, scale=3),
    Term("Q", "D", "radiation stress", scale=4 / 5),
)
FORCES = (  # -4 W n.grad A on radiation, and what the baryons gain beside (2.21)
    Term("L_I", "W", "k A", scale=4),
    Term("L_nu", "W", "k A", scale=4),
    Term("L_v", "D'", "v_e", scale=-1),
    Term("L_v", "D", "k A", scale=-1),
)


def _redshift(x: str, minus: Step, plus: Step) -> tuple[Term, ...]:
    """-4 (n.grad A + D') X."""
    return (
        Term(f"L_{x}", "k A", x, minus, scale=4),
        Term(f"L_{x}", "k A", x, plus, scale=-4),
        Term(f"L_{x}", "D'", x, scale=-4),
    )


def _delay_and_lensing(x: str, minus: Step, plus: Step) -> tuple[Term, ...]:
    """-W n.grad X + grad_perp W . dX/dn."""
    return (
        Term(f"L_{x}", "W", f"k.{x}"),
        Term(f"L_{x}", "k W", x, minus.times(lambda l: l - 1)),
        Term(f"L_{x}", "k W", x, plus.times(lambda l: l + 2)),
    )


PHOTON_REDSHIFT = (
    *_redshift("I", C_MINUS, C_PLUS),
    *_redshift("E", D_MINUS, D_PLUS),
    Term("L_B", "k A", "E", D_ZERO, scale=4),
)
PROPAGATION = (
    *PHOTON_REDSHIFT,
    *_redshift("nu", C_MINUS, C_PLUS),
    *_delay_and_lensing("I", C_MINUS, C_PLUS),
    *_delay_and_lensing("nu", C_MINUS, C_PLUS),
    *_delay_and_lensing("E", D_MINUS, D_PLUS),
    Term("L_B", "k W", "E", D_ZERO, scale=-1),
)

# Redshift leaves P / (1 + I) as it is. The line of sight of its second-order part P - I P has this source in the place
# of the redshift term: (I - G_I)(P - G_P) - G_I G_P, where G is what first-order scattering puts back.
DEGREE_OF_POLARIZATION = (
    Term("IP_E", "I - G", "E - G", MAKES_E),
    Term("IP_E", "G_I", "G_E", MAKES_E, scale=-1),
    Term("IP_B", "I - G", "E - G", MAKES_B),
    Term("IP_B", "G_I", "G_E", MAKES_B, scale=-1),
)

GRAVITY_TERMS = {"metric": SHEAR + FORCES, "propagation": PROPAGATION, "degree_of_polarization": DEGREE_OF_POLARIZATION}
