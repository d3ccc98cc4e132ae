"""Names and order of the helicities and sources that the second-order stages share."""

from intrinsicb.tools.forms import State

HELICITIES = (1, 2)
SLIP = ("slip", 1)

# The curly brackets of BFK (2.18) to (2.20) are the components I, E and B. They drive the hierarchy and enter the line
# of sight. Of the components of `gravity`, some do the one and some the other.
EMITTED_AS = {"IP_E": "E", "IP_B": "B", "E": "E", "B": "B", "I": "I"}
DRIVES_DIRECTLY = {"L_E": "E", "L_B": "B", "L_I": "I", "L_nu": "nu", "L_v": "v_e", "Q": "shear"}


def source_components(n_l: int, intrinsic: bool = False) -> list[State]:
    """The sources of m = 1 and 2. Those that are only emitted come first, and those that only drive come last.

    In place of S_v stands SLIP = S_(I,1) + 4R S_v, which is 4R times the remainder in (4.3) and (4.4).
    """

    def multipoles(lowest: int, *names: str) -> list[State]:
        return [(name, l) for name in names for l in range(lowest, n_l + 1)]

    collision = [*multipoles(2, "E", "B"), *multipoles(1, "I"), SLIP]
    if not intrinsic:
        return collision
    gravity = [*multipoles(2, "L_E", "L_B"), *multipoles(1, "L_I", "L_nu"), ("L_v", 1), ("Q", 2)]
    return multipoles(2, "IP_E", "IP_B") + collision + gravity


def label(state: State) -> str:
    """The name of a state or a source in a dataset: I2, E3, nu2, v_e, shear."""
    return f"{state[0]}{state[1]}" if state[0] in ("I", "E", "B", "nu") else state[0]
