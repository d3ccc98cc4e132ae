"""The sources of the y distortion, which scattering makes by mixing blackbodies.

Write the spectrum as a blackbody of temperature T e^Theta plus y, both matrices in polarization. Then
Z = 4 (y + Theta^2 / 2) is the second moment of ln T. Scattering mixes it as it mixes I, E and B, and a change of
frequency by a factor 1 + r adds r Delta to it. It feels neither the metric nor the second-order velocity, and moves
nothing. The rows read as in `terms`; the scattering rate multiplies those of Z_I, Z_E and Z_B.
"""

from intrinsicb.angular.hierarchy import SQRT6
from intrinsicb.angular.products import C_MINUS, C_PLUS, D_MINUS, D_PLUS, D_ZERO
from intrinsicb.second_order.gravity import PHOTON_REDSHIFT
from intrinsicb.second_order.terms import Term


def _boosted_quadrupole(into: str, share: float) -> tuple[Term, ...]:
    """Y, which the boost to the electron adds to Z_I2 - sqrt(6) Z_E2: that of -(n.v) Delta + 2 (n.v)^2."""
    return (
        Term(into, "v_e", "I", C_MINUS, ell=2, scale=-share),
        Term(into, "v_e", "I", C_PLUS, ell=2, scale=share),
        Term(into, "v_e", "E", D_PLUS, ell=2, scale=-SQRT6 * share),  # D^- has no E_1 to act on
        Term(into, "v_e", "v_e", C_MINUS, ell=2, scale=2 * share),
    )


DISTORTION_TERMS = (
    # -(n.grad A + D') Delta
    *(term._replace(into=f"Z{term.into}", scale=term.scale / 4) for term in PHOTON_REDSHIFT),
    # The boost back from the electron, (n.v) (G - 2 n.v), where G is what first-order scattering puts back.
    Term("Z_I", "v_e", "G_I", C_MINUS),
    Term("Z_I", "v_e", "G_I", C_PLUS, scale=-1),
    Term("Z_I", "v_e", "v_e", C_MINUS, scale=-2),
    Term("Z_E", "v_e", "G_E", D_MINUS),
    Term("Z_B", "v_e", "G_E", D_ZERO),
    # Y scatters as any quadrupole does.
    *_boosted_quadrupole("Z_I", 1 / 10),
    *_boosted_quadrupole("Z_E", -SQRT6 / 10),
)
