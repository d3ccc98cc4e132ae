"""Names and order of the helicities and multipoles that the second-order stages share."""

from intrinsicb.tools.forms import State

HELICITIES = (1, 2)
SLIP = ("slip", 1)


def source_components(n_l: int) -> list[State]:
    """The sources that drive m = 1 and 2: polarization first, then intensity, then the electrons.

    In place of S_v stands SLIP = S_(I,1) + 4R S_v, which is 4R times the remainder in (4.3) and (4.4).
    """
    return [(field, l) for field in "EB" for l in range(2, n_l + 1)] + [("I", l) for l in range(1, n_l + 1)] + [SLIP]


def label(state: State) -> str:
    """The name of a state or a source in a dataset: I2, E3, v_e, slip."""
    return f"{state[0]}{state[1]}" if state[0] in ("I", "E", "B") else state[0]


def from_label(name: str) -> State:
    """The inverse of `label`."""
    return (str(name[0]), int(name[1:])) if name[0] in "IEB" else (str(name), 1)
