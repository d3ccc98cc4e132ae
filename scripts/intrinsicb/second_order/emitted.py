"""What the line of sight holds for the degree of polarization D and for the distortion y, in units of temperature.

4 D = P - I P, and 4 y = Z - I P / 4. Beside the components here, each has the quadrupole of its own hierarchy, which
scatters again. The rows hold for every helicity.
"""

from typing import NamedTuple

from intrinsicb.angular.hierarchy import scattering_feedback
from intrinsicb.second_order.distortion import DISTORTION_TERMS
from intrinsicb.second_order.gravity import DEGREE_OF_POLARIZATION
from intrinsicb.second_order.terms import TERMS
from intrinsicb.tools.forms import Form, variable


class Emitted(NamedTuple):
    """A component of the sources: its field, and its shares in 4 D and 4 y."""

    field: str
    degree: float
    y: float


EMITTED = {
    "E": Emitted("E", degree=1, y=0),
    "B": Emitted("B", degree=1, y=0),
    "IP_E": Emitted("E", degree=1, y=1 / 4),
    "IP_B": Emitted("B", degree=1, y=1 / 4),
    "Z_E": Emitted("E", degree=0, y=1),
    "Z_B": Emitted("B", degree=0, y=1),
}
EMITTED_TERMS = (*TERMS, *DEGREE_OF_POLARIZATION, *DISTORTION_TERMS)
INTO_E2 = scattering_feedback(Form(), variable("Pi"))["E", 2].coefficients["Pi", 0]  # what scattering makes of Pi
